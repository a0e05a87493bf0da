"""``relinet report``: tables, plots and the report from the runs that are finished so far."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.printing import say
from relinet.cli.study_flags import Assignments, StudyName, Workdir, overrides


def command(
    study: StudyName,
    workdir: Workdir = Path(),
    assignments: Assignments = None,
    reference: Annotated[
        list[str] | None,
        typer.Option(metavar="METHOD", help="What paired tests compare with, in place of the study's."),
    ] = None,
    against: Annotated[
        list[Path] | None,
        typer.Option(metavar="RUNS", help="A runs.parquet whose designs and bounds these runs are judged against too."),
    ] = None,
) -> None:
    """Write the tables, plots and report of a study, even one that is still running. Nothing is solved."""
    from relinet.analysis.products import published_summary
    from relinet.analysis.report.publish import publish
    from relinet.study.planning.plan import plan_study
    from relinet.study.running.collection import finished_runs, write_study
    from relinet.study.spec.settings import load_settings

    plan = plan_study(load_settings(overrides(study, workdir, assignments), workdir), workdir)
    rows = finished_runs(plan)
    folder = plan.folder if len(rows) == len(plan.runs) else plan.folder / "partial"
    # The workflow must not take these files for its own, which other settings may have planned differently.
    for mark in folder.glob(".work/*.collected"):
        mark.unlink()
    write_study(plan, rows, folder / "runs.parquet")
    findings = publish(folder / "runs.parquet", folder, reference=reference or (), against=against or ())
    say(f"{published_summary(folder)}\n")
    print(f"{len(rows):,} of {len(plan.runs):,} runs are in {folder / 'report.html'}")
    if stale := sum(row["stale"] for row in rows):
        print(f"{stale:,} of them came from code that has changed since. relinet run --rerun-stale solves them again.")
    if findings:
        print(*findings, sep="\n", file=sys.stderr)
        raise typer.Exit(1)
