"""A cut for each scenario. ``shores[v]`` holds the scenarios in which node ``v`` is on the source's side."""

import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.residual import reaching_sink


@kernel
def minimum_cuts(
    graph: Graph, alive: Words, point: Floats, source: int, sink: int, scenarios: Ints, enough: Floats, shores: Words
) -> Floats:
    """The value of each scenario's maximum flow, up to ``enough``.

    Below that, the minimum cut next to the source goes into ``shores[0]``, and the sink's into ``shores[1]``.
    """
    values, capacities = np.empty(len(scenarios)), np.empty(len(point))
    for at, scenario in enumerate(scenarios):
        word, bit = scenario // 64, np.uint64(1) << np.uint64(scenario % 64)
        for link in range(len(point)):
            capacities[link] = point[link] if alive[link, word] & bit else 0.0
        values[at], flow, near_source = max_flow(graph, capacities, source, sink, enough[at])
        if values[at] < enough[at]:
            near_sink = reaching_sink(graph, capacities, flow, sink)
            for node in range(graph.size):
                first, last = shores[0, node, word], shores[1, node, word]
                shores[0, node, word] = first | bit if near_source[node] else first & ~bit
                shores[1, node, word] = last & ~bit if near_sink[node] else last | bit
    return values


@kernel
def cut_members(graph: Graph, alive: Words, shores: Words) -> Words:
    """For each link, the scenarios whose cut it is in."""
    members = np.empty_like(alive)
    for link in range(len(alive)):
        tail, head = graph.tails[link], graph.heads[link]
        for word in range(alive.shape[1]):
            differing = (shores[tail, word] ^ shores[head, word]) & alive[link, word]
            members[link, word] = differing & shores[tail, word] if graph.directed else differing
    return members
