"""Shortest paths, by Dijkstra's algorithm on an indexed binary heap."""

from typing import cast

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph, reversed_graph
from relinet.kernels.jit import kernel

_EVERY_NODE = cast(int, np.int64(-1))
"""Given a literal -1, numba would compile the callee a second time."""


@kernel
def shortest_paths(graph: Graph, lengths: Floats, source: int, target: int) -> tuple[Floats, Ints]:
    """The distance to each node and the link by which it is entered (-1 if none), in O(m log n).

    A link of infinite length is absent. The search ends at ``target``; pass -1 to reach every node.
    """
    distance = np.full(graph.size, np.inf)
    entered_by = np.full(graph.size, -1, np.int64)
    heap = np.empty(graph.size, np.int64)
    place = np.full(graph.size, -1, np.int64)
    distance[source], heap[0], size = 0.0, source, 1
    while size and heap[0] != target:
        node = heap[0]
        size -= 1
        last, at = heap[size], 0
        while 2 * at + 1 < size:
            child = 2 * at + 1
            if child + 1 < size and distance[heap[child + 1]] < distance[heap[child]]:
                child += 1
            if distance[heap[child]] >= distance[last]:
                break
            heap[at], place[heap[child]], at = heap[child], at, child
        heap[at], place[last] = last, at
        for slot in range(graph.start[node], graph.start[node + 1]):
            other, length = graph.neighbour[slot], distance[node] + lengths[graph.link[slot]]
            if length < distance[other]:
                distance[other], entered_by[other] = length, graph.link[slot]
                at = place[other]
                if at < 0:
                    at, size = size, size + 1
                while at and distance[heap[(at - 1) // 2]] > length:
                    parent = (at - 1) // 2
                    heap[at], place[heap[parent]], at = heap[parent], at, parent
                heap[at], place[other] = other, at
    return distance, entered_by


@kernel
def distances_to(graph: Graph, lengths: Floats, target: int) -> Floats:
    """The distance from each node to ``target``."""
    return shortest_paths(reversed_graph(graph), lengths, target, _EVERY_NODE)[0]


@kernel
def trace_path(graph: Graph, entered_by: Ints, target: int) -> Ints:
    """The links of the path that :func:`shortest_paths` found to ``target``, last link first."""
    links = np.empty(graph.size, np.int64)
    node, count = target, 0
    while entered_by[node] >= 0:
        link = entered_by[node]
        links[count] = link
        node, count = graph.tails[link] + graph.heads[link] - node, count + 1
    return links[:count]


@kernel
def approaches(graph: Graph, lengths: Floats, source: int, sink: int) -> Floats:
    """For each link, a lower bound on the rest of a simple path from source to sink that takes it.

    That is the distance to its one end plus that from its other. A minimal design between two terminals has such a
    path through each of its links, since a link on none connects them in no state of the others.
    """
    before = shortest_paths(graph, lengths, source, _EVERY_NODE)[0]
    after = distances_to(graph, lengths, sink)
    before[sink] = after[source] = np.inf
    around = np.empty(len(lengths))
    for link in range(len(lengths)):
        tail, head = graph.tails[link], graph.heads[link]
        turned = np.inf if graph.directed else before[head] + after[tail]
        around[link] = np.inf if tail == head else min(before[tail] + after[head], turned)
    return around
