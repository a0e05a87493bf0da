"""The paper's combinatorial separation: minimum cuts (Sect. 6.2, 6.4) and the knapsack (Sect. 6.3)."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import build_graph
from relinet.problems.hop_resilient.paper.arcs import Arcs

EXACT_HOPS = 3
"""Up to this limit the lightest length-bounded cut is a minimum cut (Mahjoub and McCormick)."""


def with_epsilon(values: Floats) -> Floats:
    """Give the links of value zero a small one, so that the lightest cut is also small."""
    return np.maximum(values, 0.01 / len(values))


class MinimumCut:
    """The minimum cut of a requirement's graph or, for at most three hops, its lightest length-bounded cut."""

    def __init__(self, arcs: Arcs) -> None:
        self._source, self._sink, hops = arcs.requirement.route
        self._graph, self._owners = arcs.graph, arcs.owners
        if hops == EXACT_HOPS:
            self._split_nodes()

    def solve(self, values: Floats) -> Ints:
        """The links of the cut."""
        # The owner -1 takes the last capacity, which no cut can afford.
        total = float(values.sum()) + 1
        _, _, side = max_flow(self._graph, np.append(values, total)[self._owners], self._source, self._sink, total)
        return np.unique(self._owners[leaving_links(self._graph, side)])

    def _split_nodes(self) -> None:
        """Give each inner node a copy for the first hop and one for the second, joined by an arc that cannot be cut.

        With fewer hops the requirement's graph has no long path to begin with.
        """
        graph, nodes = self._graph, np.arange(self._graph.size)
        inner = nodes[(nodes != self._source) & (nodes != self._sink)]
        tails = graph.tails + graph.size * ((graph.heads == self._sink) & (graph.tails != self._source))
        heads = graph.heads + graph.size * ((graph.heads != self._sink) & (graph.tails != self._source))
        ends = np.append(tails, inner), np.append(heads, inner + graph.size)
        self._graph = build_graph(2 * graph.size, *ends, directed=True)
        self._owners = np.append(self._owners, np.full(len(inner), -1))


def without_failures(cut: Ints, values: Floats, weights: Floats, budget: float) -> Ints:
    """Take the failure set of the highest value out of a cut, by dynamic programming over undominated sets."""
    fallible = cut[weights[cut] <= budget]
    best: list[tuple[float, float, tuple[int, ...]]] = [(0.0, 0.0, ())]
    for link, weight, value in zip(
        fallible.tolist(), weights[fallible].tolist(), values[fallible].tolist(), strict=True
    ):
        grown = [(load + weight, gain + value, (*links, link)) for load, gain, links in best if load + weight <= budget]
        merged, best = sorted(best + grown), []
        for state in merged:
            if not best or state[1] > best[-1][1]:
                best.append(state)
    for link in best[-1][2]:
        cut = cut[cut != link]
    return cut
