"""Cheapest paths with a hop limit, by Bellman and Ford's algorithm."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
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
