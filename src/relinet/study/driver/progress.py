"""The progress bar of a running study. It follows the store, so it is the same on every executor."""

import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

from relinet.errors import InputError
from relinet.study.planning.reuse import COLUMNS, PlanStatus, best_stored
from relinet.study.planning.shards import CONTINUES
from relinet.study.run import Run
from relinet.study.running.preparation import COMPILED
from relinet.study.store.run_store import Reader, stored_id

_LINE_SECONDS = 60.0
"""How often a line is printed where there is no terminal to draw on."""


class StudyProgress:
    """``jobs_words`` gives the lines that jobs have logged since it was last called."""

    def __init__(self, store: Path, status: PlanStatus, jobs_words: Callable[[], list[str]]) -> None:
        self._pending: dict[str, list[Run]] = {}
        for run in status.pending:
            self._pending.setdefault(run.task, []).append(run)
        self._total = len(status.pending)
        self._rejected = status.rejected
        self._reader = Reader(store, COLUMNS, self._pending)
        self._jobs_words = jobs_words
        self._finished: set[str] = set()
        self._compiled: tuple[int, int] | None = None
        self._started = time.monotonic()
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)

    @property
    def unfinished(self) -> int:
        return self._total - len(self._finished)

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        self._stop.set()
        self._thread.join()

    def relay(self) -> None:
        """Print what the jobs have said. The bar shows how far compiling has come."""
        for line in self._jobs_words():
            if found := COMPILED.fullmatch(line):
                self._compiled = None if found[1] == found[2] else (int(found[1]), int(found[2]))
                self._started = time.monotonic()
            elif line != CONTINUES:
                print(line, file=sys.stderr, flush=True)

    def _follow(self) -> None:
        began = printed = time.monotonic()
        console = Console(stderr=True, soft_wrap=True)
        columns = (
            TextColumn("{task.fields[unit]}"),
            BarColumn(),
            MofNCompleteColumn(),
            TextColumn("{task.description}"),
        )
        drawn = console.is_terminal and self._total > 0
        with Progress(*columns, console=console, auto_refresh=False, disable=not drawn) as bar:
            task = bar.add_task("", total=self._total, unit="runs")
            last = False
            while not last:
                last = self._stop.wait(1.0 if time.monotonic() < began + 600 else 10.0)
                self.relay()
                self._count()
                done, total = self._compiled or (len(self._finished), self._total)
                left = "" if self._compiled else time_left(done, total, time.monotonic() - self._started)
                unit = "compiling" if self._compiled else "runs"
                bar.update(task, completed=done, total=total, description=left, unit=unit, refresh=True)
                if not drawn and self._total and not last and time.monotonic() > printed + _LINE_SECONDS:
                    what = "methods compiled" if self._compiled else f"runs finished, {left}"
                    print(f"{done} of {total} {what}", file=sys.stderr, flush=True)
                    printed = time.monotonic()

    def _count(self) -> None:
        # If the store cannot be read, the jobs will say so.
        with suppress(OSError, InputError):
            for row in self._reader.news() if self.unfinished else ():
                if stored_id(row) not in self._rejected:
                    self._finished.update(run.key for run in self._pending[row["task"]] if best_stored(run, [row]))


def time_left(done: int, total: int, seconds: float) -> str:
    """Estimate by the average pace so far, since single runs differ too much for a recent one."""
    if done == total:
        return f"in {timedelta(seconds=round(seconds))}"
    return (
        f"about {timedelta(seconds=round(seconds * (total - done) / done))} left at this pace"
        if done
        else "time left unknown"
    )
