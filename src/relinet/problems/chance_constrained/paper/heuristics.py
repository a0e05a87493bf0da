"""The paper's two primal heuristics and their schedule (Sect. 4.1): with paths from s to t, or with spanning trees."""

from abc import ABC, abstractmethod

import numpy as np

from relinet.arrays import Floats, Mask, flagged
from relinet.failures.scenarios import unpack
from relinet.mip.formulation import Node
from relinet.problems.chance_constrained.kernels.spanning.designs import add_cheapest_tree
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.problems.chance_constrained.spanning_designs import offer_thinned, spanning_of
from relinet.problems.chance_constrained.st_designs import complete_by_paths, pair_of, thinned
from relinet.search import Search
from relinet.tolerances import INTEGRALITY


class Heuristics(ABC):
    """Runs the second heuristic at once, and then both on the LP points that it is called with."""

    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.reduced = reduced
        self.search = search
        self.last_number = -1
        self.complete(np.zeros(len(reduced.costs), dtype=np.bool_))

    def __call__(self, point: Floats, node: Node) -> None:
        built = point[: len(self.reduced.costs)]
        first_visit = node.number != self.last_number
        self.last_number = node.number
        if first_visit or not node.depth:
            self.take_largest(built)
        if first_visit and (node.number <= 100 or (node.number < 1000 and node.number % 5 == 0)):
            self.complete(built > 1 - INTEGRALITY)

    def take_largest(self, point: Floats) -> None:
        """Build links by falling LP value for as long as they cost no more than the best design."""
        costs = self.reduced.costs
        order = np.lexsort((costs, -point))
        design = flagged(order[np.cumsum(costs[order]) <= self.search.objective], len(point))
        if self.reduced.feasible(design):
            self.offer(design)

    @abstractmethod
    def complete(self, design: Mask) -> None:
        """Connect the cheapest scenario again and again, and offer the design if that makes it feasible."""

    @abstractmethod
    def offer(self, design: Mask) -> None:
        """Offer a feasible design without the links that it can spare, the dearest first."""


class PathHeuristics(Heuristics):
    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.pair = pair_of(reduced)
        super().__init__(reduced, search)

    def complete(self, design: Mask) -> None:
        if complete_by_paths(self.pair, design, self.search):
            self.offer(design)

    def offer(self, design: Mask) -> None:
        self.search.offer(thinned(self.pair, design, self.search))


class TreeHeuristics(Heuristics):
    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.spanning = spanning_of(reduced)
        self.works = np.ascontiguousarray(reduced.scenarios.works().T)
        self.cheapest_first = np.argsort(reduced.costs, kind="stable")
        super().__init__(reduced, search)

    def complete(self, design: Mask) -> None:
        while self.reduced.outweighs(failing := self.reduced.failing(design)):
            if self.reduced.costs @ design > self.search.objective or self.search.expired:
                return
            add_cheapest_tree(self.spanning, design, self.works[unpack(failing, len(self.works))], self.cheapest_first)
        self.offer(design)

    def offer(self, design: Mask) -> None:
        offer_thinned(self.spanning, design, self.cheapest_first[::-1], self.search)
