"""Solving one shard: the body of a Snakemake job."""

import math
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import psutil
import pyarrow as pa
import pyarrow.parquet as pq

from relinet.study.files import replacing
from relinet.study.planning.networks import read_prepared
from relinet.study.planning.shards import Shard, usable_seconds
from relinet.study.running.isolation import Abandoned, Isolator
from relinet.study.running.ledger import WAIT_SECONDS, Ledger, open_ledger

_WATCH_SECONDS = 0.1
"""Asking for the workflow before every tiny run would cost as much as storing the run."""


def solve_shard(shard: Shard, output: Path) -> bool:
    """Solve what the store lacks and say so by an empty table. False if its wall time ran out first."""
    read_network = partial(read_prepared, shard.workdir)
    abandoned = _watch(shard.owner)
    with open_ledger(shard.store, shard.runs, shard.rejected, output.with_suffix(".waits")) as ledger:
        if shard.settings.executor.startswith("dask"):
            # Importing Dask takes a second that other jobs need not spend.
            from relinet.study.executors.dask_client import solve_on_dask

            solve_on_dask(shard, ledger, read_network, abandoned)
        else:
            with Isolator(read_network, abandoned) as isolator:
                if not _solve_here(shard, ledger, isolator):
                    return False
    with replacing(output) as temporary:
        pq.write_table(pa.Table.from_batches([], pa.schema({"key": pa.string()})), temporary)
    return True


def _solve_here(shard: Shard, ledger: Ledger, isolator: Isolator) -> bool:
    end = math.inf if shard.minutes is None else time.monotonic() + usable_seconds(shard.minutes)
    waiting, first = shard.runs, True
    while True:
        for run in waiting:
            if isolator.abandoned():
                raise Abandoned
            if not ledger.claim(run):
                continue
            if not first and time.monotonic() + run.entrant.hard_seconds > end:
                return False
            ledger.record(run, isolator.solve(run))
            first = False
        if not (waiting := [run for run in waiting if ledger.row(run) is None]):
            return True
        if time.monotonic() > end:
            return False
        first = False
        time.sleep(WAIT_SECONDS)


def _watch(owner: int | None) -> Callable[[], bool]:
    """Make the test of whether the workflow that started this job has died."""
    if owner is None:
        return lambda: False
    try:
        process = psutil.Process(owner)
    except psutil.NoSuchProcess:
        return lambda: True

    alive_until = 0.0

    def gone() -> bool:
        nonlocal alive_until
        if time.monotonic() < alive_until:
            return False
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        alive_until = time.monotonic() + _WATCH_SECONDS
        return False

    return gone
