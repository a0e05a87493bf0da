"""What a design may cost if it is to beat the best one, for users' own trees. Ours prune by ``costs.Resolution``."""

import math

from relinet.costs import OPTIMALITY_TOLERANCE, ROUNDING, cost_step

__all__ = ["cost_step", "cutoff_below"]


def cutoff_below(best: float, step: float) -> float:
    """The most that a design can cost if it is better than ``best``, given the :func:`cost_step`."""
    saving, rounding = 0.9999 * step or OPTIMALITY_TOLERANCE / 100 * best, ROUNDING * abs(best)
    return min(best - max(saving - 10 * rounding, rounding), math.nextafter(best, -math.inf))
