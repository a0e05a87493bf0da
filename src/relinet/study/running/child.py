"""A worker process that cannot outlive its parent."""

import os
import pickle
import select
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from multiprocessing import Pipe
from pathlib import Path
from typing import Any

import psutil

from relinet.study.running.guard import start_guard

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1")
_DASKS_MALLOC = "MALLOC_TRIM_THRESHOLD_"
"""Dask sets this for its workers. A run is to be timed with the same allocator on every executor."""
_LOG_TAIL = 8000
_MAX_LOG = 2**24


class Child:
    """``relinet.study.running.worker`` in a process group of its own, with all that it prints kept in a log."""

    def __init__(self) -> None:
        scratch = Path(tempfile.mkdtemp(prefix="relinet-"))
        self._log = (scratch / "log").open("a+b", buffering=0)
        self._connection, theirs = Pipe()
        self._guard = start_guard(scratch)
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "relinet.study.running.worker", str(theirs.fileno()), str(scratch)],
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
            pass_fds=[theirs.fileno()],
            process_group=self._guard.pid,
            env={name: value for name, value in os.environ.items() if name != _DASKS_MALLOC} | _ONE_THREAD,
        )
        theirs.close()
        self._watched = psutil.Process(self._process.pid)
        self._descendants: list[psutil.Process] = []
        self._arrivals = select.poll()
        self._arrivals.register(self._connection, select.POLLIN)
        self.network: str | None = None
        """The digest of the network that it holds."""
        self.luggage = set[str]()
        """The sets of users' files that it holds."""
        self.cpu_before = 0.0
        """Its CPU time at the end of its last run."""

    def send(self, order: object) -> None:
        self._connection.send_bytes(pickle.dumps(order, pickle.HIGHEST_PROTOCOL))

    def receive(self, seconds: float) -> Any:
        """Its next message, or None if there is none in time."""
        return pickle.loads(self._connection.recv_bytes()) if self._arrivals.poll(1000 * seconds) else None

    @property
    def exit_code(self) -> int | None:
        """None while it runs, and minus the signal's number if one ended it."""
        return self._process.poll()

    def wait(self) -> int:
        """The exit code of a child that has closed its connection."""
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(5)
        self._process.kill()
        return self._process.wait()

    def memory_mb(self) -> float:
        """Its resident memory, with that of the descendants found by the last :meth:`inspect`."""
        total = 0
        for process in (self._watched, *self._descendants):
            with suppress(psutil.Error):
                total += process.memory_info().rss
        return total / 2**20

    def cpu_seconds(self) -> float | None:
        with suppress(psutil.Error):
            return float(sum(self._watched.cpu_times()[:4]))
        return None

    def inspect(self, *, descendants: bool) -> None:
        """Do what is too slow for every poll: find its descendants, and keep its log from filling the disk."""
        with suppress(psutil.Error):
            self._descendants = self._watched.children(recursive=True) if descendants else []
        if self._log.seek(0, os.SEEK_END) > _MAX_LOG:
            self._log.write(self.take_log().encode())

    def take_log(self) -> str:
        """The end of what it has printed since the last call."""
        if not (size := self._log.seek(0, os.SEEK_END)):
            return ""
        self._log.seek(max(size - _LOG_TAIL, 0))
        text = self._log.read(_LOG_TAIL).decode(errors="replace")
        self._log.truncate(0)
        return text

    def end(self) -> str:
        """End it and all that it started, by TERM and then KILL, and return the rest of its log."""
        with suppress(OSError):
            os.killpg(self._guard.pid, signal.SIGTERM)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(1)
        self._guard.communicate()
        self._process.kill()
        self._process.wait()
        self._connection.close()
        with self._log:
            return self.take_log()
