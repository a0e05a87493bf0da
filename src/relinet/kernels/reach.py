"""Reachability in one graph, and in all scenarios at once."""

import numpy as np

from relinet.arrays import Ints, Mask, Words
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel


@kernel
def reachable(graph: Graph, built: Mask, source: int) -> Mask:
    """Flag the nodes that ``source`` reaches over the built links, in O(m)."""
    seen = np.zeros(graph.size, np.bool_)
    stack = np.empty(graph.size, np.int64)
    seen[source], stack[0], height = True, source, 1
    while height:
        height -= 1
        node = stack[height]
        for slot in range(graph.start[node], graph.start[node + 1]):
            other = graph.neighbour[slot]
            if built[graph.link[slot]] and not seen[other]:
                seen[other], stack[height] = True, other
                height += 1
    return seen


@kernel
def spread(graph: Graph, alive: Words, built: Mask, reached: Words, changed: int) -> None:
    """Pass the scenarios of ``reached[changed]`` on over the built links until no node gains one."""
    queue = np.empty(graph.size, np.int64)
    waiting = np.zeros(graph.size, np.bool_)
    queue[0], front, length = changed, 0, 1
    while length:
        node = queue[front]
        front = front + 1 if front + 1 < graph.size else 0
        length -= 1
        waiting[node] = False
        for slot in range(graph.start[node], graph.start[node + 1]):
            link, other = graph.link[slot], graph.neighbour[slot]
            if not built[link]:
                continue
            gained = np.uint64(0)
            for word in range(reached.shape[1]):
                new = reached[node, word] & alive[link, word] & ~reached[other, word]
                reached[other, word] |= new
                gained |= new
            if gained and not waiting[other]:
                waiting[other] = True
                queue[(front + length) % graph.size] = other
                length += 1


@kernel
def reach_sets(graph: Graph, alive: Words, built: Mask, source: int, scenarios: Words) -> Words:
    """For each node, those of ``scenarios`` in which ``source`` reaches it over built links that work."""
    reached = np.zeros((graph.size, len(scenarios)), np.uint64)
    for word in range(len(scenarios)):
        reached[source, word] = scenarios[word]
    spread(graph, alive, built, reached, source)
    return reached


@kernel
def connected_scenarios(graph: Graph, alive: Words, built: Mask, terminals: Ints, scenarios: Words) -> Words:
    """Those of ``scenarios`` in which the first terminal reaches every other."""
    reached = reach_sets(graph, alive, built, terminals[0], scenarios)
    connected = scenarios.copy()
    for terminal in terminals:
        for word in range(len(connected)):
            connected[word] &= reached[terminal, word]
    return connected
