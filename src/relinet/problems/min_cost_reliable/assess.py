"""The exact unreliability of a result's design."""

import math

from relinet.arrays import Mask
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.system import Budget, TooLarge, system_of
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.result import Details

_SECONDS = 5


def assess(instance: MinCostReliable, design: Mask | None, seconds: float = math.inf) -> Details:
    """Give the detail ``unreliability``, unless the design is so wide that only bounds proved it feasible."""
    if design is None:
        return {}
    system = system_of(instance.network, instance.terminals).restrict(design.nonzero()[0])
    try:
        return {"unreliability": exact_chances(system, Budget.within(min(_SECONDS, seconds))).unreliability}
    except TooLarge:
        return {}
