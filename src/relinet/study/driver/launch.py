"""Running the packaged Snakefile in this process, on a plan that has been made already."""

import io
import json
import os
import sys
from collections.abc import Mapping, Sequence
from contextlib import redirect_stderr
from pathlib import Path
from typing import Any

from relinet.errors import InputError
from relinet.study.planning.plan import Plan
from relinet.study.planning.reuse import PlanStatus
from relinet.study.running.preparation import prepare_networks
from relinet.study.spec.project import ROOT, project_file
from relinet.study.spec.settings import OVERRIDES, Settings

_planned: list[tuple[Plan, PlanStatus]] = []


def launch(plan: Plan, status: PlanStatus, given: Mapping[str, Any], cores: int | None, flags: Sequence[str]) -> bool:
    """Run the study, and tell whether it succeeded. ``given`` are the settings of the command line."""
    from snakemake.cli import args_to_api

    arguments: list[object] = ["--snakefile", ROOT / "Snakefile", "--directory", plan.workdir]
    arguments += ["--workflow-profile", project_file("workflow/profiles/default", plan.workdir)]
    if plan.settings.executor == "slurm":
        arguments += ["--profile", project_file("workflow/profiles/slurm", plan.workdir)]
        arguments += ["--jobs", plan.settings.max_jobs, "--local-cores", cores or 1]
    else:
        arguments += ["--cores", cores or "all"]
    parser, parsed = _parse([*map(str, arguments), *flags])
    if not parsed.dryrun and not parsed.touch:
        # Here bad input is one message and the status 2, and not a job that fails.
        prepare_networks(plan, status.pending)
    _planned[:] = [(plan, status)]
    os.environ[OVERRIDES] = json.dumps(given)
    try:
        return bool(args_to_api(parsed, parser))
    finally:
        _planned.clear()


def launched(settings: Settings, workdir: Path) -> tuple[Plan, PlanStatus] | None:
    """The plan that is being launched, whose networks are prepared, unless Snakemake's own flags have changed it."""
    return next((it for it in _planned if it[0].settings == settings and it[0].workdir.samefile(workdir)), None)


def _parse(arguments: list[str]) -> Any:
    """Parse Snakemake's flags, without its announcement of the profiles."""
    from snakemake.cli import parse_args

    said = io.StringIO()
    try:
        with redirect_stderr(said):
            return parse_args(arguments)
    except Exception as error:
        raise InputError(f"Snakemake's flags or profiles: {error}") from None
    except SystemExit:
        print(*said.getvalue().splitlines()[-1:], file=sys.stderr)  # The usage before it is three pages long.
        raise
