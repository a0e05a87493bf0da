"""What a design may cost if it is to beat the best one."""

import math

import numpy as np

from relinet.arrays import Floats


def cost_step(costs: Floats) -> float:
    """The largest short decimal that divides all costs, and so parts the costs of any two designs; else 0."""
    for digits in range(10):
        scaled = costs * 10.0**digits
        whole = np.rint(scaled)
        if whole.max(initial=0) > 2**53:
            break
        if np.allclose(scaled, whole, rtol=1e-15, atol=0):
            return math.gcd(*whole.astype(np.int64).tolist()) / 10.0**digits
    return 0.0


def cutoff_below(best: float, step: float) -> float:
    """The most that a design can cost if it is better than ``best``, given the :func:`cost_step`."""
    return min(best - (0.9999 * step or 1e-11 * best), math.nextafter(best, -math.inf))
