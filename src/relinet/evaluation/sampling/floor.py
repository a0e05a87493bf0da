"""A quick lower bound, so that an answer is 0 only where the terminals cannot be separated."""

import math
from collections.abc import Callable

from relinet.arrays import Mask
from relinet.evaluation.exact.reductions import reduce_system
from relinet.evaluation.sampling.bounds import lower_bound
from relinet.evaluation.sampling.listed_cuts import ListedCuts
from relinet.evaluation.system import System
from relinet.kernels.reach import reachable

SMALLEST = math.ulp(0.0)
"""Stands for an unreliability that is positive, but too small for a double."""


def surely_reached(system: System) -> Mask:
    """The nodes that the first terminal reaches even when all fails that can."""
    return reachable(system.graph(), system.working(system.component_chances()[0] > 0), int(system.terminals[0]))


def can_separate(system: System) -> bool:
    return not system.connects(system.component_chances()[0] > 0)


def quick_lower_bound(system: System, cuts: int, expired: Callable[[], bool]) -> float:
    """A bound from the reductions and about so many cuts, which is positive if the unreliability is."""
    rest, taken_out = reduce_system(system)
    bound = 0.0 if rest is None else lower_bound(ListedCuts(rest, expired, cuts))
    return taken_out.unreliability + taken_out.reliability * bound or SMALLEST * can_separate(system)
