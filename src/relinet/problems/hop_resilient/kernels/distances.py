"""Distances counted in links. A path is *short* if it has at most ``hops`` of them."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel


@kernel
def hop_distances(start: Ints, link: Ints, neighbour: Ints, weights: Floats, origin: int, hops: int) -> Ints:
    """The distances from ``origin`` over the links of positive weight, capped at ``hops + 1``, in O(m).

    The first three arguments are a graph's lists: its ``in_`` lists give the distances to ``origin``.
    """
    size = len(start) - 1
    distance = np.full(size, hops + 1, np.int64)
    queue = np.empty(size, np.int64)
    distance[origin], queue[0], front, back = 0, origin, 0, 1
    while front < back and distance[queue[front]] < hops:
        node = queue[front]
        front += 1
        for slot in range(start[node], start[node + 1]):
            other = neighbour[slot]
            if weights[link[slot]] > 0 and distance[other] > hops:
                distance[other], queue[back] = distance[node] + 1, other
                back += 1
    return distance


@kernel
def end_distances(graph: Graph, weights: Floats, source: int, sink: int, hops: int) -> tuple[Ints, Ints]:
    """Each node's distance from the source and to the sink over the links of positive weight."""
    behind = hop_distances(graph.start, graph.link, graph.neighbour, weights, source, hops)
    return behind, hop_distances(graph.in_start, graph.in_link, graph.in_neighbour, weights, sink, hops)


@kernel
def short_steps(graph: Graph, weights: Floats, source: int, sink: int, hops: int) -> tuple[Mask, Mask]:
    """Flag the links of positive weight that a short walk can take forwards, and those it can take backwards."""
    behind, ahead = end_distances(graph, weights, source, sink, hops)
    steps = np.zeros((2, len(weights)), np.bool_)
    for link in range(len(weights)):
        tail, head = graph.tails[link], graph.heads[link]
        for way in range(0 if weights[link] <= 0 or tail == head else 1 if graph.directed else 2):
            steps[way, link] = behind[tail] + ahead[head] < hops and tail != sink and head != source
            tail, head = head, tail
    return steps[0], steps[1]
