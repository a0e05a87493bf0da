"""Which links lie on a short path between two terminals."""

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.graph import Graph
from relinet.kernels.paths import shortest_paths


def detours(graph: Graph, lengths: Floats, source: int, sink: int) -> Floats:
    """For each link, a lower bound on the length of a simple path from source to sink that takes it.

    A minimal design has such a path through each of its links.
    """
    tails, heads = graph.tails, graph.heads
    before = shortest_paths(graph, lengths, source, -1)[0]
    after = shortest_paths(graph.reverse(), lengths, sink, -1)[0]
    before[sink] = after[source] = np.inf
    around = before[tails] + after[heads]
    if not graph.directed:
        around = np.minimum(around, before[heads] + after[tails])
    return np.where(tails == heads, np.inf, around + lengths)
