"""Two terminals: good designs lie in a narrow corridor, and most links can be dropped before the search."""

import math
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats
from relinet.problems.min_cost_reliable.auto.flow_bound import flow_bound
from relinet.problems.min_cost_reliable.auto.repair import exchange, repair
from relinet.problems.min_cost_reliable.auto.rounding import strong_levels
from relinet.problems.min_cost_reliable.candidates import Candidates

_CAUTIONS = (0.02, 0.1, 0.5)
"""Shares of the lower bound; see :func:`repair`."""


class Corridor(NamedTuple):
    """Candidates, and for each a lower bound on the designs that need it."""

    candidates: Candidates
    through: Floats

    @property
    def bound(self) -> float:
        """A lower bound on the designs that are better than the best."""
        return float(self.through[self.candidates.forced].max(initial=self.through.min(initial=math.inf)))

    @property
    def promising(self) -> bool:
        return bool(self.candidates.promising(self.bound))

    def narrowed(self) -> "Corridor":
        """Drop the links that no better design needs."""
        kept = self.candidates.promising(self.through) | self.candidates.forced
        return self if kept.all() else Corridor(self.candidates.narrowed(kept), self.through[kept])


def along_paths(candidates: Candidates) -> Corridor:
    """Bound designs by one path, and offer the repair of the shortest."""
    repair(candidates, candidates.forced, candidates.costs)
    return Corridor(candidates, candidates.costs + candidates.approaches(candidates.costs))


def along_flows(corridor: Corridor) -> Corridor:
    """Bound designs by the cheapest flow of each strong level, and offer the flows' repairs."""
    for level in strong_levels(corridor.candidates)[::-1]:
        candidates, through = corridor.narrowed()
        flow = flow_bound(candidates, level)
        corridor = Corridor(candidates, np.maximum(through, math.inf if flow is None else flow.through))
        if flow is not None and corridor.promising:
            repair(candidates, flow.carrying, candidates.costs)
        if not corridor.promising:
            break
    return corridor


def look_for_designs(corridor: Corridor) -> None:
    """Offer designs whose paths favour reliable links to various degrees, and improve on the best."""
    for caution in _CAUTIONS:
        if corridor.promising:
            candidates = (corridor := corridor.narrowed()).candidates
            repair(candidates, candidates.forced, candidates.costs, caution * corridor.bound)
    if corridor.promising:
        exchange(corridor.narrowed().candidates)
