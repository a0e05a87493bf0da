"""What a Dask worker does. It needs relinet installed, but no disk in common with the client."""

import os
import threading
import time
from typing import NamedTuple

from distributed import get_worker

from relinet.study.run import Run
from relinet.study.running.isolation import Isolator
from relinet.study.store.run_store import StoredRun

RUNS_END = "RELINET_RUNS_END"
"""The environment variable with the Unix time by which a worker's runs must have ended."""

CHUNK_SECONDS = 1.0
"""A task starts no further run after this long, so a lost worker takes little finished work with it."""

_isolators: dict[int, tuple[str, Isolator]] = {}
_used, _spent = threading.Event(), threading.Event()


class Answer(NamedTuple):
    """The rows of a chunk's first runs. ``spent`` names the worker if its wall time is too short for the next."""

    rows: list[StoredRun]
    seconds: float
    spent: str | None


def solve_chunk(client_id: str, runs: list[Run], networks: dict[str, str]) -> Answer:
    """Solve runs in order, in a child process that this thread keeps for this client."""
    worker, started = get_worker(), time.monotonic()
    thread = threading.get_ident()
    task = worker.state.tasks[worker.get_current_task()]
    if thread not in _isolators or _isolators[thread][0] != client_id:
        if thread in _isolators:
            _isolators[thread][1].close()
        _isolators[thread] = client_id, Isolator(networks.__getitem__)
    isolator = _isolators[thread][1]
    isolator.read_network, isolator.abandoned = networks.__getitem__, lambda: task.state == "cancelled"
    rows: list[StoredRun] = []
    for run in runs:
        # The plan has made sure that any run fits a new worker.
        if _used.is_set() and time.time() + run.entrant.hard_seconds > float(os.environ.get(RUNS_END, "inf")):
            _spent.set()
        if _spent.is_set() or (rows and time.monotonic() > started + CHUNK_SECONDS):
            break
        _used.set()
        rows.append(isolator.solve(run))
    return Answer(rows, time.monotonic() - started, str(worker.name) if _spent.is_set() else None)


def end_children(client_id: str) -> None:
    """End the child processes of one client, on a worker that goes on serving others."""
    for thread, (owner, isolator) in list(_isolators.items()):
        if owner == client_id:
            del _isolators[thread]
            isolator.close()
