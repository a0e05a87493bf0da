"""``relinet reference``: the papers' tables and plots from the runs that are shipped."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.study_flags import Workdir
from relinet.errors import InputError


def command(
    studies: Annotated[list[str] | None, typer.Argument(metavar="[STUDY]...", help="By default, all.")] = None,
    workdir: Workdir = Path(),
    cores: Annotated[int | None, typer.Option(min=1, help="How many cores to use. By default, all.")] = None,
) -> None:
    """Write the papers' tables, plots and reports from the reference runs. Nothing is solved or downloaded."""
    import os
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    from relinet.analysis.data.reference import find_reference, reference_runs
    from relinet.analysis.report.publish import publish

    shipped = {name: find_reference(name) for name in studies} if studies else reference_runs()
    largest_first = sorted(shipped, key=lambda name: -shipped[name].stat().st_size)
    folders = {name: workdir / "results" / "papers" / name for name in largest_first}
    try:
        for folder in folders.values():
            folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--workdir {workdir}: {error.strerror}. Name a folder that you can write to.") from None
    findings = []
    with ProcessPoolExecutor(min(cores or os.cpu_count() or 1, len(folders) or 1), get_context("spawn")) as pool:
        reports = {name: pool.submit(publish, shipped[name], folder) for name, folder in folders.items()}
        for name in sorted(reports):
            findings += reports[name].result()
            print(f"{name}: {folders[name] / 'report.html'}, with tables/ and plots/ beside it", flush=True)
    if findings:
        print(*findings, sep="\n", file=sys.stderr)
        raise typer.Exit(1)
