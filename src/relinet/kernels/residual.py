"""The other extreme minimum cut of a maximum flow: the one next to the sink."""

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_SATURATED = 1e-9
"""A link with less than this share of its capacity left is full."""


@kernel
def reaching_sink(graph: Graph, capacities: Floats, flow: Floats, sink: int) -> Mask:
    """Flag the nodes that reach ``sink`` in the residual graph, in O(m).

    If ``flow`` is a maximum flow, they are the smallest sink side of a minimum cut.
    """
    seen, stack = np.zeros(graph.size, np.bool_), np.empty(graph.size, np.int64)
    seen[sink], stack[0], height = True, sink, 1
    while height:
        height -= 1
        node = stack[height]
        for slot in range(graph.in_start[node], graph.in_start[node + 1]):
            link, other = graph.in_link[slot], graph.in_neighbour[slot]
            inward = flow[link] if graph.heads[link] == node else -flow[link]
            if not seen[other] and capacities[link] - inward > _SATURATED * capacities[link]:
                seen[other], stack[height] = True, other
                height += 1
        for slot in range(graph.start[node], graph.start[node + 1] if graph.directed else 0):
            link, other = graph.link[slot], graph.neighbour[slot]
            if not seen[other] and flow[link] > _SATURATED * capacities[link]:
                seen[other], stack[height] = True, other
                height += 1
    return seen
