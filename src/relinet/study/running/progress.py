"""The progress bar of a running study. It follows the store, so it is the same on every executor."""

import threading
import time
from datetime import timedelta
from pathlib import Path

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn

from relinet.study.planning.reuse import COLUMNS, PlanStatus, best_stored
from relinet.study.run import Run
from relinet.study.store.run_store import Reader, stored_id

_LINE_SECONDS = 60.0
"""How often a line is printed where there is no terminal to draw on."""


class StudyProgress:
    def __init__(self, store: Path, status: PlanStatus) -> None:
        self._pending: dict[str, list[Run]] = {}
        for run in status.pending:
            self._pending.setdefault(run.task, []).append(run)
        self._total = len(status.pending)
        self._rejected = status.rejected
        self._reader = Reader(store, COLUMNS, self._pending)
        self._finished: set[str] = set()
        self._console = Console(stderr=True)
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._follow, daemon=True)

    def start(self) -> None:
        if self._total:
            self._thread.start()

    def stop(self) -> None:
        self._stop.set()
        if self._thread.is_alive():
            self._thread.join()

    def _follow(self) -> None:
        started = printed = time.monotonic()
        columns = ("runs", BarColumn(), MofNCompleteColumn(), TextColumn("{task.description}"))
        with Progress(
            *columns, console=self._console, auto_refresh=False, disable=not self._console.is_terminal
        ) as bar:
            task, last = bar.add_task("", total=self._total), False
            while not last:
                last = self._stop.wait(1.0 if time.monotonic() < started + 600 else 10.0)
                done, now = self._count(), time.monotonic()
                left = time_left(done, self._total, now - started)
                bar.update(task, completed=done, description=left, refresh=True)
                if bar.disable and (last or now > printed + _LINE_SECONDS):
                    self._console.print(f"{done} of {self._total} runs finished, {left}", highlight=False)
                    printed = now

    def _count(self) -> int:
        for row in self._reader.news():
            if stored_id(row) not in self._rejected:
                runs = self._pending[row["task"]]
                self._finished.update(run.key for run in runs if best_stored(run, [row]))
        return len(self._finished)


def time_left(done: int, total: int, seconds: float) -> str:
    """Estimate by the average pace so far, since single runs differ too much for a recent one."""
    if done == total:
        return f"in {timedelta(seconds=round(seconds))}"
    return f"about {timedelta(seconds=round(seconds * (total - done) / done))} left" if done else "time left unknown"
