"""Counting and weighing sets of scenarios that are packed 64 to a word."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from numba import types
from numba.extending import intrinsic

from relinet.arrays import Floats, Words
from relinet.kernels.jit import kernel, subroutine


def _popcount(_context: Any, _word: Any) -> Any:
    return types.int64(types.uint64), lambda _, builder, __, args: builder.ctpop(args[0])


def _lowest_bit(_context: Any, _word: Any) -> Any:
    def emit(context: Any, builder: Any, _: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.int64(types.uint64), emit


popcount = cast(Callable[[Any], int], intrinsic(_popcount))
"""The number of set bits of a word. For use inside kernels only."""

lowest_bit = cast(Callable[[Any], int], intrinsic(_lowest_bit))
"""The position of a word's lowest set bit. For use inside kernels only."""


@kernel
def count_bits(scenarios: Words) -> int:
    """The number of scenarios in a set."""
    total = 0
    for word in scenarios:
        total += popcount(word)
    return total


@kernel
def weigh_bits(scenarios: Words, weights: Floats) -> float:
    """The total weight of a set of scenarios, in time linear in its size."""
    total = 0.0
    for at in range(len(scenarios)):
        word = scenarios[at]
        while word:
            total += weights[64 * at + lowest_bit(word)]
            word &= word - np.uint64(1)
    return total


@subroutine
def weigh_missing(scenarios: Words, kept: Words, weights: Floats) -> float:
    """The weight of those of ``scenarios`` that are not in ``kept``."""
    total = 0.0
    for at in range(len(scenarios)):
        word = scenarios[at] & ~kept[at]
        while word:
            total += weights[64 * at + lowest_bit(word)]
            word &= word - np.uint64(1)
    return total
