"""Mixed-integer rounding of a covering knapsack inequality (Marchand and Wolsey, 2001)."""

import math

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.jit import kernel, subroutine
from relinet.tolerances import INTEGRALITY, TINY

_MIN_FRACTION = 0.02
_MAX_STEPS = 50
_MIN_DIVISOR = 1e-6
"""As a share of the largest weight. A smaller one would leave the quotients' fractions to rounding error."""


@subroutine
def _round(weights: Floats, point: Floats, built: float, divisor: float, rounded: Floats) -> float:
    """Round ``weights @ y >= 1``, with the links above ``built`` complemented. Returns the new right-hand side."""
    missing = 1.0
    for at in range(len(weights)):
        if point[at] > built:
            missing -= weights[at]
    steps = missing / divisor
    fraction = steps - math.floor(steps)
    if fraction < _MIN_FRACTION or abs(steps) > _MAX_STEPS:
        return 0.0
    lower = math.floor(steps) + 1.0
    for at in range(len(weights)):
        sign = -1.0 if point[at] > built else 1.0
        steps = sign * weights[at] / divisor
        rounded[at] = sign * (math.floor(steps) + min((steps - math.floor(steps)) / fraction, 1.0))
        if sign < 0:
            lower += rounded[at]
    return lower


@kernel
def best_rounding(weights: Floats, point: Floats) -> tuple[Floats, float]:
    """The rounding of ``weights @ y >= 1`` that cuts deepest at the point, again with the right-hand side 1.

    Also returns the depth, which is 0 if none is violated. Divisors are the weights of fractional links and
    the largest weight, which gives a lifted cover.
    """
    used_weights, values = np.empty(len(point)), np.empty(len(point))
    best, largest, used = (0.0, 0.0, 0.0), 0.0, 0
    for link, weight in enumerate(weights):
        largest = max(largest, weight)
        if weight and point[link] > INTEGRALITY:
            used_weights[used], values[used] = weight, point[link]
            used += 1
    used_weights, rounded = used_weights[:used], np.zeros(used)
    for built in (0.3, 0.6, 0.99):
        for choice in range(-1, used):
            if choice >= 0 and values[choice] > 1 - INTEGRALITY:
                continue
            divisor = largest if choice < 0 else used_weights[choice]
            if divisor < _MIN_DIVISOR * largest:
                continue
            violation = _round(used_weights, values, built, divisor, rounded)
            if violation > 0:
                norm = TINY
                for at in range(used):
                    violation -= rounded[at] * values[at]
                    norm += rounded[at] ** 2
                if violation / math.sqrt(norm) > best[0]:
                    best = (violation / math.sqrt(norm), built, divisor)
    depth, built, divisor = best
    row = np.zeros(len(weights))
    if depth > 0:
        lower = _round(weights, point, built, divisor, row)
        for at in range(len(row)):
            row[at] = min(row[at] / lower, 1.0)
    return row, depth
