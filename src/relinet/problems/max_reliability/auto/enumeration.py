"""Running the depth-first search in slices, on the whole instance or on a part of it."""

import math

import numpy as np

from relinet import clock
from relinet.arrays import Mask
from relinet.kernels.reach import reachable
from relinet.problems.max_reliability.kernels.budgeted import FREE, Budgeted, Status, loss_of
from relinet.problems.max_reliability.kernels.enumeration import TIE, explore, new_workspace
from relinet.problems.max_reliability.preprocessing import ReducedInstance
from relinet.search import Search
from relinet.tolerances import TINY

_SLICE_SECONDS = 0.05


class OpenNodes:
    """The open nodes of a search among the designs that agree with ``status`` and whose loss is below ``aim``."""

    def __init__(self, status: Status, aim: float = math.inf) -> None:
        self.stack = np.tile(status.astype(np.int8), (8, 1))
        self.height = 1
        self.aim = aim


class Enumerator:
    """Holds the best design. A better one has a loss below ``limit``."""

    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.reduced, self.budgeted, self.search = reduced, reduced.budgeted, search
        self.best = np.zeros(len(reduced.links), dtype=np.bool_)
        self.limit = loss_of(reduced.budgeted, self.best) * (1 - TIE)
        self._space = new_workspace(reduced.budgeted)

    def whole_tree(self, aim: float = math.inf) -> OpenNodes:
        return OpenNodes(np.full(len(self.best), FREE, np.int8), aim)

    def offer(self, design: Mask) -> None:
        """Keep a design if it is within the budget and the best so far."""
        design = _without_dead_ends(self.budgeted, design)
        if self.reduced.affords(design) and (loss := loss_of(self.budgeted, design)) < self.limit:
            self.best, self.limit = design, loss * (1 - TIE)
            self.reduced.offer(design, self.search)

    def advance(self, tree: OpenNodes, nodes: int) -> bool:
        """Search a tree for about so many nodes, and say whether it is finished."""
        end = self.search.nodes + nodes
        found = self.best.copy()
        step = 4
        while tree.height and self.search.nodes < end and not self.search.expired:
            if tree.height == len(tree.stack):
                tree.stack = np.tile(tree.stack, (2, 1))
            started = clock.now()
            limit = min(self.limit, tree.aim)
            most = min(step, end - self.search.nodes)
            tree.height, lowered, count = explore(
                self.budgeted, self._space, tree.stack, tree.height, limit, found, most
            )
            self.search.nodes += count
            step = max(1, int(count * min(8, _SLICE_SECONDS / max(clock.now() - started, TINY))))
            if lowered < limit:
                self.offer(found)
        return not tree.height


def _without_dead_ends(budgeted: Budgeted, design: Mask) -> Mask:
    """Drop the links that the root does not reach, and those that lead nowhere."""
    graph = budgeted.graph
    design = design & reachable(graph, design, budgeted.terminals[0])[graph.tails]
    while True:
        leaving, entering = (np.bincount(ends[design], minlength=graph.size) for ends in (graph.tails, graph.heads))
        dead = leaving == 0 if graph.directed else leaving + entering == 1
        dead[budgeted.terminals] = False
        idle = design & (dead[graph.tails] | dead[graph.heads])
        if not idle.any():
            return design
        design &= ~idle
