"""Running a program under a run's limits, and hearing each line of its output when it is printed."""

import os
import select
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import psutil

from relinet.errors import InputError
from relinet.memory import peak_memory_mb
from relinet.study.command import Command
from relinet.study.running.guard import start_guard

Listener = Callable[[bytes, float], bool]
"""Hears a line with its time, and tells whether the program may go on."""

_POLL_SECONDS = 0.05
_PARTING_SECONDS = 1.0
"""The time between TERM and KILL, in which a program can print what it has."""
_READ_BYTES = 2**16
_MAX_LINE_BYTES = 2**26
_MAX_QUOTED = 200
_OWN_PEAK_MARGIN_MB = 8


@dataclass
class Ending:
    """``code`` is minus the signal's number if one ended the program."""

    code: int = 0
    seconds: float = 0.0
    stopped_at: float | None = None
    """When it was told to end, if it was."""
    peak_mb: float | None = None
    complaint: str = ""
    """Its last line on standard error."""


class Program:
    """A running program, in a process group that ends with it and with this process."""

    def __init__(self, command: Command, hear: Listener) -> None:
        self._hear = hear
        self._ending = Ending()
        self._ended = threading.Event()
        self._line = bytearray()
        self._family: list[psutil.Process] = []
        self._looks = 0
        self._guard = start_guard()
        self._started = time.perf_counter()
        try:
            self._process = subprocess.Popen(
                command.words,
                cwd=command.folder,
                env={**os.environ, "PYTHONUNBUFFERED": "1", "PWD": command.folder},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                process_group=self._guard.pid,
            )
        except OSError as error:
            self._guard.communicate()
            remedy = "It must be a program for this machine, or a script that begins with #! and its interpreter."
            raise InputError(f"cannot start {command.words[0]} ({error.strerror}). {remedy}") from None

    def watch(self, seconds: float, memory_mb: float) -> Ending:
        """Follow it to its end. It gets TERM after ``seconds``, and KILL a moment later or past the memory cap."""
        waiter = threading.Thread(target=self._wait)
        waiter.start()
        with self._process:
            try:
                self._follow(seconds, memory_mb)
            finally:
                self._signal(signal.SIGKILL)
                waiter.join()
                self._guard.communicate()
        if self._line:
            self._hear(bytes(self._line), self._ending.seconds)
        return self._ending

    def _follow(self, seconds: float, memory_mb: float) -> None:
        assert self._process.stdout is not None
        assert self._process.stderr is not None
        ending, next_look = self._ending, _POLL_SECONDS
        readers = {self._process.stdout.fileno(): self._take_output, self._process.stderr.fileno(): self._take_errors}
        while readers or not self._ended.is_set():
            if not readers:
                self._ended.wait(_POLL_SECONDS)
            for pipe in select.select(list(readers), [], [], _POLL_SECONDS)[0] if readers else ():
                if data := os.read(pipe, _READ_BYTES):
                    readers[pipe](data)
                else:
                    del readers[pipe]
            now = self._elapsed()
            if ending.stopped_at is not None:
                if now > ending.stopped_at + _PARTING_SECONDS:
                    return
            elif self._ended.is_set():
                # Something that has left the group holds the pipes open.
                if now > ending.seconds + _PARTING_SECONDS:
                    return
            elif now >= seconds:
                self._stop(signal.SIGTERM)
            if now >= next_look and not self._ended.is_set():
                next_look = now + _POLL_SECONDS
                if self._measure() > memory_mb:
                    self._stop(signal.SIGKILL)

    def _wait(self) -> None:
        """In a thread of its own, so that the end is timed however much is left to read."""
        ending = self._ending
        _, status, usage = os.wait4(self._process.pid, 0)
        ending.seconds = self._elapsed()
        ending.code = self._process.returncode = os.waitstatus_to_exitcode(status)
        # The system's figure misses no moment, but it starts from the size of this process.
        peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
        if peak > peak_memory_mb() + _OWN_PEAK_MARGIN_MB:
            ending.peak_mb = max(ending.peak_mb or 0.0, peak)
        self._ended.set()
        if ending.stopped_at is None:
            self._signal(signal.SIGKILL)

    def _take_output(self, data: bytes) -> None:
        first, *others = data.split(b"\n")
        self._line += first
        if others or len(self._line) > _MAX_LINE_BYTES:
            lines = [bytes(self._line), *others[:-1]]
            self._line = bytearray(others[-1] if others else b"")
            now = self._ending.seconds if self._ended.is_set() else self._elapsed()
            if not all([self._hear(line, now) for line in lines]):  # noqa: C419 (every line is to be heard)
                self._stop(signal.SIGKILL)

    def _take_errors(self, data: bytes) -> None:
        os.write(sys.stderr.fileno(), data)
        if last := data.strip().rpartition(b"\n")[2]:
            self._ending.complaint = last.decode(errors="replace")[:_MAX_QUOTED]

    def _measure(self) -> float:
        """The most memory that it has been seen to hold, with all that it has started."""
        self._looks += 1
        # Finding a family takes milliseconds, and most programs start theirs at once.
        if self._looks.bit_count() == 1 or self._looks % 20 == 0:
            with suppress(psutil.Error):
                head = psutil.Process(self._process.pid)
                self._family = [head, *head.children(recursive=True)]
        total = 0
        for process in self._family:
            with suppress(psutil.Error):
                total += process.memory_info().rss
        if total:
            self._ending.peak_mb = max(self._ending.peak_mb or 0.0, total / 2**20)
        return self._ending.peak_mb or 0.0

    def _stop(self, number: int) -> None:
        if self._ending.stopped_at is None and not self._ended.is_set():
            self._ending.stopped_at = self._elapsed()
        self._signal(number)

    def _signal(self, number: int) -> None:
        with suppress(OSError):
            os.killpg(self._guard.pid, number)
        # A program such as timeout(1) makes a group of its own.
        if not self._ended.is_set():
            with suppress(OSError):
                os.killpg(self._process.pid, number)
            for process in self._family if number == signal.SIGKILL else ():
                with suppress(psutil.Error):
                    process.kill()

    def _elapsed(self) -> float:
        return time.perf_counter() - self._started
