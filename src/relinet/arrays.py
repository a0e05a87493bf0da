"""Names for the array types that cross module boundaries."""

from collections.abc import Collection
from itertools import accumulate, chain

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
Words = NDArray[np.uint64]
"""Sets of scenarios as bits: scenario ``k`` is bit ``k % 64`` of word ``k // 64`` along the last axis."""
Coefficients = NDArray[np.int8]
"""Dense inequalities with small whole coefficients."""


def flagged(indices: Ints, size: int) -> Mask:
    """A mask of this size that is set at these indices."""
    mask = np.zeros(size, dtype=np.bool_)
    mask[indices] = True
    return mask


def flattened(groups: Collection[Collection[int]]) -> tuple[Ints, Ints]:
    """Lists as kernels take them: group ``i`` is ``members[starts[i]:starts[i + 1]]``."""
    starts = np.fromiter(accumulate(map(len, groups), initial=0), np.int64)
    return starts, np.fromiter(chain.from_iterable(groups), np.int64)
