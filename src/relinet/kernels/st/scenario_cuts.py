"""A cut for each scenario. ``sides[v]`` holds the scenarios in which node ``v`` is on the source's side."""

import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.kernels.bits import lowest_bit
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel


@kernel
def minimum_cuts(
    graph: Graph, alive: Words, point: Floats, source: int, sink: int, scenarios: Ints, enough: Floats, sides: Words
) -> Floats:
    """The value of each scenario's maximum flow, up to ``enough``. Below that, its minimum cut goes into ``sides``."""
    values, capacities = np.empty(len(scenarios)), np.empty(len(point))
    for at, scenario in enumerate(scenarios):
        word, bit = scenario // 64, np.uint64(1) << np.uint64(scenario % 64)
        for link in range(len(point)):
            capacities[link] = point[link] if alive[link, word] & bit else 0.0
        values[at], _, side = max_flow(graph, capacities, source, sink, enough[at])
        for node in range(graph.size):
            sides[node, word] = sides[node, word] | bit if side[node] else sides[node, word] & ~bit
    return values


@kernel
def cut_members(graph: Graph, alive: Words, sides: Words) -> Words:
    """For each link, the scenarios whose cut it is in."""
    members = np.empty_like(alive)
    for link in range(len(alive)):
        tail, head = graph.tails[link], graph.heads[link]
        for word in range(alive.shape[1]):
            differing = (sides[tail, word] ^ sides[head, word]) & alive[link, word]
            members[link, word] = differing & sides[tail, word] if graph.directed else differing
    return members


@kernel
def _count_members(members: Words, links: Ints, among: Words) -> Floats:
    counts = np.zeros(64 * len(among))
    for link in links:
        for word in range(len(among)):
            scenarios = members[link, word] & among[word]
            while scenarios:
                counts[64 * word + lowest_bit(scenarios)] += 1
                scenarios &= scenarios - np.uint64(1)
    return counts


@kernel
def deep_and_diverse(members: Words, violated: Words, violations: Floats, parallelism: float, most: int) -> Ints:
    """The scenarios whose rows ``x(cut) - z >= 0`` cut selection takes, without building the thousands of others."""
    candidates, links = violated.copy(), np.arange(len(members))
    sizes = _count_members(members, links, candidates)
    taken = np.empty(most, np.int64)
    for count in range(most):
        best, depth = -1, 0.0
        for scenario in range(len(violations)):
            is_open = candidates[scenario // 64] >> np.uint64(scenario % 64) & np.uint64(1)
            if is_open and violations[scenario] > depth * (sizes[scenario] + 1):
                best, depth = scenario, violations[scenario] / (sizes[scenario] + 1)
        if best < 0:
            return taken[:count]
        taken[count], size = best, 0
        for link in range(len(members)):
            if members[link, best // 64] >> np.uint64(best % 64) & np.uint64(1):
                links[size] = link
                size += 1
        shared = _count_members(members, links[:size], candidates)
        for scenario in range(len(violations)):
            if scenario == best or shared[scenario] ** 2 >= parallelism**2 * (size + 1) * (sizes[scenario] + 1):
                candidates[scenario // 64] &= ~(np.uint64(1) << np.uint64(scenario % 64))
    return taken
