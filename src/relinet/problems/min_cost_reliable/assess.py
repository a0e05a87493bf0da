"""The exact unreliability of a result's design."""

import math

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.evaluation.system import system_of
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.planning.achieved import achieved
from relinet.result import Details

_SECONDS = 5


def assess(instance: MinCostReliable, design: Mask | None, seconds: float = math.inf) -> Details:
    """Give the ``unreliability``, unless the design is so wide that only bounds proved it feasible.

    Of several requirements it is that of the ``tightest_requirement``, which uses the largest share of its risk.
    """
    if design is None or np.isnan(values := unreliabilities(instance, design, seconds)).any():
        return {}
    tightest = int(np.argmax(values / [requirement.risk for requirement in instance.requirements]))
    return {
        "unreliability": float(values[tightest]),
        **({"tightest_requirement": tightest} if instance.further else {}),
    }


def unreliabilities(instance: MinCostReliable, design: Mask, seconds: float = math.inf) -> Floats:
    """For each requirement; NaN where the design is too wide."""
    system = system_of(instance.network, instance.terminals, instance.failure_model)
    terminal_sets = [requirement.terminals for requirement in instance.requirements]
    return achieved(system, terminal_sets, design | instance.network.is_existing, min(_SECONDS, seconds))
