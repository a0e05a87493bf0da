"""Turning each link's scenarios into each scenario's links, and back."""

import numpy as np

from relinet.arrays import Words
from relinet.kernels.bits import lowest_bit
from relinet.kernels.jit import kernel


@kernel
def transpose_bits(matrix: Words, columns: int) -> Words:
    """Transpose a bit matrix of so many columns, in time linear in its words and its set bits."""
    transposed = np.zeros((columns, (len(matrix) + 63) // 64), np.uint64)
    for word in range(matrix.shape[1]):
        for row in range(len(matrix)):
            bits = matrix[row, word]
            while bits:
                transposed[64 * word + lowest_bit(bits), row // 64] |= np.uint64(1) << np.uint64(row % 64)
                bits &= bits - np.uint64(1)
    return transposed
