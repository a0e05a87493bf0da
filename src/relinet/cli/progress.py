"""Solving while a person watches: progress on standard error, and the best design so far on Ctrl-C."""

import re
import signal
import sys
import threading
import traceback
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import Any

from relinet.errors import InputError
from relinet.instance import Instance
from relinet.problems.solving import grade, solve
from relinet.result import Result, relative_gap
from relinet.search import Search

_LOG_SECONDS = 2.0
"""Where standard error is no terminal, lines of progress are at least this far apart."""


class Watch:
    """Follows one solve."""

    def __init__(self, *, quiet: bool, stop: threading.Event) -> None:
        self.quiet, self.stop = quiet, stop
        self.search: Search | None = None
        self._logged = 0.0

    def solve(self, instance: Instance, method: str, **arguments: Any) -> Result:
        """Solve, and keep the best design even if the method is aborted or raises an exception."""
        try:
            with self._display(), redirect_stdout(sys.stderr), interrupt_sets(self.stop), warnings.catch_warnings():
                if instance.doubt:  # The command has said it already.
                    warnings.filterwarnings("ignore", re.escape(instance.doubt))
                return solve(instance, method, observer=self, stop=self.stop, **arguments)
        except KeyboardInterrupt:
            return self._salvage(instance)
        except InputError:
            raise
        except Exception as error:
            origin = traceback.extract_tb(error.__traceback__)[-1]
            message = f"{type(error).__name__}: {error} ({Path(origin.filename).name}, line {origin.lineno})"
            return replace(self._salvage(instance), status="error", message=message)

    def __call__(self, search: Search) -> None:
        self.search = search
        if not self.quiet and not sys.stderr.isatty() and search.elapsed > self._logged + _LOG_SECONDS:
            self._logged = search.elapsed
            print(self.line(), file=sys.stderr)

    def line(self) -> str:
        """The state of the search in a few words."""
        if self.search is None:
            return "stopping" if self.stop.is_set() else "preparing"
        seconds, objective, bound = self.search.snapshot()
        gap = relative_gap(objective, bound)
        incumbent, limit = ("none" if value is None else f"{value:.8g}" for value in (objective, bound))
        state = f"{seconds:.1f} s  incumbent {incumbent}  bound {limit}  gap {'-' if gap is None else f'{gap:.2%}'}"
        return f"{state}  stopping" if self.stop.is_set() else state

    @contextmanager
    def _display(self) -> Iterator[None]:
        with ExitStack() as stack:
            if not self.quiet and sys.stderr.isatty():
                from rich.console import Console
                from rich.live import Live

                console = Console(stderr=True, highlight=False)
                stack.enter_context(Live(console=console, get_renderable=self.line, transient=True))
            yield

    def _salvage(self, instance: Instance) -> Result:
        if self.search is None:
            return Result("unknown")
        seconds, objective, bound = self.search.snapshot()
        if self.search.design is None:
            return Result("unknown", bound=bound, seconds=seconds, nodes=int(self.search.nodes))
        links = instance.network.ids(self.search.design)
        return grade(instance, Result("feasible", objective, bound, links, seconds, int(self.search.nodes)))


@contextmanager
def interrupt_sets(stop: threading.Event) -> Iterator[None]:
    """Let the first Ctrl-C ask the search to stop, and the second abort it."""

    def interrupted(*_: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    previous = signal.signal(signal.SIGINT, interrupted)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)
