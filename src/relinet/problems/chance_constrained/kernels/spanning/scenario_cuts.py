"""Partition inequalities of single scenarios, and their reduction to probabilistic ones (Song and Luedtke, Sect. 3.3).

``works[scenario, link]`` says whether a link works in a scenario.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.partitions import components, minimum_cut, weakest_partition
from relinet.tolerances import INTEGRALITY

SEARCH, MINIMUM_CUT, EXACT = range(3)
"""How far the separation goes when the routines before have failed."""


@kernel
def scenario_partitions(
    graph: Graph, works: Mask, point: Floats, connected: Floats, least_violation: float, effort: int
) -> tuple[Mask, Ints, Floats]:
    """For each scenario, the working links across a partition, the number of its parts less one, and their value.

    ``connected`` is the paper's z. A minimum cut below 1 is returned even if it does not violate (14), for combining.
    """
    cuts, levels, values = np.zeros(works.shape, np.bool_), np.zeros(len(works), np.int64), np.zeros(len(works))
    weights, tails, heads = np.empty(len(point)), graph.tails, graph.heads
    for scenario in range(len(works)):
        share = connected[scenario]
        for link in range(len(point)):
            weights[link] = point[link] * works[scenario, link]
        count, parts = components(graph, weights, INTEGRALITY)
        if count == 1 and effort >= MINIMUM_CUT and share > least_violation:
            value, parts = minimum_cut(graph, weights, 1 - INTEGRALITY)
            count += value < 1 - INTEGRALITY
            if effort == EXACT and share - value <= least_violation:
                for link in range(len(point)):
                    weights[link] /= share
                shortfall, pieces, finer = weakest_partition(graph, weights)
                if shortfall * share > least_violation:
                    count, parts = pieces, finer
        levels[scenario] = count - 1
        for link in range(len(point) if count > 1 else 0):
            if works[scenario, link] and parts[tails[link]] != parts[heads[link]]:
                cuts[scenario, link] = True
                values[scenario] += point[link]
    return cuts, levels, values


@kernel
def reduce_cut(graph: Graph, works: Mask, weights: Floats, allowance: float, cut: Ints) -> tuple[Mask, Ints]:
    """Take links out of ``cut`` in order, leaving a minimal probabilistic p-cut for each p from p(C) down to 2.

    Returns the flags of each cut and its p - 1. As in Algorithm 1, each scenario's components are kept up to date.
    """
    outside = np.ones(len(graph.tails))
    for link in cut:
        outside[link] = 0.0
    parts, counts, kept_weights, scenarios = _split_scenarios(graph, works, weights, outside)
    cuts = np.zeros((graph.size, len(outside)), np.bool_)
    levels = np.empty(graph.size, np.int64)
    found = 0
    for pieces in range(graph.size, 1, -1):
        total = 0.0
        for at in range(len(counts)):
            total += kept_weights[at] * (counts[at] >= pieces)
        if total <= allowance:
            continue
        for link in cut:
            if outside[link]:
                continue
            tail, head, total = graph.tails[link], graph.heads[link], 0.0
            for at in range(len(counts)):
                joins = works[scenarios[at], link] and parts[at, tail] != parts[at, head]
                total += kept_weights[at] * (counts[at] - joins >= pieces)
            cuts[found, link] = total <= allowance
            if total > allowance:
                outside[link] = 1.0
                for at in range(len(counts)):
                    old, new = parts[at, tail], parts[at, head]
                    if works[scenarios[at], link] and old != new:
                        counts[at] -= 1
                        for node in range(graph.size):
                            parts[at, node] = new if parts[at, node] == old else parts[at, node]
        levels[found] = pieces - 1
        found += 1
    return cuts[:found], levels[:found]


@kernel
def _split_scenarios(graph: Graph, works: Mask, weights: Floats, built: Floats) -> tuple[Ints, Ints, Floats, Ints]:
    """The partition, the number of parts, the weight and the index of each scenario that falls apart."""
    parts, counts = np.empty((len(works), graph.size), np.int64), np.empty(len(works), np.int64)
    kept_weights = np.empty(len(works))
    scenarios = np.empty(len(works), np.int64)
    kept = 0
    working = np.empty(len(built))
    for scenario in range(len(works)):
        for link in range(len(built)):
            working[link] = built[link] * works[scenario, link]
        count, partition = components(graph, working, 0.5)
        if count > 1:
            for node in range(graph.size):
                parts[kept, node] = partition[node]
            counts[kept], kept_weights[kept], scenarios[kept] = count, weights[scenario], scenario
            kept += 1
    return parts[:kept], counts[:kept], kept_weights[:kept], scenarios[:kept]
