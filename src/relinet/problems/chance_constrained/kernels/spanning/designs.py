"""Judging, completing and thinning a design in all scenarios at once."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import weigh_bits
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.partitions import singletons, unite
from relinet.kernels.reach import connected_scenarios


class Spanning(NamedTuple):
    """A design is feasible if the scenarios that it leaves disconnected weigh at most ``allowance``."""

    graph: Graph
    costs: Floats
    terminals: Ints
    alive: Words
    everything: Words
    weights: Floats
    allowance: float


@kernel
def failing_weight(spanning: Spanning, design: Mask) -> float:
    """The weight of the scenarios that a design leaves disconnected."""
    scenarios = connected_scenarios(spanning.graph, spanning.alive, design, spanning.terminals, spanning.everything)
    for word in range(len(scenarios)):
        scenarios[word] ^= spanning.everything[word]
    return weigh_bits(scenarios, spanning.weights)


@kernel
def thin_out(spanning: Spanning, design: Mask, links: Ints) -> None:
    """Remove these links in turn from a feasible design, putting back those that it needs."""
    for link in links:
        design[link] = False
        design[link] = failing_weight(spanning, design) > spanning.allowance


@kernel
def add_cheapest_tree(spanning: Spanning, design: Mask, works: Mask, cheapest_first: Ints) -> None:
    """Connect all nodes by Kruskal's algorithm, in the scenario, a row of ``works``, where that costs least."""
    graph, least = spanning.graph, np.inf
    added = np.empty(graph.size, np.int64)
    best = np.empty(graph.size, np.int64)
    best_count = 0
    for scenario in range(len(works)):
        parent, cost, count = singletons(graph.size), 0.0, 0
        for link in range(len(design)):
            if design[link] and works[scenario, link]:
                unite(parent, graph.tails[link], graph.heads[link])
        for link in cheapest_first:
            if cost < least and works[scenario, link] and unite(parent, graph.tails[link], graph.heads[link]):
                added[count], cost, count = link, cost + spanning.costs[link], count + 1
        if cost < least:
            least, added, best, best_count = cost, best, added, count
    for at in range(best_count):
        design[best[at]] = True
