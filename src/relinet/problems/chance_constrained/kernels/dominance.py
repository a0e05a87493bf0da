"""Comparing scenarios by the links that work in them."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import weigh_bits
from relinet.kernels.jit import kernel


@kernel
def dominate_enough(alive: Words, weights: Floats, allowance: float, candidates: Ints, among: Words) -> Mask:
    """Flag each candidate that dominates scenarios of ``among`` that outweigh the allowance.

    A scenario dominates those in which all of its own failed links fail too.
    """
    flags = np.zeros(len(candidates), np.bool_)
    dominated = np.empty(len(among), np.uint64)
    for at, scenario in enumerate(candidates):
        for word in range(len(among)):
            dominated[word] = among[word]
        bit = np.uint64(1) << np.uint64(scenario % 64)
        for link in range(len(alive)):
            if not alive[link, scenario // 64] & bit:
                for word in range(len(among)):
                    dominated[word] &= ~alive[link, word]
        flags[at] = weigh_bits(dominated, weights) > allowance
    return flags
