"""``relinet run``: run a study through the packaged Snakefile."""

import json
import os
import sys
from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.study_flags import Assignments, Data, RerunStale, RetryErrors, StudyName, Workdir, overrides
from relinet.errors import InputError


def command(
    study: StudyName,
    workdir: Workdir = Path(),
    cores: Annotated[int | None, typer.Option(min=1, help="How many cores to use here. By default, all.")] = None,
    executor: Annotated[str | None, typer.Option(help="local, dask, slurm or dask-slurm.")] = None,
    data: Data = None,
    rerun_stale: RerunStale = False,
    retry_errors: RetryErrors = False,
    assignments: Assignments = None,
    extra: Annotated[list[str] | None, typer.Argument(metavar="[-- FLAGS]", help="Passed on to Snakemake.")] = None,
) -> None:
    """Solve a study's missing runs, and write its tables, plots and report."""
    from relinet.study.planning.plan import plan_study
    from relinet.study.planning.reuse import plan_status
    from relinet.study.running.preparation import prepare_networks
    from relinet.study.spec.project import ROOT, project_file
    from relinet.study.spec.settings import OVERRIDES, load_settings

    flags = {"executor": executor, "data": data, "rerun_stale": rerun_stale, "retry_errors": retry_errors}
    given = overrides(study, workdir, assignments, **flags)
    plan = plan_study(load_settings(given, workdir), workdir)
    try:
        workdir.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"--workdir {workdir}: {error.strerror}. Name a folder that you can write to.") from None
    status = plan_status(plan)
    # Here bad input is one message; in the workflow's own job it would be buried in Snakemake's account of it.
    prepare_networks(plan, status.pending)
    print(f"{status.describe()}\nThe results go to {plan.folder}", flush=True)
    arguments = ["--snakefile", ROOT / "Snakefile", "--directory", plan.workdir]
    arguments += ["--workflow-profile", project_file("workflow/profiles/default", plan.workdir)]
    if plan.settings.executor == "slurm":
        arguments += ["--profile", project_file("workflow/profiles/slurm", plan.workdir)]
        arguments += ["--jobs", str(plan.settings.max_jobs), "--local-cores", str(cores or 1)]
    else:
        arguments += ["--cores", str(cores or "all")]
    snakemake = [sys.executable, "-P", "-m", "snakemake", *map(str, arguments), *(extra or ())]
    # Becoming Snakemake leaves no process between it and the user's signals.
    os.execve(sys.executable, snakemake, {**os.environ, OVERRIDES: json.dumps(given)})
