"""``relinet run``: run a study through the packaged Snakefile."""

from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.study_flags import Assignments, Data, Rerun, RerunStale, RetryErrors, StudyName, Workdir, overrides
from relinet.errors import InputError


def command(
    study: StudyName,
    workdir: Workdir = Path(),
    cores: Annotated[int | None, typer.Option(min=1, help="How many cores to use here. By default, all.")] = None,
    executor: Annotated[str | None, typer.Option(help="local, dask, slurm or dask-slurm.")] = None,
    data: Data = None,
    rerun: Rerun = None,
    rerun_stale: RerunStale = False,
    retry_errors: RetryErrors = False,
    assignments: Assignments = None,
    extra: Annotated[list[str] | None, typer.Argument(metavar="[-- FLAGS]", help="Passed on to Snakemake.")] = None,
) -> None:
    """Solve a study's missing runs, and write its tables, plots and report."""
    from relinet.study.driver.launch import launch
    from relinet.study.planning.plan import plan_study
    from relinet.study.planning.reuse import plan_status
    from relinet.study.spec.settings import load_settings

    flags = {"rerun": rerun, "rerun_stale": rerun_stale, "retry_errors": retry_errors}
    given = overrides(study, workdir, assignments, executor=executor, data=data, **flags)
    plan = plan_study(load_settings(given, workdir), workdir)
    try:
        workdir.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--workdir {workdir}: {error.strerror}. Name a folder that you can write to.") from None
    if not launch(plan, plan_status(plan), given, cores, extra or ()):
        raise typer.Exit(1)
