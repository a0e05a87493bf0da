"""Maximum flows and minimum cuts, by Dinic's algorithm."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_SATURATED = 1e-12
"""A link with less than this share of its capacity left is full."""


@kernel
def max_flow(graph: Graph, capacities: Floats, source: int, sink: int, enough: float) -> tuple[float, Floats, Mask]:
    """Push flow from ``source`` to ``sink`` until there is ``enough`` or no more fits, in O(n²m).

    Returns the value, the flow on each link from its tail to its head, and the nodes that the residual graph
    still reaches. If the value is below ``enough``, those are the smallest source side of a minimum cut.
    Capacities are finite. The largest source side is the complement of that of the reverse graph.
    """
    flow = np.zeros(len(capacities))
    level = np.empty(graph.size, np.int64)
    queue = np.empty(graph.size, np.int64)
    cursor = np.empty(graph.size, np.int64)
    path = np.empty(graph.size, np.int64)
    tails, heads, start, in_start = graph.tails, graph.heads, graph.start, graph.in_start
    out_link, in_link, directed = graph.link, graph.in_link, graph.directed

    # A node's residual steps are its out-slots and then, in a directed graph, its in-slots backwards.
    def degree(node: int) -> int:
        backward = in_start[node + 1] - in_start[node] if directed else 0
        return int(start[node + 1] - start[node] + backward)

    def step(node: int, at: int) -> int:
        forward = start[node + 1] - start[node]
        return int(out_link[start[node] + at] if at < forward else in_link[in_start[node] + at - forward])

    def room(node: int, link: int) -> float:
        if tails[link] == node:
            return float(capacities[link] - flow[link])
        return float(flow[link] if directed else capacities[link] + flow[link])

    def is_open(node: int, link: int) -> bool:
        return bool(room(node, link) > _SATURATED * min(capacities[link], enough))

    value = 0.0
    while True:
        level[:] = -1
        level[source], queue[0], front, back = 0, source, 0, 1
        while front < back and level[sink] < 0:
            node = queue[front]
            front += 1
            for at in range(degree(node)):
                link = step(node, at)
                other = tails[link] + heads[link] - node
                if level[other] < 0 and is_open(node, link):
                    level[other], queue[back] = level[node] + 1, other
                    back += 1
        if level[sink] < 0:
            return value, flow, level >= 0
        cursor[:] = 0
        node, depth = source, 0
        while depth >= 0:
            if node == sink:
                amount = enough - value
                for at in range(depth):
                    amount = min(amount, room(queue[at], path[at]))
                for at in range(depth):
                    flow[path[at]] += amount if tails[path[at]] == queue[at] else -amount
                if amount >= enough - value:
                    return enough, flow, level >= 0
                value += amount
                node, depth = source, 0
            elif cursor[node] == degree(node):
                depth -= 1
                node = queue[max(depth, 0)]
                cursor[node] += 1
            else:
                link = step(node, cursor[node])
                other = tails[link] + heads[link] - node
                if level[other] == level[node] + 1 and is_open(node, link):
                    queue[depth], path[depth] = node, link
                    node, depth = other, depth + 1
                else:
                    cursor[node] += 1


def leaving_links(graph: Graph, side: Mask) -> Ints:
    """The links by which one can leave a set of nodes."""
    at_tail, at_head = side[graph.tails], side[graph.heads]
    return np.flatnonzero(at_tail & ~at_head if graph.directed else at_tail != at_head)
