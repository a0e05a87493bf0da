"""The child process in which runs are solved, one after another. ``isolation`` is its parent's side.

It receives ``(run, network, claim)``: the text of the network's instance file unless it is that of the last
run, and a result to grade if the run's first process died. It sends ``(kind, content)``, as listed in ``Message``.
"""

import errno
import faulthandler
import json
import signal
import sys
import traceback
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from relinet import clock
from relinet.errors import InputError
from relinet.formats.instance_file import from_document
from relinet.instance import Draft, Instance
from relinet.problems.method import find_method
from relinet.problems.solving import attempt, grade
from relinet.result import Result
from relinet.search import Search
from relinet.study.planning.fingerprint import run_fingerprint
from relinet.study.run import Case, Entrant, Message, Run
from relinet.study.running.provenance import provenance


class _Worker:
    def __init__(self, parent: Connection, scratch: Path) -> None:
        self._parent = parent
        self._scratch = scratch
        self._draft: Draft | None = None
        self._built: tuple[Case, Instance, dict[str, Any]] | None = None
        self._reported: float | None = None
        clock.watchers.append(lambda paused: self._send("paused", paused))

    def serve(self) -> None:
        self._send("ready", provenance())
        while True:
            run, network, claim = self._parent.recv()
            with suppress(OSError):
                Path("/proc/self/clear_refs").write_text("5")  # Resets the peak of memory.
            try:
                self._send("graded", self._answer(run, network, claim))
            except Exception as error:
                if isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT):
                    self._send("broken", error)
                    return
                traceback.print_exc()
                named = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
                self._send("failed", ("memory" if isinstance(error, MemoryError) else "error", named))

    def _answer(self, run: Run, network: str | None, claim: Result | None) -> Result:
        case, entrant = run.case, run.entrant
        if network is not None:
            self._draft = from_document(json.loads(network))
        assert self._draft is not None
        if self._built is None or self._built[0].key != case.key:
            self._built = None
            self._built = (case, *case.build(self._draft))
        _, instance, facts = self._built
        if claim is None:
            method = self._locate(entrant)
            find_method(case.problem, method).parse_options(entrant.options)
            self._reported = None
            self._send("solving", run_fingerprint(case.problem, method, case.recipe))
            claim = attempt(instance, method, options=entrant.options, time_limit=entrant.seconds, observer=self._tell)
            self._send("claimed", claim)
        return grade(instance, replace(claim, details={**facts, **claim.details}))

    def _locate(self, entrant: Entrant) -> str:
        """Name the method, writing a user's own files out if this machine does not have them as they were planned."""
        if not entrant.files:
            return entrant.method
        copies = self._scratch / entrant.fingerprint
        if not copies.exists():
            with suppress(OSError):
                if all(Path(path).read_bytes() == content for path, content in entrant.files.items()):
                    return entrant.method
            for path, content in entrant.files.items():
                copy = copies / path.lstrip("/")
                copy.parent.mkdir(parents=True, exist_ok=True)
                copy.write_bytes(content)
        return str(copies / entrant.method.lstrip("/"))

    def _tell(self, search: Search) -> None:
        event = search.history[-1]
        known = event.objective == self._reported
        links = None if known or search.design is None else search.network.ids(search.design)
        self._reported = event.objective
        self._send("progress", (event, links, search.nodes))

    def _send(self, kind: Message, content: object) -> None:
        self._parent.send((kind, content))


if __name__ == "__main__":
    # A crash, or the parent's request to end, leaves the Python stack in the run's log.
    faulthandler.enable()
    faulthandler.register(signal.SIGTERM, chain=True)
    with suppress(EOFError):
        _Worker(Connection(int(sys.argv[1])), Path(sys.argv[2])).serve()
