"""What a design may cost if it is to beat the best one, for users' own trees. Ours prune by ``costs.Resolution``."""

import math

from relinet.costs import OPTIMALITY_TOLERANCE, cost_step

__all__ = ["cost_step", "cutoff_below"]


def cutoff_below(best: float, step: float) -> float:
    """The most that a design can cost if it is better than ``best``, given the :func:`cost_step`."""
    return min(best - (0.9999 * step or OPTIMALITY_TOLERANCE / 100 * best), math.nextafter(best, -math.inf))
