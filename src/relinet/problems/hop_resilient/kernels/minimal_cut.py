"""Minimal length-bounded cuts, by adding links for as long as no short path appears."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.problems.hop_resilient.kernels.distances import end_distances


@kernel
def minimal_cut(graph: Graph, present: Floats, candidates: Ints, source: int, sink: int, hops: int) -> Ints:
    """Add each candidate in turn unless it completes a short path, and return those that would. O(m·hops).

    The links with a positive entry in ``present`` hold no short path at the start, and it is updated.
    """
    behind, ahead = end_distances(graph, present, source, sink, hops)
    queue = np.empty(graph.size, np.int64)
    tails, heads, directed = graph.tails, graph.heads, graph.directed

    def shorten(start: Ints, link: Ints, neighbour: Ints, distance: Ints, near: int, far: int) -> None:
        if distance[near] + 1 >= distance[far]:
            return
        distance[far], queue[0], front, back = distance[near] + 1, far, 0, 1
        while front < back:
            node = queue[front]
            front += 1
            for slot in range(start[node], start[node + 1]):
                other = neighbour[slot]
                if distance[node] + 1 < distance[other] and present[link[slot]] > 0:
                    distance[other], queue[back] = distance[node] + 1, other
                    back += 1

    cut, size = np.empty(len(candidates), np.int64), 0
    for link in candidates:
        if present[link] > 0:
            continue
        tail, head = tails[link], heads[link]
        if behind[tail] + ahead[head] < hops or (not directed and behind[head] + ahead[tail] < hops):
            cut[size] = link
            size += 1
            continue
        present[link] = 1.0
        for _ in range(1 if directed else 2):
            shorten(graph.start, graph.link, graph.neighbour, behind, tail, head)
            shorten(graph.in_start, graph.in_link, graph.in_neighbour, ahead, head, tail)
            tail, head = head, tail
    return cut[:size]
