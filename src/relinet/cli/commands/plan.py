"""``relinet plan``: count a study's runs, solving nothing."""

import json
from pathlib import Path
from typing import Annotated

import typer

from relinet.cli.study_flags import Assignments, Data, Rerun, RerunStale, RetryErrors, StudyName, Workdir, overrides


def command(
    study: StudyName,
    workdir: Workdir = Path(),
    data: Data = None,
    rerun: Rerun = None,
    rerun_stale: RerunStale = False,
    retry_errors: RetryErrors = False,
    assignments: Assignments = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON alone.")] = False,
) -> None:
    """Count a study's runs: done, missing and stale. Nothing is solved."""
    from relinet.study.planning.plan import plan_study
    from relinet.study.planning.reuse import plan_status
    from relinet.study.spec.settings import load_settings

    flags = {"rerun": rerun, "rerun_stale": rerun_stale, "retry_errors": retry_errors}
    given = overrides(study, workdir, assignments, data=data, **flags)
    status = plan_status(plan_study(load_settings(given, workdir), workdir))
    print(json.dumps(status.counts()) if as_json else status.describe())
