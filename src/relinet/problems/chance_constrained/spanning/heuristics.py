"""The paper's two primal heuristics, with spanning trees in place of paths, and their schedule (Sect. 4.1)."""

import numpy as np

from relinet.arrays import Floats
from relinet.failures.scenarios import unpack
from relinet.kernels.spanning.designs import add_cheapest_tree, failing_weight
from relinet.mip.formulation import Node
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.problems.chance_constrained.spanning.tasks import offer_thinned, task_of
from relinet.search import Search


class Heuristics:
    """Runs the second heuristic at once, and then both on the LP points that it is called with."""

    def __init__(self, core: Core, search: Search) -> None:
        self.core = core
        self.search = search
        self.task = task_of(core)
        self.works = np.ascontiguousarray(core.scenarios.works().T)
        self.cheapest_first = np.argsort(core.costs, kind="stable")
        self.last_number = -1
        self.add_trees(np.zeros(len(core.costs)))

    def __call__(self, point: Floats, node: Node) -> None:
        first_visit, self.last_number = node.number != self.last_number, node.number
        if first_visit or not node.depth:
            self.take_largest(point[: len(self.core.costs)])
        if first_visit and (node.number <= 100 or (node.number < 1000 and node.number % 5 == 0)):
            self.add_trees(point[: len(self.core.costs)])

    def take_largest(self, point: Floats) -> None:
        """Build links by falling LP value for as long as they cost no more than the best design."""
        costs = self.core.costs
        order = np.lexsort((costs, -point))
        design = np.zeros(len(point), dtype=np.bool_)
        design[order[np.cumsum(costs[order]) <= self.search.objective]] = True
        if failing_weight(self.task, design) <= self.task.allowance:
            offer_thinned(self.task, design, self.cheapest_first[::-1], self.search)

    def add_trees(self, point: Floats) -> None:
        """Complete the links that the LP builds in full, connecting the cheapest scenario again and again."""
        design = point > 1 - 1e-6
        while self.core.outweighs(failing := self.core.failing(design)):
            if self.core.costs @ design > self.search.objective or self.search.expired:
                return
            add_cheapest_tree(self.task, design, self.works[unpack(failing, len(self.works))], self.cheapest_first)
        offer_thinned(self.task, design, self.cheapest_first[::-1], self.search)
