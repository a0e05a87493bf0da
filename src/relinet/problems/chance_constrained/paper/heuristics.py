"""The paper's two primal heuristics and their schedule (Sect. 4.1): with paths from s to t, or with spanning trees."""

from abc import ABC, abstractmethod

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.failures.scenarios import unpack
from relinet.mip.formulation import Node
from relinet.problems.chance_constrained.designs import complete_by_paths, offer_thinned, pair_of, spanning_of
from relinet.problems.chance_constrained.kernels.spanning.designs import Spanning, add_cheapest_tree
from relinet.problems.chance_constrained.kernels.st.pair import Pair
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search
from relinet.tolerances import INTEGRALITY


class Heuristics(ABC):
    """Runs the second heuristic at once, and then both on the LP points that it is called with."""

    def __init__(self, reduced: ReducedInstance, question: Pair | Spanning, search: Search) -> None:
        self.reduced, self.question = reduced, question
        self.search = search
        self.last_number = -1
        self.complete(np.zeros(len(reduced.costs), dtype=np.bool_), np.argsort(-reduced.costs, kind="stable"))

    def __call__(self, point: Floats, node: Node) -> None:
        first_visit = node.number != self.last_number
        self.last_number = node.number
        if node.depth and not first_visit:
            return
        built = point[: len(self.reduced.costs)]
        # The paper leaves open in which order a design is thinned. By cost alone, it would lose what the LP knows.
        order = np.lexsort((-self.reduced.costs, built))
        self.take_largest(order)
        if first_visit and (node.number <= 100 or (node.number < 1000 and node.number % 5 == 0)):
            self.complete(built > 1 - INTEGRALITY, order)

    def take_largest(self, order: Ints) -> None:
        """Build links from the end of the order for as long as they cost no more than the best design."""
        largest_first = order[::-1]
        design = flagged(
            largest_first[np.cumsum(self.reduced.costs[largest_first]) <= self.search.objective], len(order)
        )
        if self.reduced.feasible(design):
            offer_thinned(self.question, design, order, self.search)

    @abstractmethod
    def complete(self, design: Mask, order: Ints) -> None:
        """Connect the cheapest scenario again and again, and offer the design if that makes it feasible."""


class PathHeuristics(Heuristics):
    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.pair = pair_of(reduced)
        super().__init__(reduced, self.pair, search)

    def complete(self, design: Mask, order: Ints) -> None:
        if complete_by_paths(self.pair, design, self.search):
            offer_thinned(self.question, design, order, self.search)


class TreeHeuristics(Heuristics):
    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.spanning = spanning_of(reduced)
        self.works = np.ascontiguousarray(reduced.scenarios.works().T)
        self.cheapest_first = np.argsort(reduced.costs, kind="stable")
        super().__init__(reduced, self.spanning, search)

    def complete(self, design: Mask, order: Ints) -> None:
        while self.reduced.outweighs(failing := self.reduced.failing(design)):
            if self.reduced.costs @ design > self.search.objective or self.search.expired:
                return
            add_cheapest_tree(self.spanning, design, self.works[unpack(failing, len(self.works))], self.cheapest_first)
        offer_thinned(self.question, design, order, self.search)
