"""Journals: files of rows, a line each, with a single writer. One in use ends in ``.open``, a closed one in ``.jsonl``.

A killed writer leaves its journal open. A free lock proves that only on the writer's own machine, since many cluster
file systems keep locks to one node. So a writer also promises not to append to a journal that has lain idle for long.
"""

import fcntl
import json
import os
import secrets
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Any, BinaryIO

from relinet.study.files import sync_folder
from relinet.study.keys import digest
from relinet.study.store.runs_file import FORMAT

StoredRun = dict[str, Any]

OPEN, CLOSED = ".open", ".jsonl"
_SYNC_SECONDS = 1.0
_MAX_IDLE_SECONDS = 6 * 3600.0
_ABANDONED_SECONDS = 4 * _MAX_IDLE_SECONDS
"""The margin is for clocks that disagree."""
_UNPROMISED_SECONDS = 30 * 24 * 3600.0
"""relinet 0.1 made no promise, but none of its jobs lasts so long. Its journals' names hold no machine."""


class Journal:
    """Appends rows. A row is out of the process when ``append`` returns."""

    def __init__(self, folder: Path) -> None:
        self.path: Path | None = None
        self._folder = folder
        self._file: BinaryIO | None = None
        self._written = 0.0
        self._synced = 0.0

    def append(self, row: StoredRun) -> None:
        line = json.dumps({"format": FORMAT, **row}).encode() + b"\n"
        while True:
            file = self._file if self._file is not None and not self._has_lain_idle() else self._begin()
            rest = memoryview(line)
            while rest:
                rest = rest[file.write(rest) :]
            # If the process was suspended just before it wrote, the journal may have been taken away.
            if not self._has_lain_idle():
                break
        self._written = time.time()
        if time.monotonic() > self._synced + _SYNC_SECONDS:
            os.fsync(file.fileno())
            self._synced = time.monotonic()

    def close(self) -> None:
        if self._file is None or self.path is None:
            return
        file, self._file = self._file, None
        try:
            with file:
                os.fsync(file.fileno())
        except OSError:
            if not self._has_lain_idle():
                raise
        finally:
            with suppress(OSError):
                self.path.rename(self.path.with_suffix(CLOSED))

    def _has_lain_idle(self) -> bool:
        return time.time() > self._written + _MAX_IDLE_SECONDS

    def _begin(self) -> BinaryIO:
        self.close()
        name = secrets.token_hex(12)
        # The journal gets its name only once it is locked, or it might be taken for abandoned.
        hidden = self._folder / f".{name}"
        self._file = hidden.open("xb", buffering=0)
        locked_on = _machine() if _try_lock(self._file, fcntl.LOCK_EX) else "nowhere"
        self.path = hidden.rename(self._folder / f"{name}-{locked_on}{OPEN}")
        sync_folder(self._folder)
        self._written = time.time()
        return self._file


@contextmanager
def open_journal(store: Path) -> Iterator[Journal]:
    (store / "journals").mkdir(parents=True, exist_ok=True)
    journal = Journal(store / "journals")
    try:
        yield journal
    finally:
        journal.close()


def close_abandoned(store: Path) -> None:
    """Close the journals whose writers will not come back."""
    for path in (store / "journals").glob(f"*{OPEN}"):
        with suppress(OSError):
            if _is_abandoned(path):
                path.rename(path.with_suffix(CLOSED))


def _is_abandoned(path: Path) -> bool:
    locked_on = path.stem.partition("-")[2]
    with path.open("rb") as file:
        if locked_on == _machine():
            return _try_lock(file, fcntl.LOCK_SH)
        idle = time.time() - os.fstat(file.fileno()).st_mtime
    return idle > (_ABANDONED_SECONDS if locked_on else _UNPROMISED_SECONDS)


def _try_lock(file: BinaryIO, kind: int) -> bool:
    try:
        fcntl.flock(file, kind | fcntl.LOCK_NB)
    except OSError:
        return False
    return True


@cache
def _machine() -> str:
    """Name the running kernel, whose locks are sure to be seen by its own processes."""
    try:
        return digest(Path("/proc/sys/kernel/random/boot_id").read_text(), socket.gethostname())[:12]
    except OSError:
        return digest(socket.gethostname())[:12]
