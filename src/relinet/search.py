"""What a running method reports to: the clock, the best design, the best bound and the counters."""

import math
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import Enum
from threading import Event as Flag
from typing import Any

import numpy as np

from relinet import clock
from relinet.arrays import Mask
from relinet.costs import ROUNDING
from relinet.network import Network
from relinet.result import Event

_HISTORY_STEP = 1e-3
"""A better bound enters the history once it has moved by this share, or after a second."""


class Outcome(Enum):
    """How a method ended."""

    COMPLETE = "complete"
    """No design is better than the best one offered; if none was offered, the instance is infeasible."""
    STOPPED = "stopped"
    """Nothing is claimed beyond the designs offered and the bounds proved."""


class Search:
    """The state of one solve. A method offers designs and proves bounds as it goes, and polls ``expired``.

    Whatever is reported here survives a time limit, Ctrl-C and, in a study, the death of the process.
    Before the first design and the first bound, ``objective`` and ``bound`` are infinite.
    """

    def __init__(
        self,
        network: Network,
        *,
        maximise: bool = False,
        time_limit: float = math.inf,
        observer: Callable[["Search"], None] | None = None,
        stop: Flag | None = None,
        seed: int = 0,
    ) -> None:
        self.network = network
        self.maximise = maximise
        self.time_limit = time_limit
        self.seed = seed
        """Selects the method's random choices, and the solver's."""
        self._sign = -1.0 if maximise else 1.0
        self._observer = observer
        self._stop = stop
        self.design: Mask | None = None
        self.objective = self._sign * math.inf
        self.bound = -self._sign * math.inf
        self.history: list[Event] = []
        self.nodes = 0
        self.root_bound: float | None = None
        self.root_seconds: float | None = None
        self.cuts: Counter[str] = Counter()
        self.separation_seconds = 0.0
        self.details: dict[str, Any] = {}
        self.message = ""
        self._started = clock.now()

    @property
    def elapsed(self) -> float:
        return clock.now() - self._started

    @property
    def remaining(self) -> float:
        """The seconds left, which may be infinite; none once the user has asked to stop."""
        if self._stop is not None and self._stop.is_set():
            return 0.0
        return max(self.time_limit - self.elapsed, 0.0)

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    @property
    def closed(self) -> bool:
        """Whether the bound has met the best design."""
        slack = ROUNDING * abs(self.objective)
        return self.design is not None and self._sign * (self.objective - self.bound) <= slack

    def offer(self, design: Mask, objective: float | None = None) -> bool:
        """Keep a feasible design, one flag a link, if it is the best so far.

        The objective defaults to its cost. The existing links are added.
        """
        design = np.array(design, dtype=np.bool_)
        if design.shape != (len(self.network.links),):
            raise ValueError(f"a design has one flag for each of the {len(self.network.links)} links")
        design |= self.network.is_existing
        value = float(self.network.costs[design].sum() if objective is None else objective)
        if not self._sign * value < self._sign * self.objective:
            return False
        self.design, self.objective = design, value
        self._cap_bound(self.bound)
        self._record()
        return True

    def prove(self, bound: float) -> None:
        """Note that no design is better than both ``bound`` and the best design offered."""
        if not self._sign * bound > self._sign * self.bound:
            return
        self._cap_bound(float(bound))
        last = self.history[-1] if self.history else None
        if (
            last is None
            or last.bound is None
            or abs(self.bound - last.bound) > _HISTORY_STEP * abs(self.bound)
            or (self.bound != last.bound and self.elapsed > last.seconds + 1)
        ):
            self._record()

    def leave_root(self) -> None:
        """Note the bound and the time at the end of the root node. Only the first call counts."""
        if self.root_seconds is None:
            self.root_bound, self.root_seconds = self.snapshot().bound, self.elapsed

    def infeasible(self, reason: str) -> Outcome:
        """Say why no design is feasible: ``return search.infeasible(...)``."""
        self.message = reason
        return Outcome.COMPLETE

    @contextmanager
    def separating(self) -> Iterator[None]:
        """Count the block as time in separation."""
        started = clock.now()
        try:
            yield
        finally:
            self.separation_seconds += clock.now() - started

    def snapshot(self) -> Event:
        """The present objective and bound, with None for one that is missing."""
        objective, bound = (value if math.isfinite(value) else None for value in (self.objective, self.bound))
        return Event(self.elapsed, objective, bound)

    def _cap_bound(self, bound: float) -> None:
        self.bound = max(bound, self.objective) if self.maximise else min(bound, self.objective)

    def _record(self) -> None:
        self.history.append(self.snapshot())
        if self._observer is not None:
            self._observer(self)
