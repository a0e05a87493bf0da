"""Cuts between the first terminal and the others."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel


@kernel
def thin_cuts(inward: Graph, capacities: Floats, terminals: Ints, enough: float) -> Mask:
    """Node sets that hold a terminal but not the first, and that less than ``enough`` can enter.

    ``inward`` is the reversed graph. Each set is the smallest for a terminal that no earlier set holds.
    """
    sides, count = np.empty((len(terminals), inward.size), np.bool_), 0
    covered = np.zeros(inward.size, np.bool_)
    for terminal in terminals[1:]:
        if covered[terminal]:
            continue
        value, _, side = max_flow(inward, capacities, terminal, terminals[0], enough)
        if value < enough:
            for node in range(inward.size):
                sides[count, node] = side[node]
                covered[node] |= side[node]
            count += 1
    return sides[:count]
