"""The searches of independent parts, whose designs and bounds add up to those of the whole."""

import numpy as np

from relinet.arrays import Mask, flagged
from relinet.problems.hop_resilient.auto.reduction import Component
from relinet.search import Search


class ComponentSearch(Search):
    """The search of one part. It stops at the end of its turn, or with the search of the whole."""

    def __init__(self, part: Component, whole: Search, siblings: list["ComponentSearch"]) -> None:
        super().__init__(whole.network, observer=lambda _: add_up(siblings, whole), seed=whole.seed)
        self.cuts = whole.cuts
        self._whole, self._turn_started = whole, 0.0
        self.design = flagged(part.candidates.links, len(whole.network.links))
        self.objective = float(part.candidates.costs.sum())
        self.bound = 0.0
        self.added_up: Mask | None = None
        """The design that the whole has been offered."""

    def take_turn(self, share: float) -> None:
        """Start the clock afresh, with this share of the time that is left."""
        self._turn_started, self.time_limit = self._whole.elapsed, share * self._whole.remaining

    @property
    def elapsed(self) -> float:
        return self._whole.elapsed - self._turn_started

    @property
    def remaining(self) -> float:
        return min(self._whole.remaining, super().remaining)


def part_searches(parts: list[Component], whole: Search) -> list[ComponentSearch]:
    """A search for each part, which starts from the design that builds all of it."""
    searches: list[ComponentSearch] = []
    searches.extend(ComponentSearch(part, whole, searches) for part in parts)
    return searches


def add_up(searches: list[ComponentSearch], whole: Search) -> None:
    """Report the parts' designs, bounds and counters as one."""
    whole.nodes = sum(search.nodes for search in searches)
    whole.separation_seconds = sum(search.separation_seconds for search in searches)
    if any(search.design is not search.added_up for search in searches):
        whole.offer(np.any([search.design for search in searches if search.design is not None], axis=0))
    for search in searches:
        search.added_up = search.design
    whole.prove(sum(search.bound for search in searches))
    if any(search.root_bound is not None for search in searches):
        whole.root_bound = sum(search.bound if search.root_bound is None else search.root_bound for search in searches)
        whole.root_seconds = sum(search.root_seconds or 0.0 for search in searches)
