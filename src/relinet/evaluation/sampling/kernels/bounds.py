"""The sums behind the bounds on an unreliability."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_MAX_STEPS = 100_000_000


@kernel
def de_caen_bound(failures: Floats, starts: Ints, members: Ints) -> float:
    """The sum over the cuts of each one's probability, divided by how many are expected to fail with it."""
    given, bound = failures.copy(), 0.0
    for cut in range(len(starts) - 1):
        probability, expected = 1.0, 0.0
        for component in members[starts[cut] : starts[cut + 1]]:
            probability *= failures[component]
            given[component] = 1.0
        for other in range(len(starts) - 1):
            chance = 1.0
            for at in range(starts[other], starts[other + 1]):
                chance *= given[members[at]]
            expected += chance
        bound += probability / expected
        for component in members[starts[cut] : starts[cut + 1]]:
            given[component] = failures[component]
    return bound


@kernel
def disjoint_paths_bound(graph: Graph, failures: Floats, starts: Ints, parts: Ints, waypoints: Ints) -> float:
    """The sum over the waypoints of the probability that some independent paths to it from earlier ones all fail.

    Link ``i`` needs the components ``parts[starts[i]:starts[i + 1]]``. Paths are taken greedily, the shortest first.
    """
    earlier, seen = np.zeros(graph.size, np.int64), np.zeros(graph.size, np.int64)
    queue, left_by = np.empty(graph.size, np.int64), np.empty(graph.size, np.int64)
    used = np.zeros(len(failures), np.int64)
    bound, search, steps = 0.0, 0, 0
    for turn in range(1, len(waypoints)):
        earlier[waypoints[turn - 1]] = 1
        target, all_fail = waypoints[turn], 1.0
        while all_fail > 0 and steps < _MAX_STEPS:
            search += 1
            queue[0], seen[target], front, back = target, search, 0, 1
            while front < back and not earlier[queue[front]]:
                for slot in range(graph.in_start[queue[front]], graph.in_start[queue[front] + 1]):
                    link, node = graph.in_link[slot], graph.in_neighbour[slot]
                    free = seen[node] != search
                    for at in range(starts[link], starts[link + 1]):
                        free &= used[parts[at]] != turn
                    steps += 1
                    if free:
                        queue[back], seen[node], left_by[node] = node, search, link
                        back += 1
                front += 1
            if front == back:
                break
            node, fails = queue[front], 0.0
            while node != target:
                link = left_by[node]
                for part in parts[starts[link] : starts[link + 1]]:
                    if used[part] != turn and failures[part] > 0:
                        fails += (1 - fails) * failures[part]
                        used[part] = turn
                node = graph.tails[link] + graph.heads[link] - node
            all_fail *= fails
        bound += all_fail
    return bound
