"""Running the depth-first search in slices, on the whole instance or on a part of it."""

import math
from abc import ABC, abstractmethod

import numpy as np

from relinet import clock
from relinet.arrays import Mask
from relinet.kernels.reach import reachable
from relinet.problems.budgeted.kernels.designs import FREE, Budgeted, Status, affords, loss_of
from relinet.problems.budgeted.kernels.enumeration import explore, new_workspace
from relinet.search import Search
from relinet.tolerances import TINY

_SLICE_SECONDS = 0.02
_FIRST_SLICE = 4


class OpenNodes:
    """The open nodes of a search among the designs that agree with ``status`` and whose loss is below ``aim``."""

    def __init__(self, status: Status, aim: float = math.inf) -> None:
        self.stack = np.tile(status.astype(np.int8), (32, 1))
        self.height = 1
        self.aim = aim


class Enumerator(ABC):
    """Holds the ``best`` design. A better one is within the budget, and has a loss below ``limit``."""

    def __init__(self, budgeted: Budgeted, limit: float, best: Mask, search: Search) -> None:
        self.budgeted, self.limit, self.best, self.search = budgeted, limit, best, search
        self.nodes = 0
        self.rng = np.random.default_rng(search.seed)
        self._space = new_workspace(budgeted)

    @abstractmethod
    def keep(self, design: Mask) -> None:
        """Take a better design as the best, and lower the limit or the budget so that it is no longer better."""

    def whole_tree(self, aim: float = math.inf) -> OpenNodes:
        return OpenNodes(np.full(len(self.best), FREE, np.int8), aim)

    def offer(self, design: Mask) -> None:
        """Keep a design if it is better."""
        if affords(self.budgeted, design) and loss_of(self.budgeted, design) < self.limit:
            self.keep(_without_dead_ends(self.budgeted, design))

    def advance(self, tree: OpenNodes, nodes: int) -> bool:
        """Search a tree for about so many nodes, and say whether it is finished."""
        end = self.nodes + nodes
        design = self.best.copy()
        step = _FIRST_SLICE
        while tree.height and self.nodes < end and not self.search.expired:
            if tree.height == len(tree.stack):
                tree.stack = np.tile(tree.stack, (2, 1))
            started = clock.now()
            limit = min(self.limit, tree.aim)
            most = min(step, end - self.nodes)
            tree.height, found, count = explore(
                self.budgeted, self._space, tree.stack, tree.height, limit, design, most
            )
            self.nodes += count
            step = max(1, int(count * _SLICE_SECONDS / max(clock.now() - started, TINY)))
            if found:
                self.offer(design)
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
