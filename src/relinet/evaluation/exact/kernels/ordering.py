"""Orders of the nodes that keep the frontier narrow: the placed nodes that have a neighbour still to place."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_GROWTH = 3.0
"""Roughly the factor by which one more node on the frontier multiplies the states."""

_SHOCK_GROWTH, _NODE_GROWTH, _MAX_GROWTH = 1.9, 1.35, 1e7
"""The same for an open shock, which at most doubles them, for that of a node, and for all shocks together."""

_MAX_SCANS = 10**9
"""Keeps a call short around a node with very many neighbours."""


@kernel
def greedy_order(graph: Graph, first: int, noise: Floats, to_beat: float) -> tuple[float, int, Ints, Floats]:
    """Order a connected, simple, undirected graph by always placing the node that widens the frontier least.

    Ties go to the node with the fewest unplaced neighbours, then to the one that has waited longest, and
    ``noise`` is added to each node's score. Returns an estimate of the work, the widest frontier, each
    node's position, and the work at each position. The estimate is infinite if it would exceed ``to_beat``.
    """
    start, neighbour = graph.start, graph.neighbour
    position = np.empty(graph.size, np.int64)
    unplaced = np.empty(graph.size, np.int64)
    releases = np.empty(graph.size, np.int64)
    waiting = np.empty(graph.size, np.int64)
    works = np.empty(graph.size)
    for node in range(graph.size):
        position[node], unplaced[node], releases[node] = -1, start[node + 1] - start[node], 0
    waiting[0], count, width, widest, work = first, 1, 0, 0, 0.0
    for turn in range(graph.size):
        chosen, least = 0, np.inf
        for at in range(count):
            node = waiting[at]
            score = (unplaced[node] > 0) - releases[node] + unplaced[node] / 8 + noise[node]
            if score < least:
                chosen, least = at, score
        node = waiting[chosen]
        count -= 1
        for at in range(chosen, count):
            waiting[at] = waiting[at + 1]
        position[node] = turn
        widest = max(widest, width + 1)
        works[turn] = (start[node + 1] - start[node] - unplaced[node]) * _GROWTH**width
        work += works[turn]
        if work > to_beat or count * graph.size > _MAX_SCANS:
            return np.inf, widest, position, works
        width += (unplaced[node] > 0) - releases[node]
        for slot in range(start[node], start[node + 1] + 1):
            other = node if slot == start[node + 1] else neighbour[slot]
            if other != node:
                if position[other] < 0 and unplaced[other] == start[other + 1] - start[other]:
                    waiting[count] = other
                    count += 1
                unplaced[other] -= 1
            if position[other] >= 0 and unplaced[other] == 1:
                # Placing its last neighbour will release it from the frontier.
                for last in range(start[other], start[other + 1]):
                    releases[neighbour[last]] += position[neighbour[last]] < 0
    return work, widest, position, works


@kernel
def work_with_shocks(
    works: Floats, position: Ints, tails: Ints, heads: Ints, starts: Ints, members: Ints, centres: Ints
) -> float:
    """The work of an order if each shock multiplies the states from its first link to its last.

    That of a node ends with its last neighbour but one.
    """
    change = np.zeros(len(works) + 1)
    for shock in range(len(centres)):
        first, last, last_but_one = len(works), 0, 0
        for link in members[starts[shock] : starts[shock + 1]]:
            turn = max(position[tails[link]], position[heads[link]])
            first, last, last_but_one = min(first, turn), max(last, turn), max(last_but_one, min(last, turn))
        growth = np.log(_SHOCK_GROWTH if centres[shock] < 0 else _NODE_GROWTH)
        change[first] += growth
        change[max(first, last if centres[shock] < 0 else last_but_one) + 1] -= growth
    work = growth = 0.0
    for turn in range(len(works)):
        growth += change[turn]
        work += works[turn] * np.exp(min(growth, np.log(_MAX_GROWTH)))
    return work
