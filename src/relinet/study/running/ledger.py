"""A shard's view of the store: which of its runs are finished, and which another process is solving now."""

import errno
import fcntl
import time
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from relinet.study.planning.reuse import best_stored
from relinet.study.run import Run
from relinet.study.store.run_store import Journal, Reader, StoredRun, open_journal, stored_id

WAIT_SECONDS = 0.2
"""How long to wait before asking again for runs that another process is solving."""

_CHEAP_SECONDS = 0.002


def try_lock(file: BinaryIO, byte: int = 0) -> bool:
    """Lock one byte of a file until the process ends, however it does. False if another process holds it.

    Where the file system has no locks this always succeeds: work may then be repeated, but none is lost.
    """
    try:
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


class Ledger:
    def __init__(self, reader: Reader, journal: Journal, claims: BinaryIO, rejected: Collection[str]) -> None:
        self._reader = reader
        self._journal = journal
        self._claims = claims
        self._rejected = rejected
        self._rows: dict[str, dict[str, StoredRun]] = defaultdict(dict)
        self._next_look = 0.0

    def row(self, run: Run) -> StoredRun | None:
        """The row that finishes a run, as of the last look at the store."""
        return best_stored(run, self._rows[run.task].values())

    def claim(self, run: Run) -> bool:
        """Reserve a run that is neither finished nor reserved by another process."""
        if not try_lock(self._claims, _byte(run)):
            self._next_look = 0.0
            return False
        self._look()
        if self.row(run) is None:
            return True
        self.release(run)
        return False

    def release(self, run: Run) -> None:
        with suppress(OSError):
            fcntl.lockf(self._claims, fcntl.LOCK_UN, 1, _byte(run))

    def record(self, run: Run, row: StoredRun) -> None:
        """Store the row of a claimed run, and release it."""
        self._journal.append(row)
        self._rows[run.task][stored_id(row)] = row
        self.release(run)

    def _look(self) -> None:
        started = time.monotonic()
        if started < self._next_look:
            return
        for row in self._reader.news():
            if (name := stored_id(row)) not in self._rejected:
                self._rows[row["task"]].setdefault(name, row)
        # On a slow disk with many writers, looking before each of many tiny runs would cost more than they do.
        took = time.monotonic() - started
        self._next_look = 0.0 if took < _CHEAP_SECONDS else started + min(10 * took, 5.0)


def _byte(run: Run) -> int:
    return int(run.key[:14], 16)


@contextmanager
def open_ledger(store: Path, runs: Sequence[Run], rejected: Collection[str]) -> Iterator[Ledger]:
    with open_journal(store) as journal, (store / "claims.lock").open("ab") as claims:
        yield Ledger(Reader(store, tasks={run.task for run in runs}), journal, claims, rejected)
