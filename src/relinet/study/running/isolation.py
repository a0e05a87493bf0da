"""Solving runs in a child process, under a hard time limit and a memory cap, so that every run ends as a row."""

import json
import math
import signal
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from typing import Self

from relinet.result import Result
from relinet.study.run import SETUP_SECONDS, Run
from relinet.study.running.child import Child
from relinet.study.running.guard import describe_exit
from relinet.study.running.trace import Trace
from relinet.study.store.run_store import StoredRun

_POLL_SECONDS = 0.05
_FROM_OUTSIDE = (-signal.SIGKILL, -signal.SIGTERM, -signal.SIGINT, -signal.SIGHUP)
_MAX_TRIES = 3
_JSON = json.JSONEncoder(default=str)
_MAX_IDLE_MB = 500
"""A child that holds more than this after a run is replaced, so that the next run is not charged for it."""


class Abandoned(Exception):
    """Whoever wanted the run is gone."""


class Isolator:
    """Solves runs one at a time in a child process that is kept between them and replaced after a failure.

    ``read_network`` gives the text of a network's instance file from its digest. ``abandoned`` is polled.
    """

    def __init__(self, read_network: Callable[[str], str], abandoned: Callable[[], bool] = lambda: False) -> None:
        self.read_network = read_network
        self.abandoned = abandoned
        self._child: Child | None = None
        self._provenance: StoredRun = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> str:
        """End the child, and return the rest of its log."""
        child, self._child = self._child, None
        return "" if child is None else child.end()

    def solve(self, run: Run) -> StoredRun:
        """Solve and check a run. Only a fault of the machine is raised: any other becomes the row's status."""
        for tries in range(1, _MAX_TRIES + 1):
            self._start()
            started, clock = datetime.now(UTC), time.monotonic()
            trace = self._supervise(run, None)
            if trace.exit_code not in _FROM_OUTSIDE or tries == _MAX_TRIES:
                break
            # A cancelled job signals its processes one by one: this one's turn may be about to come.
            time.sleep(0.5)
        result = trace.graded or trace.remains()
        if trace.graded is None and trace.claim is None and result.objective is not None:
            result = self._supervise(run, result).graded or replace(result, status="error")
        return {
            **_result_columns(result),
            **self._provenance,
            "key": run.key,
            "task": run.task,
            "instance": run.case.key,
            "problem": run.case.problem,
            "time_limit": run.entrant.seconds,
            "memory_limit_mb": run.entrant.memory_mb,
            "process_memory_mb": (trace.peak_mb or None) if trace.usage is None else trace.usage.process_mb,
            "fingerprint": trace.fingerprint or run.entrant.fingerprint,
            "log": trace.log,
            "started": started.isoformat(timespec="microseconds"),
            "cpu_seconds": round(trace.cpu_seconds, 3),
            "wall_seconds": time.monotonic() - clock,
        }

    def _start(self) -> Child:
        if self._child is not None and self._child.exit_code is not None:
            self.close()
        if self._child is None:
            self._child = Child()
            try:
                if (ready := self._child.receive(SETUP_SECONDS)) is None:
                    raise EOFError
                self._provenance = ready[1]
                self._child.cpu_before = self._child.cpu_seconds() or 0.0
            except EOFError:
                raise ChildProcessError(f"the solver's process did not start:\n{self.close()}") from None
        return self._child

    def _supervise(self, run: Run, claim: Result | None) -> Trace:
        child, trace = self._start(), Trace()
        network = None if child.network == run.case.network else self.read_network(run.case.network)
        child.network = run.case.network
        sent = run._replace(entrant=run.entrant._replace(files={})) if run.entrant.luggage in child.luggage else run
        child.luggage.add(run.entrant.luggage)
        with suppress(EOFError, ConnectionError):
            child.send((sent, network, claim))
            self._listen(child, run, trace)
        cpu_after = (child.cpu_seconds() or 0.0) if trace.usage is None else trace.usage.cpu_seconds
        trace.cpu_seconds = max(cpu_after - child.cpu_before, 0.0)
        child.cpu_before = cpu_after
        if trace.graded is None:
            trace.ended = time.monotonic()
            if trace.failure is None:
                trace.exit_code = child.wait()
                trace.failure = "error", f"the process {describe_exit(trace.exit_code)}"
            trace.log = self.close()
        else:
            trace.log = child.take_log()
            most = _MAX_IDLE_MB if run.entrant.command else min(_MAX_IDLE_MB, 0.8 * run.entrant.memory_mb)
            held = trace.usage.process_mb if trace.usage and not run.entrant.command else None
            # A run that ended before the first look, and that the child saw stay small, is not worth another.
            if (held is None or held > most or trace.peak_mb) and child.memory_mb() > most:
                self.close()
        return trace

    def _listen(self, child: Child, run: Run, trace: Trace) -> None:
        next_look, looks = time.monotonic() + _POLL_SECONDS, 0
        while trace.graded is None and trace.failure is None:
            if (message := child.receive(_POLL_SECONDS)) is not None:
                kind, content = message
                trace.hear(kind, content, run)
            elif child.exit_code is not None:
                raise EOFError
            if time.monotonic() < next_look or trace.graded or trace.failure:
                continue
            next_look, looks = time.monotonic() + _POLL_SECONDS, looks + 1
            if self.abandoned():
                self.close()
                raise Abandoned
            if looks % 20 == 0:
                child.inspect(descendants=run.entrant.command is None)
            trace.peak_mb = max(trace.peak_mb, child.memory_mb())
            trace.failure = trace.overdue()
            # The child holds a program to the cap itself, so that what the program has reported is not lost.
            if trace.peak_mb > run.entrant.memory_mb + (_MAX_IDLE_MB if run.entrant.command else 0):
                trace.failure = "memory", f"killed at the memory cap of {run.entrant.memory_mb} MB"


def _result_columns(result: Result) -> StoredRun:
    details = {k: None if isinstance(v, float) and not math.isfinite(v) else v for k, v in result.details.items()}
    nested = {"cuts": result.cuts, "history": result.history, "details": details}
    columns = {**result.as_dict(), **{name: _JSON.encode(value) for name, value in nested.items()}}
    # The added links follow from the links and the network.
    del columns["added"]
    return columns
