"""Cuts between the first terminal and the others."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine

_MAX_CUTS = 2000
_SATURATED = 1e-12
"""A link with no more room than this is full. Capacities are LP values."""


@kernel
def violated_cuts(inward: Graph, capacities: Floats, terminals: Ints, enough: float) -> Mask:
    """Node sets that hold a terminal but not the first, and that less than ``enough`` can enter.

    ``inward`` is the reversed graph. Each set is the smallest for a terminal that no earlier set holds.
    A terminal with enough flow lies outside all such sets, so it becomes a further sink, and most augmenting paths
    are short.
    """
    shores = np.empty((min(len(terminals), _MAX_CUTS), inward.size), np.bool_)
    count = 0
    covered, is_sink = np.zeros(inward.size, np.bool_), np.zeros(inward.size, np.bool_)
    flow, used = np.zeros(len(capacities)), np.zeros(len(capacities), np.bool_)
    touched, queue = np.empty(len(capacities), np.int64), np.empty(inward.size, np.int64)
    entered_by = np.full(inward.size, -1, np.int64)
    is_sink[terminals[0]] = True
    for terminal in terminals[1:]:
        if covered[terminal] or count == len(shores):
            continue
        missing, changes = enough, 0
        while missing > 0:
            reached = _search(inward, capacities, flow, is_sink, terminal, queue, entered_by)
            last = queue[reached - 1]
            if is_sink[last]:
                amount, node = missing, last
                while node != terminal:
                    link = entered_by[node]
                    node = inward.tails[link] + inward.heads[link] - node
                    amount = min(amount, _room(inward, capacities, flow, node, link))
                missing, node = missing - amount, last
                while node != terminal:
                    link = entered_by[node]
                    flow[link] += amount if inward.heads[link] == node else -amount
                    node = inward.tails[link] + inward.heads[link] - node
                    if not used[link]:
                        used[link], touched[changes] = True, link
                        changes += 1
            else:
                for node in range(inward.size):
                    shores[count, node] = entered_by[node] >= 0
                    covered[node] |= shores[count, node]
                count, missing = count + 1, -1.0
            for at in range(reached):
                entered_by[queue[at]] = -1
        is_sink[terminal] = missing == 0
        for at in range(changes):
            flow[touched[at]], used[touched[at]] = 0.0, False
    return shores[:count]


@subroutine
def _room(graph: Graph, capacities: Floats, flow: Floats, node: int, link: int) -> float:
    if graph.tails[link] == node:
        return float(capacities[link] - flow[link])
    return float(flow[link] if graph.directed else capacities[link] + flow[link])


@subroutine
def _search(
    graph: Graph, capacities: Floats, flow: Floats, is_sink: Mask, source: int, queue: Ints, entered_by: Ints
) -> int:
    """List the nodes that the residual graph reaches, breadth first and up to the first sink, and count them."""
    queue[0], entered_by[source], front, back = source, len(flow), 0, 1
    while front < back:
        node, front = queue[front], front + 1
        leaving = graph.start[node + 1] - graph.start[node]
        for at in range(leaving + graph.directed * (graph.in_start[node + 1] - graph.in_start[node])):
            link = (
                graph.link[graph.start[node] + at]
                if at < leaving
                else graph.in_link[graph.in_start[node] + at - leaving]
            )
            other = graph.tails[link] + graph.heads[link] - node
            if entered_by[other] < 0 and _room(graph, capacities, flow, node, link) > _SATURATED:
                queue[back], entered_by[other], back = other, link, back + 1
                if is_sink[other]:
                    return back
    return back
