"""The links that a method may build, and the exact judgement of designs made of them."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.costs import Resolution
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.exact.factoring import Factoring, factor_down_to
from relinet.evaluation.system import MEMORY_MB, Budget, System, TooLarge
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.paths import approaches
from relinet.search import Search
from relinet.tolerances import LOG_ERROR

_FLOW_ERROR = 1e-9
"""More than the relative error of a maximum flow."""
MIN_ALLOWANCE = 1e-320
"""Keeps logarithms finite."""

_MAX_EVENTS = 1024
_QUICK_STEPS, _QUICK_MB = 300_000, 2
_PATIENT_STEPS = 100_000_000
_DEEPER = 1e-2


class Finding(NamedTuple):
    """Whether a design is feasible and, if not, some of the events in which it fails."""

    feasible: bool
    events: Factoring


@dataclass(frozen=True, eq=False)
class Candidates:
    """Some links of an instance with two terminals, numbered from 0; ``links`` holds their indices in the network.

    The search may be confined to designs that build the links ``forced``, and in which every cut between the
    terminals that avoids those links fails with a probability of at most ``cut_allowance``.
    """

    system: System
    links: Ints
    allowance: float
    search: Search
    forced: Mask
    cut_allowance: float
    resolution: Resolution

    def __len__(self) -> int:
        return len(self.links)

    @property
    def root(self) -> int:
        return int(self.system.terminals[0])

    @property
    def sink(self) -> int:
        return int(self.system.terminals[1])

    @cached_property
    def graph(self) -> Graph:
        return self.system.graph()

    @cached_property
    def bidirected(self) -> Graph:
        return self.graph.bidirected()

    @cached_property
    def costs(self) -> Floats:
        return self.search.network.costs[self.links]

    @cached_property
    def cut_failures(self) -> Floats:
        """The failure probabilities as they count against ``cut_allowance``."""
        return np.where(self.forced, 0, self.system.failures)

    @cached_property
    def may_bridge(self) -> Mask:
        """The links that may be a *bridge*, which is a cut on its own."""
        return self.cut_failures <= self.cut_allowance

    @cached_property
    def weights(self) -> Floats:
        """Minus the logarithm of each failure probability, capped a little above the budget."""
        return -np.log(np.maximum(self.cut_failures, self.cut_allowance / 2))

    @cached_property
    def budget(self) -> float:
        """What the built links of each cut must outweigh, or they fail together too often."""
        return -math.log(self.cut_allowance) * (1 - LOG_ERROR)

    def approaches(self, lengths: Floats) -> Floats:
        """For each link, the least length of the rest of a path that takes it."""
        return approaches(self.graph, lengths, self.root, self.sink)

    def narrowed(self, kept: Mask) -> "Candidates":
        system = self.system.restrict(np.flatnonzero(kept)).compact()
        return replace(self, system=system, links=self.links[kept], forced=self.forced[kept])

    def promising(self, bounds: Floats | float) -> Mask:
        """Flag the lower bounds that leave room for a design better than the best."""
        return np.less(bounds, self.resolution.cutoff(self.search.objective))

    def offer(self, design: Mask) -> bool:
        """Give a feasible design to the search."""
        return self.search.offer(flagged(self.links[design], len(self.search.network.links)))

    def feasible(self, design: Mask, *, patient: bool = True) -> bool:
        return self.examine(design, events=0, patient=patient).feasible

    def fails_cut_bound(self) -> bool:
        """Whether some cut fails too often even with all of its links built."""
        enough = self.budget * (1 - _FLOW_ERROR)
        return max_flow(self.graph, self.weights, self.root, self.sink, enough)[0] < enough

    def is_infeasible(self) -> bool:
        """Whether no design is known, and all links together are found too unreliable."""
        try:
            return self.search.design is None and not self.feasible(np.ones(len(self), np.bool_))
        except TooLarge:
            return False

    def examine(self, design: Mask, events: int = _MAX_EVENTS, *, patient: bool = True) -> Finding:
        """Judge a design exactly. Its likeliest events mostly settle that; raises ``TooLarge`` if nothing does.

        A caller that can do without the answer is not ``patient``, and is refused after little effort.
        """
        settled, found = self._bound(design, _QUICK_STEPS, events)
        if not settled:
            try:
                budget = Budget(lambda: self.search.expired, MEMORY_MB if patient else _QUICK_MB)
                chances = exact_chances(self.system.restrict(np.flatnonzero(design)), budget)
                return Finding(chances.unreliability <= self.allowance, found)
            except TooLarge:
                if self.search.expired or not patient:
                    raise
                settled, found = self._bound(design, _PATIENT_STEPS, events)
                if not settled:
                    raise
        return Finding(found.separated <= self.allowance, found)

    def _bound(self, design: Mask, steps: int, events: int) -> tuple[bool, Factoring]:
        """Factor ever deeper until the bounds are on one side of the allowance, or the next pass looks too long."""
        system, floor = self.system, self.allowance
        survivals = system.survivals * design
        while True:
            floor *= _DEEPER
            found = factor_down_to(
                floor, self.graph, system.failures, survivals, system.terminals, steps=steps, events=events
            )
            settled = found.separated > self.allowance or found.separated + found.undecided <= self.allowance
            if settled or found.steps > steps / 30:
                return settled, found
