"""Which links a better design can still use."""

import math

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.paths import shortest_paths
from relinet.kernels.st.pair import Pair


def detours(pair: Pair, lengths: Floats) -> Floats:
    """For each link, a lower bound on the length of a simple path from source to sink that takes it.

    A minimal design has such a path through each of its links.
    """
    graph, tails, heads = pair.graph, pair.graph.tails, pair.graph.heads
    before = shortest_paths(graph, lengths, pair.source, -1)[0]
    after = shortest_paths(graph.reverse(), lengths, pair.sink, -1)[0]
    before[pair.sink] = after[pair.source] = np.inf
    around = before[tails] + after[heads]
    if not graph.directed:
        around = np.minimum(around, before[heads] + after[tails])
    return np.where(tails == heads, np.inf, around + lengths)


def cost_step(costs: Floats) -> float:
    """The largest short decimal that divides all costs, and so parts the costs of any two designs; else 0."""
    for digits in range(10):
        scaled = costs * 10.0**digits
        whole = np.rint(scaled)
        if whole.max(initial=0) > 2**53:
            break
        if np.allclose(scaled, whole, rtol=1e-15, atol=0):
            return math.gcd(*whole.astype(np.int64).tolist()) / 10.0**digits
    return 0.0
