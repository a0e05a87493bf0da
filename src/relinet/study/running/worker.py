"""The child process in which runs are solved, one after another. ``isolation`` is its parent's side.

It receives ``(run, network, claim)``: the text of the network's instance file unless it is that of the last
run, and a result to grade if the run's first process died. A user's files come with the first run that needs them.
It sends ``(kind, content)``, as listed in ``Message``.
"""

import errno
import faulthandler
import json
import os
import pickle
import signal
import sys
import time
import traceback
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from relinet import clock
from relinet.errors import InputError
from relinet.formats.instance_file import from_document
from relinet.instance import Draft, Instance
from relinet.problems.method import find_method
from relinet.problems.registry import find_problem
from relinet.problems.solving import attempt, grade
from relinet.result import Result
from relinet.search import Search
from relinet.study.command import fill
from relinet.study.planning.code.fingerprint import run_fingerprint
from relinet.study.run import Case, Entrant, Message, Run, Usage
from relinet.study.running.command.claim import attempt_command
from relinet.study.running.copies import Copies
from relinet.study.running.meter import MemoryMeter
from relinet.study.running.provenance import provenance

_fingerprint = cache(run_fingerprint)


@dataclass
class _Built:
    """The last run's instance. ``document`` is its file for a program."""

    key: str
    instance: Instance
    facts: dict[str, Any]
    document: bytes | None = None


class _Worker:
    def __init__(self, parent: Connection, scratch: Path) -> None:
        self._parent = parent
        self._scratch = scratch
        self._draft: Draft | None = None
        self._built: _Built | None = None
        self._copies: dict[str, Copies] = {}
        self._reported: float | None = None
        self._meter = MemoryMeter()
        self._process_mb: float | None = None
        self._program_code: int | None = None
        clock.watchers.append(self._pause)

    def serve(self) -> None:
        self._send("ready", provenance())
        while True:
            try:
                order = self._parent.recv_bytes()
            except EOFError:
                return
            try:
                self._process_mb = self._program_code = None
                result = self._answer(*pickle.loads(order))
                self._send("graded", (result, Usage(_cpu_seconds(), self._process_mb, self._program_code)))
            except Exception as error:
                if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
                    self._send("broken", error)
                    return
                traceback.print_exc()
                named = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
                self._send("failed", ("memory" if isinstance(error, MemoryError) else "error", named))

    def _answer(self, run: Run, network: str | None, claim: Result | None) -> Result:
        case, entrant = run.case, run.entrant
        if entrant.luggage not in self._copies:
            self._copies[entrant.luggage] = Copies(self._scratch, entrant)
        copies = self._copies[entrant.luggage]
        case = case._replace(problem=copies.name(case.problem), recipe=case.recipe and copies.name(case.recipe))
        # Of two users' problems with one name, this makes it the run's that its instance finds.
        find_problem(case.problem)
        built = self._build(case, network)
        if claim is None:
            if entrant.command is None:
                claim = self._call(case, entrant._replace(method=copies.name(entrant.method)), built.instance)
            else:
                claim = self._start(case, entrant, built, copies)
            self._send("claimed", claim)
        return grade(built.instance, replace(claim, details={**built.facts, **claim.details}))

    def _build(self, case: Case, network: str | None) -> _Built:
        if network is not None:
            self._draft = from_document(json.loads(network))
        assert self._draft is not None
        if self._built is None or self._built.key != case.key:
            self._built = None
            self._built = _Built(case.key, *case.build(self._draft))
        return self._built

    def _call(self, case: Case, entrant: Entrant, instance: Instance) -> Result:
        options = find_method(case.problem, entrant.method).seeded(entrant.options, entrant.seed)
        code = _fingerprint(case.problem, entrant.method, case.recipe)
        self._reported = None
        self._meter.start()
        self._send("solving", (code, self._meter.resting_mb))
        claim = attempt(
            instance,
            entrant.method,
            options=options,
            time_limit=entrant.seconds,
            observer=self._tell,
            seed=entrant.seed or 0,
        )
        taken, self._process_mb = self._meter.stop()
        return replace(claim, peak_memory_mb=taken)

    def _start(self, case: Case, entrant: Entrant, built: _Built, copies: Copies) -> Result:
        assert entrant.command is not None
        assert self._draft is not None
        built.document = built.document or json.dumps(case.document(self._draft), ensure_ascii=False).encode()
        # It is written for each run, since the last one's program may have changed it.
        path = self._scratch / "instance.json"
        path.unlink(missing_ok=True)
        path.write_bytes(built.document)
        values = {**entrant.options, "instance": str(path), "seed": entrant.seed or 0, "time_limit": entrant.seconds}
        command = copies.command(entrant.command, [fill(word, values) for word in entrant.command.words])
        self._send("solving", (_fingerprint(case.problem, None, case.recipe, command.digest), None))
        claim, ending = attempt_command(built.instance, entrant, command)
        self._process_mb = ending.peak_mb
        self._program_code = ending.code if ending.stopped_at is None else None
        return claim

    def _pause(self, paused: bool) -> None:
        self._meter.pause(paused)
        self._send("paused", (paused, self._meter.resting_mb))

    def _tell(self, search: Search) -> None:
        event = search.history[-1]
        known = event.objective == self._reported
        links = None if known or search.design is None else search.network.ids(search.design)
        self._reported = event.objective
        self._send("progress", (tuple(event), links, search.nodes))

    def _send(self, kind: Message, content: object) -> None:
        self._parent.send_bytes(pickle.dumps((kind, content), pickle.HIGHEST_PROTOCOL))


def _cpu_seconds() -> float:
    """Those of this process, and of the programs that it has waited for."""
    times = os.times()
    return time.process_time() + times.children_user + times.children_system


if __name__ == "__main__":
    # A crash, or the parent's request to end, leaves the Python stack in the run's log.
    faulthandler.enable()
    faulthandler.register(signal.SIGTERM, chain=True)
    with suppress(BrokenPipeError):
        _Worker(Connection(int(sys.argv[1])), Path(sys.argv[2])).serve()
