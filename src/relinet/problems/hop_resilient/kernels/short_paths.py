"""Cheapest paths with a hop limit, by Bellman and Ford's algorithm."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.problems.hop_resilient.kernels.distances import hop_distances


@kernel
def cheapest_short_path(graph: Graph, prices: Floats, source: int, sink: int, hops: int) -> Ints:
    """The links of the cheapest path of at most ``hops``, last link first; empty if there is none. O(m·hops).

    A link of infinite price is absent.
    """
    ahead = hop_distances(graph.in_start, graph.in_link, graph.in_neighbour, np.ones(len(prices)), sink, hops)
    best, latest = np.full(graph.size, np.inf), np.full(graph.size, -1, np.int64)
    # A label is a path that was the cheapest to its node for its length: the node, the label before, and the link.
    labels, paid = np.empty((4 * graph.size, 3), np.int64), np.empty(4 * graph.size)
    labels[0, 0], paid[0], best[source] = source, 0.0, 0.0
    first, count = 0, 1
    for length in range(hops):
        if count + graph.size > len(paid):
            labels, paid = np.concatenate((labels, labels)), np.concatenate((paid, paid))
        end = count
        for label in range(first, end):
            node = labels[label, 0]
            for slot in range(graph.start[node], graph.start[node + 1]):
                link, other = graph.link[slot], graph.neighbour[slot]
                price = paid[label] + prices[link]
                if price < best[other] and price < best[sink] and length + ahead[other] < hops:
                    if latest[other] < end:
                        latest[other] = count
                        count += 1
                    at = latest[other]
                    labels[at, 0], labels[at, 1], labels[at, 2] = other, label, link
                    best[other] = paid[at] = price
        first = end
    path = np.empty(hops, np.int64)
    size = 0
    label = latest[sink]
    while label > 0:
        path[size], label = labels[label, 2], labels[label, 1]
        size += 1
    return path[:size]


@kernel
def short_detours(graph: Graph, needs: Ints, lengths: Floats) -> Floats:
    """For each link, the least length of the rest of a short walk over it, for any of the needs. O(m·hops) for each."""
    detours = np.full(len(lengths), np.inf)
    for need in range(len(needs)):
        source, sink, hops = needs[need, 0], needs[need, 1], needs[need, 2]
        behind, ahead = np.full((hops, graph.size), np.inf), np.full((hops, graph.size), np.inf)
        behind[0, source] = ahead[0, sink] = 0.0
        _relax_by_hops(graph.in_start, graph.in_link, graph.in_neighbour, lengths, ahead)
        for taken in range(hops):
            for node in range(graph.size):
                for slot in range(graph.start[node], graph.start[node + (behind[taken, node] < np.inf)]):
                    link, other = graph.link[slot], graph.neighbour[slot]
                    rest = behind[taken, node] + ahead[hops - taken - 1, other]
                    detours[link] = min(detours[link], rest)
                    if rest < np.inf and taken + 1 < hops:
                        behind[taken + 1, other] = min(behind[taken + 1, other], behind[taken, node] + lengths[link])
    return detours


@subroutine
def _relax_by_hops(start: Ints, link: Ints, neighbour: Ints, lengths: Floats, distances: Floats) -> None:
    """Fill in row h with the distances over at most h links, from those in row 0."""
    for hops in range(1, len(distances)):
        before, after = distances[hops - 1], distances[hops]
        for node in range(len(after)):
            after[node] = before[node]
        for node in range(len(after)):
            if before[node] < (distances[hops - 2, node] if hops > 1 else np.inf):
                for slot in range(start[node], start[node + 1]):
                    after[neighbour[slot]] = min(after[neighbour[slot]], before[node] + lengths[link[slot]])
