"""Which further links would mend the events in which a design fails."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import lowest_bit
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.reach import spread


@kernel
def alive_in_events(links: int, starts: Ints, failed: Ints) -> Words:
    """Turn events into scenarios in which only their failed links are down."""
    alive = np.empty((links, (len(starts) + 62) // 64), np.uint64)
    for link in range(links):
        for word in range(alive.shape[1]):
            alive[link, word] = ~np.uint64(0)
    for scenario in range(len(starts) - 1):
        for at in range(starts[scenario], starts[scenario + 1]):
            alive[failed[at], scenario // 64] &= ~(np.uint64(1) << np.uint64(scenario % 64))
    return alive


@kernel
def weigh_exits(graph: Graph, reached: Words, weights: Floats) -> Floats:
    """For each link, the weight of the scenarios in which it leads out of the reached nodes."""
    exits = np.zeros(len(graph.tails))
    for link in range(len(exits)):
        for word in range(reached.shape[1]):
            at_tail, at_head = reached[graph.tails[link], word], reached[graph.heads[link], word]
            leaving = at_tail & ~at_head if graph.directed else at_tail ^ at_head
            while leaving:
                exits[link] += weights[64 * word + lowest_bit(leaving)]
                leaving &= leaving - np.uint64(1)
    return exits


@kernel
def saturate(
    graph: Graph, alive: Words, built: Mask, reached: Words, terminals: Ints, weights: Floats, links: Ints, most: float
) -> None:
    """Build each of ``links`` in turn, unless the scenarios that fail would then weigh no more than ``most``."""
    words = reached.shape[1]
    before = np.empty((graph.size, words), np.uint64)
    for link in links:
        built[link] = True
        tail = graph.tails[link]
        head = graph.heads[link]
        gained = np.uint64(0)
        for word in range(words):
            at_tail, at_head = reached[tail, word], reached[head, word]
            gained |= at_tail & ~at_head if graph.directed else at_tail ^ at_head
        if not gained:
            continue
        _copy(reached, before)
        spread(graph, alive, built, reached, tail)
        spread(graph, alive, built, reached, head)
        failing = 0.0
        for word in range(words):
            missed = np.uint64(0)
            for terminal in terminals:
                missed |= reached[terminals[0], word] & ~reached[terminal, word]
            while missed:
                failing += weights[64 * word + lowest_bit(missed)]
                missed &= missed - np.uint64(1)
        if failing <= most:
            built[link] = False
            _copy(before, reached)


@kernel
def _copy(source: Words, target: Words) -> None:
    for node in range(len(source)):
        for word in range(source.shape[1]):
            target[node, word] = source[node, word]
