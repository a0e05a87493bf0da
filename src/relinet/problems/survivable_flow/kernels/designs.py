"""Repairing and pruning designs that carry the demand in every scenario."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.instance import SUM_TOLERANCE
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph, build_graph, kept_lists
from relinet.kernels.jit import kernel
from relinet.kernels.paths import shortest_paths

_ENOUGH = 1 - SUM_TOLERANCE
_HAIR = 1e-9


@kernel
def _built(graph: Graph, design: Mask) -> Graph:
    """The graph with only the design's links in its lists, under the same numbers."""
    start, link, neighbour = kept_lists(graph.start, graph.link, graph.neighbour, design)
    in_start, in_link, in_neighbour = kept_lists(graph.in_start, graph.in_link, graph.in_neighbour, design)
    return Graph(
        graph.size, graph.directed, graph.tails, graph.heads, start, link, neighbour, in_start, in_link, in_neighbour
    )


@kernel
def repair(
    graph: Graph, steps: Graph, shares: Floats, prices: Floats, toll: float, source: int, sink: int, design: Mask
) -> bool:
    """Add cheap augmenting paths to the design until it is feasible; False if that fails.

    ``steps`` has each link ``i`` as the arc ``i``, and turned round as the arc ``i + m``. A link with room for
    only a k-th of the missing flow is charged k times its price, and k - 1 times the ``toll``.
    """
    count = len(design)
    lengths = np.empty(2 * count)
    built = _built(graph, design)
    for capacities in shares:
        while True:
            value, flow, _ = max_flow(built, capacities, source, sink, _ENOUGH)
            if value >= _ENOUGH:
                break
            missing = 1 - value
            for link in range(count):
                capacity = capacities[link]
                back = 0.0 if graph.directed else capacities[link]
                price = 0.0 if design[link] else prices[link] + _HAIR * toll
                for arc, room in ((link, capacity - flow[link]), (link + count, back + flow[link])):
                    narrow = missing / min(room, missing)
                    lengths[arc] = price * narrow + (narrow - 1) * toll if room > _HAIR else np.inf
            distance, entered_by = shortest_paths(steps, lengths, source, sink)
            if distance[sink] == np.inf:
                return False
            node, grown = sink, False
            while node != source:
                link = entered_by[node] % count
                grown, design[link] = grown or not design[link], True
                node = steps.tails[entered_by[node]]
            if not grown:
                return False
            built = _built(graph, design)
    return True


@kernel
def prune(graph: Graph, shares: Floats, source: int, sink: int, design: Mask, order: Ints) -> None:
    """Drop each link of a feasible design that it can do without. ``order`` lists them all."""
    built = build_graph(graph.size, graph.tails[order], graph.heads[order], graph.directed)
    capacities, flows = np.empty((len(shares), len(order))), np.ones((len(shares), len(order)))
    for scenario in range(len(shares)):
        for at, link in enumerate(order):
            capacities[scenario, at] = shares[scenario, link]
    tight = 0
    for at, link in enumerate(order):
        design[link] = False
        for scenario in range(len(shares)):
            capacities[scenario, at] = 0.0
        for turn in range(len(shares)):
            # The last flow that was found in a scenario still fits, unless it takes this link.
            scenario = (tight + turn) % len(shares)
            if flows[scenario, at]:
                value, flow, _ = max_flow(built, capacities[scenario], source, sink, _ENOUGH)
                if value < _ENOUGH:
                    design[link], tight = True, scenario
                    break
                for other in range(len(order)):
                    flows[scenario, other] = flow[other]
        for scenario in range(len(shares) * design[link]):
            capacities[scenario, at] = shares[scenario, link]
