"""Locks on a study and on the runs in progress. They save work, and no result depends on them."""

import errno
import fcntl
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from relinet.study.run import Run

_QUIET_SECONDS = 2.0
"""A wait that is shorter is not worth a word."""
_GRACE_SECONDS = 5.0
"""Beyond its hard limit, the time that a run's holder gets to check and store it."""


def try_lock(file: BinaryIO, byte: int = 0) -> bool:
    """Lock one byte of a file until the process ends, however it does. False if another process holds it.

    Where the file system has no locks this always succeeds: work may then be repeated, but none is lost.
    """
    try:
        fcntl.lockf(file, fcntl.LOCK_EX | fcntl.LOCK_NB, 1, byte)
    except OSError as error:
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


class Claims:
    """NFSv3 keeps the locks of a crashed node, so a run that stays locked past its hard limit is taken over.

    A job may be too short both to wait for that and to solve the run. So it leaves its waits to the next in a file.
    """

    def __init__(self, locks: BinaryIO, waits: Path) -> None:
        self._locks = locks
        self._waits = waits
        self._waiting_since: dict[str, float] = {}
        self._said_waiting = False
        with suppress(OSError, ValueError):
            for key, since in map(str.split, waits.read_text().splitlines()):
                self._waiting_since[key] = float(since)

    def take(self, run: Run) -> bool:
        if try_lock(self._locks, _byte(run)):
            return True
        if run.key not in self._waiting_since:
            self._waiting_since[run.key] = time.time()
            with suppress(OSError), self._waits.open("a") as file:
                print(run.key, time.time(), file=file)
        waited = time.time() - self._waiting_since[run.key]
        patience = run.entrant.hard_seconds + _GRACE_SECONDS
        name = f"a run of {run.entrant.label!r} ({run.key[:8]})"
        if waited > patience:
            print(f"Taking over {name}, which has been locked for longer than it can take.", file=sys.stderr)
            return True
        if waited > _QUIET_SECONDS and not self._said_waiting:
            self._said_waiting = True
            print(
                f"Waiting for {name}, which another process has locked in {self._locks.name}. If that one has "
                f"crashed, this job takes the run over in {patience - waited:,.0f} s.",
                file=sys.stderr,
            )
        return False

    def was_contested(self, run: Run) -> bool:
        return run.key in self._waiting_since

    def release(self, run: Run) -> None:
        with suppress(OSError):
            fcntl.lockf(self._locks, fcntl.LOCK_UN, 1, _byte(run))


def _byte(run: Run) -> int:
    return int(run.key[:14], 16)
