"""``relinet step``: the bodies of the workflow's rules."""

import signal
import sys
from pathlib import Path
from typing import Literal

_UNFINISHED = 75


def command(step: Literal["prepare", "solve", "collect", "report", "product"], source: Path, output: Path) -> None:
    """Do one job of the workflow. A fault of the machine ends it with one message, and Snakemake tries again."""
    signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        steps = {"prepare": _prepare, "solve": _solve, "collect": _collect, "report": _report, "product": _product}
        steps[step](source, output)
    except OSError as error:
        sys.exit(f"error: {error}. Finished runs are kept: when this is mended, the same command carries on.")


def _prepare(order: Path, output: Path) -> None:
    from relinet.study.orders import read_order
    from relinet.study.running.preparation import compile_kernels, prepare_networks

    plan, pending, unprepared, cores = read_order(order)
    prepare_networks(plan, unprepared)
    if plan.settings.dask_address is None:
        compile_kernels(plan.workdir, pending, cores)
    output.touch()


def _solve(order: Path, output: Path) -> None:
    from relinet.study.executors.shard_job import solve_shard
    from relinet.study.orders import read_order
    from relinet.study.planning.shards import CONTINUES
    from relinet.study.running.isolation import Abandoned

    try:
        finished = solve_shard(read_order(order), output)
    except Abandoned:
        sys.exit("The workflow has ended, so this job does too.")
    if not finished:
        print(CONTINUES, file=sys.stderr)
        sys.exit(_UNFINISHED)


def _collect(order: Path, output: Path) -> None:
    from relinet.study.orders import read_order
    from relinet.study.running.collection import finished_runs, write_study
    from relinet.study.store.run_store import compact

    plan = read_order(order).plan
    compact(plan.store)
    rows = finished_runs(plan)
    if len(rows) < len(plan.runs):
        raise FileNotFoundError(f"{len(plan.runs) - len(rows)} runs are missing from {plan.store}")
    write_study(plan, rows, output)


def _report(runs: Path, output: Path) -> None:
    from relinet.analysis.report.publish import publish
    from relinet.study.driver.summary import broken_methods

    findings = [*publish(runs, runs.parent), *broken_methods(runs)]
    output.write_text("".join(f"{finding}\n" for finding in findings), encoding="utf-8")


def _product(runs: Path, output: Path) -> None:
    from relinet.analysis.report.publish import publish_one

    publish_one(runs, output)
