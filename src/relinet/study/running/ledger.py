"""A shard's view of the store: which of its runs are finished, and which another process is solving now."""

import time
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from relinet.study.planning.reuse import COLUMNS, best_stored
from relinet.study.run import Run
from relinet.study.running.claims import Claims
from relinet.study.store.journal import Journal, open_journal
from relinet.study.store.run_store import Reader, StoredRun, stored_id

WAIT_SECONDS = 0.2
"""How long to wait before asking again for runs that another process is solving."""

_MAX_BLIND_SECONDS = 5.0
_LOOKING_SHARE = 0.01
"""The share of its time that a job spends looking for what others have stored."""


class Ledger:
    """It holds only the ``COLUMNS`` of its own runs' rows."""

    def __init__(self, reader: Reader, journal: Journal, claims: Claims, rejected: Collection[str]) -> None:
        self._reader = reader
        self._journal = journal
        self._claims = claims
        self._rejected = rejected
        self._rows: dict[str, dict[str, StoredRun]] = defaultdict(dict)
        self._again: set[str] = set()
        """The keys of rejected rows. Such a row would be preferred to a new one under other limits."""
        self._next_look = 0.0

    def row(self, run: Run) -> StoredRun | None:
        """The row that finishes a run, as of the last look at the store."""
        rows = self._rows[run.task].values()
        return best_stored(run, [row for row in rows if row["key"] == run.key or run.key not in self._again])

    def claim(self, run: Run) -> bool:
        """Reserve a run that is neither finished nor reserved by another process."""
        if self.row(run) is not None:
            return False
        ours = self._claims.take(run)
        # Whoever held the run before has probably finished it.
        if time.monotonic() >= self._next_look or (ours and self._claims.was_contested(run)):
            self._look()
        if self.row(run) is None:
            return ours
        self._claims.release(run)
        return False

    def record(self, run: Run, row: StoredRun) -> None:
        """Store the row of a claimed run, and release it."""
        self._journal.append(row)
        self._rows[run.task][stored_id(row)] = {column: row.get(column) for column in COLUMNS}
        self._claims.release(run)

    def _look(self) -> None:
        started = time.monotonic()
        if self._journal.path is not None:
            self._reader.ignore(self._journal.path)
        found = list(self._reader.news())
        self._again.update(row["key"] for row in found if stored_id(row) in self._rejected)
        news = [row for row in found if stored_id(row) not in self._rejected]
        for row in news:
            self._rows[row["task"]].setdefault(stored_id(row), row)
        # Looking before each of many tiny runs would cost more than they do, unless another is solving them too.
        pause = 0.0 if news else (time.monotonic() - started) / _LOOKING_SHARE
        self._next_look = started + min(pause, _MAX_BLIND_SECONDS)


@contextmanager
def open_ledger(store: Path, runs: Sequence[Run], rejected: Collection[str], waits: Path) -> Iterator[Ledger]:
    """Open the ledger of some runs. In the file ``waits``, the jobs of one shard note how long they have waited."""
    with open_journal(store) as journal, (store / "claims.lock").open("ab") as locks:
        yield Ledger(Reader(store, COLUMNS, {run.task for run in runs}), journal, Claims(locks, waits), rejected)
