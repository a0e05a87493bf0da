"""The separation problem of Arslan and Laporte (Sect. 6), by branch-and-bound instead of a MIP.

Each short path must have a link that is *cut*, at its value, or one that *fails*, at its weight. The failed links fit a
budget, and the cut ones are to have the least value.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.problems.hop_resilient.kernels.distances import hop_distances
from relinet.problems.hop_resilient.kernels.light_cut import pack_paths, short_part

PRESENT, CUT, FAILED = 0, 1, 2
"""What becomes of a link."""

_MIN_GAIN = 1e-6
"""Once a cut is known, the next must be lighter by this much."""
_ROUNDING = 1e-9
_ALL_FLOW = 1e18
"""More than a packing reaches, unless some path can neither be cut nor fail."""


class CutTree(NamedTuple):
    """A depth-first search that can be resumed, over the links that short paths can use.

    A link's value is 0 once it is cut or has failed, and infinite once it may not be cut; its weight is infinite once
    it may not fail. The ``trail`` lists the decisions, each as a link and its fate, and ``before`` what each one
    replaced: the link's value and weight, the value spent, and the budget left.
    """

    start: Ints
    steps: Ints
    links: Ints
    hops: int
    values: Floats
    weights: Floats
    trail: Ints
    before: Floats
    height: Ints
    """One number: the length of the trail."""
    totals: Floats
    """The value spent, the budget left, and the most that a better cut may be worth."""
    best: Ints
    """The fate of each link of the whole graph in the lightest cut so far."""


@kernel
def plant(
    graph: Graph, values: Floats, weights: Floats, budget: float, route: tuple[int, int, int], limit: float
) -> CutTree:
    """Start the search for cuts of a value up to ``limit``. The links of positive value must hold a short path."""
    source, sink, hops = route
    ahead = hop_distances(graph.in_start, graph.in_link, graph.in_neighbour, values, sink, hops)
    start, steps, links, _ = short_part(graph, values, source, sink, hops, ahead)
    own_values, own_weights, totals = np.empty(len(links)), np.empty(len(links)), np.empty(3)
    for at, link in enumerate(links):
        own_values[at], own_weights[at] = values[link], weights[link]
    totals[0], totals[1], totals[2] = 0.0, budget, limit
    # On the way to a leaf, a link is decided at most twice: whether it fails, and whether it is cut.
    trail, before = np.empty((2 * len(links), 2), np.int64), np.empty((2 * len(links), 4))
    best = np.zeros(len(values), np.int64)
    return CutTree(
        start, steps, links, hops, own_values, own_weights, trail, before, np.zeros(1, np.int64), totals, best
    )


@kernel
def explore(tree: CutTree, effort: int) -> bool:
    """Visit up to ``effort`` more nodes, and return whether the search has ended.

    Each node packs short paths. Every path of the packing meets a link that is cut or fails, so the links still to be
    cut are worth at least its flow less what failures can stop of it.
    """
    values, weights, totals = tree.values, tree.weights, tree.totals
    room, visits = np.empty(len(values)), np.empty((len(tree.start), 4), np.int64)
    for _ in range(effort):
        spent, budget, limit = totals[0], totals[1], totals[2]
        packed, narrowest = pack_paths(tree.start, tree.steps, tree.hops, values, _ALL_FLOW, room, visits)
        if packed == 0 and spent <= limit:
            _keep(tree)
        elif 0 < packed < _ALL_FLOW:
            stopped, busiest = _most_stopped(values, room, weights, budget)
            if spent + max(packed - stopped, 0.0) <= limit:
                _descend(tree, busiest if busiest >= 0 else narrowest, FAILED if busiest >= 0 else CUT)
                continue
        if not _backtrack(tree):
            return True
    return False


@kernel
def _most_stopped(values: Floats, room: Floats, weights: Floats, budget: float) -> tuple[float, int]:
    """A bound on the flow of the links of any one failure set, and the link with the most flow that can fail.

    It is the lesser of the fractional knapsack's, and of the flow of as many links as there is room for.
    """
    flows, loads = np.empty(len(values)), np.empty(len(values))
    count, busiest, most = 0, -1, 0.0
    for link in range(len(values)):
        if weights[link] <= budget and room[link] < values[link]:
            flows[count], loads[count] = values[link] - room[link], weights[link]
            if flows[count] > most or (flows[count] == most and weights[link] < weights[busiest]):
                busiest, most = link, flows[count]
            count += 1
    if not count:
        return 0.0, busiest
    lightest = loads[:count].min()
    most_links = np.floor(budget / lightest + _ROUNDING) if lightest else float(count)
    by_count = _knapsack(flows[:count].copy(), np.ones(count), most_links)
    return min(by_count, _knapsack(flows[:count], loads[:count], budget)), busiest


@kernel
def _knapsack(gains: Floats, loads: Floats, budget: float) -> float:
    """The optimum of the fractional knapsack problem. The gains of the items that it takes are set to zero."""
    total = 0.0
    while True:
        best = -1
        for item in range(len(gains)):
            if gains[item] > 0 and (best < 0 or gains[item] * loads[best] > gains[best] * loads[item]):
                best = item
        if best < 0:
            return total
        if loads[best] > budget:
            return float(total + gains[best] * budget / loads[best])
        total, budget, gains[best] = total + gains[best], budget - loads[best], 0.0


@kernel
def _descend(tree: CutTree, link: int, fate: int) -> None:
    height, before, totals = tree.height[0], tree.before, tree.totals
    tree.trail[height, 0], tree.trail[height, 1] = link, fate
    before[height, 0], before[height, 1] = tree.values[link], tree.weights[link]
    before[height, 2], before[height, 3] = totals[0], totals[1]
    tree.height[0] += 1
    if fate == FAILED:
        totals[1] -= tree.weights[link]
    else:
        totals[0] += tree.values[link]
    tree.values[link] = 0.0


@kernel
def _backtrack(tree: CutTree) -> bool:
    """Undo decisions up to the last one that took a link away, and forbid that instead. False if there is none."""
    for at in range(tree.height[0] - 1, -1, -1):
        link, fate = tree.trail[at, 0], tree.trail[at, 1]
        tree.values[link], tree.weights[link] = tree.before[at, 0], tree.before[at, 1]
        if fate != PRESENT:
            tree.totals[0], tree.totals[1] = tree.before[at, 2], tree.before[at, 3]
            tree.trail[at, 1], tree.height[0] = PRESENT, at + 1
            # A link is only ever cut once it cannot fail.
            tree.weights[link] = np.inf
            if fate == CUT:
                tree.values[link] = np.inf
            return True
    return False


@kernel
def _keep(tree: CutTree) -> None:
    for link in tree.links:
        tree.best[link] = PRESENT
    for at in range(tree.height[0]):
        if tree.trail[at, 1] != PRESENT:
            tree.best[tree.links[tree.trail[at, 0]]] = tree.trail[at, 1]
    tree.totals[2] = tree.totals[0] - _MIN_GAIN
