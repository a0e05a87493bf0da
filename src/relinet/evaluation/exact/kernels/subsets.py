"""Buzacott's recursion over the sets of nodes that the root may reach, for small, dense graphs."""

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.bits import lowest_bit
from relinet.kernels.jit import kernel


@kernel
def weigh_reached_sets(
    blocked: Floats, failures: Floats, survivals: Floats, stuck: Floats, chances: Floats, first: int, end: int
) -> None:
    """Set ``chances[s]``, for ``first <= s < end``, to the probability that the root reaches exactly the set ``s``.

    Sets are masks of the other nodes, and all smaller ones have been done. ``blocked[u, v]`` is the probability
    that no link from ``u`` to ``v`` works, with the root last. ``failures`` and ``survivals`` are the other nodes' own.
    ``stuck[s]`` starts at zero and gathers the probability that the root misses a node of ``s`` within ``s``.
    All sets together take O(3ⁿ).
    """
    size = len(blocked) - 1
    products = np.empty(len(stuck))
    supersets = np.empty(len(stuck), np.int64)
    for reached in range(first, end):
        products[0], supersets[0], count = max(1 - stuck[reached], 0.0), reached, 1
        for outside in range(size):
            if reached >> outside & 1:
                continue
            shut, left = blocked[size, outside], reached
            while left:
                shut *= blocked[lowest_bit(np.uint64(left)), outside]
                left &= left - 1
            shut = failures[outside] + survivals[outside] * shut
            for at in range(count):
                products[count + at], supersets[count + at] = products[at] * shut, supersets[at] | 1 << outside
                stuck[supersets[count + at]] += products[count + at]
            count *= 2
        chances[reached] = products[count - 1]
