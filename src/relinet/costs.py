"""When one design counts as cheaper than another. Every method prunes by this rule, and "optimal" means no more."""

import math

import numpy as np

from relinet.arrays import Floats

ROUNDING = 1e-15
"""Sums of costs that differ by this share are equal but for the rounding of double precision."""
OPTIMALITY_TOLERANCE = 1e-9
"""Where the costs have no common step, a design must be cheaper by this share to be looked for."""
_SHARE_OF_GAP = 1e-3
"""The tolerance is at most this share of the least difference between two costs, or between a cost and zero."""
_SAME_COST = 1e-13
"""Two links whose costs differ by this share have one length, computed in two ways."""
_MAX_DIGITS = 2.0**47
"""Past about 14 digits any double looks like a decimal."""


class Resolution:
    """The least saving that is looked for: the ``step`` that divides all costs, or else a tolerance.

    >>> Resolution(np.array([0.25, 1e12, 3.5])).step
    0.25
    """

    def __init__(self, costs: Floats) -> None:
        values = np.unique(costs[costs > 0])
        self.step = cost_step(values)
        gaps = np.diff(values, prepend=0.0)
        self._cap = _SHARE_OF_GAP * float(gaps[gaps > _SAME_COST * values].min(initial=math.inf))

    def tolerance(self, best: float) -> float:
        """The least saving on a design that costs ``best``, where there is no step."""
        return min(OPTIMALITY_TOLERANCE * abs(best), self._cap)

    def cutoff(self, best: float) -> float:
        """A better design costs less than this, if the one that costs ``best`` is made of the same links."""
        if math.isinf(best):
            return best
        saving = self.step or self.tolerance(best)
        rounding = ROUNDING * abs(best)
        return min(best - max(0.9999 * saving - 10 * rounding, rounding), math.nextafter(best, -math.inf))


def cost_step(costs: Floats) -> float:
    """The greatest common divisor of costs that are short decimals, or short decimal multiples of the least; else 0."""
    positive = costs[costs > 0]
    if not len(positive):
        return 0.0
    least = float(positive.min())
    return _decimal_divisor(positive) or least * _decimal_divisor(positive / least, max_places=3)


def _decimal_divisor(values: Floats, max_places: int = 22) -> float:
    divisor = 0
    for places in range(max_places + 1):
        scaled = values * 10.0**places
        if places and scaled.max() > _MAX_DIGITS:
            break
        whole = np.rint(scaled)
        # A large number that is whole as it stands is exact; one that misses by a rounding error may be anything.
        settled = np.abs(scaled - whole) <= ROUNDING * np.where(scaled < _MAX_DIGITS, scaled, 0.0)
        divisor = math.gcd(10 * divisor, *map(int, whole[settled].tolist()))
        values = values[~settled]
        if not len(values):
            return divisor / 10.0**places
    return 0.0
