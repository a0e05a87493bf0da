"""The paper's two primal heuristics and their schedule (Sect. 4.1)."""

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.st.designs import add_cheapest_path, thin_out
from relinet.kernels.st.pair import Pair, failing_scenarios, is_feasible, outweighs
from relinet.mip.formulation import Node
from relinet.search import Search


def complete_by_paths(pair: Pair, design: Mask, search: Search) -> bool:
    """Add the cheapest path that connects one more scenario, again and again, until the design is feasible.

    Gives up, and returns False, once the design costs more than the search's best or no path is left.
    """
    reverse, size = pair.graph.reverse(), -1
    while outweighs(failing := failing_scenarios(pair, design), pair.risk):
        if design.sum() == size or pair.costs @ design > search.objective or search.expired:
            return False
        size = design.sum()
        add_cheapest_path(pair, reverse, design, failing)
    return True


def thinned(pair: Pair, design: Mask, search: Search) -> Mask:
    """Take out of a feasible design every link that it can do without, the dearest first."""
    links = np.flatnonzero(design)
    dearest_first = links[np.argsort(-pair.costs[links], kind="stable")]
    for batch in np.array_split(dearest_first, len(links) // 64 + 1):
        if not search.expired:
            thin_out(pair, design, batch)
    return design


class Heuristics:
    """Runs the second heuristic at once, and then both on the LP points that it is called with."""

    def __init__(self, pair: Pair, search: Search) -> None:
        self.pair = pair
        self.search = search
        self.last_number = -1
        self.add_paths(np.zeros(len(pair.costs)))

    def __call__(self, point: Floats, node: Node) -> None:
        if node.number == self.last_number and node.depth:
            return
        self.take_largest(point[: len(self.pair.costs)])
        if node.number != self.last_number and (node.number <= 100 or (node.number < 1000 and node.number % 5 == 0)):
            self.add_paths(point[: len(self.pair.costs)])
        self.last_number = node.number

    def take_largest(self, point: Floats) -> None:
        """Build links by falling LP value for as long as they cost no more than the best design."""
        order = np.lexsort((self.pair.costs, -point))
        design = np.zeros(len(point), dtype=np.bool_)
        design[order[np.cumsum(self.pair.costs[order]) <= self.search.objective]] = True
        if is_feasible(self.pair, design):
            self.search.offer(thinned(self.pair, design, self.search))

    def add_paths(self, point: Floats) -> None:
        """Complete the links that the LP builds in full."""
        design = point > 1 - 1e-6
        if complete_by_paths(self.pair, design, self.search):
            self.search.offer(thinned(self.pair, design, self.search))
