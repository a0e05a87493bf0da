"""The independent check: one graph search over the built links, in all scenarios at once."""

from collections.abc import Sequence

import numpy as np

from relinet.instance import SUM_TOLERANCE
from relinet.problems.checking import connected_weight, design_cost
from relinet.problems.max_reliability.definition import ExactMaxReliability, MaxReliability
from relinet.problems.planning.check.unreliability import Unreliability
from relinet.result import Verdict

_PRECISION = 1e-10
"""To this share the exact unreliability is worked out."""


def check(instance: MaxReliability | ExactMaxReliability, links: Sequence[int]) -> Verdict:
    """Find the design's reliability, and whether it keeps to the budget."""
    cost = design_cost(instance.network, links)
    feasible = cost <= instance.budget * (1 + SUM_TOLERANCE)
    reason = "" if feasible else f"it costs {cost:.15g}, above the budget {instance.budget:.15g}"
    if isinstance(instance, MaxReliability):
        return Verdict(feasible, _connected_share(instance, links), reason, {"cost": cost})
    bounds = Unreliability(instance.network, links, instance.shocks).bounds(instance.terminals.tolist(), _PRECISION)
    unreliability = min(next(lower for lower, upper in bounds if upper - lower <= _PRECISION * lower), 1.0)
    return Verdict(feasible, 1 - unreliability, reason, {"cost": cost, "unreliability": unreliability})


def _connected_share(instance: MaxReliability, links: Sequence[int]) -> float:
    """Weigh the scenarios that the design connects, after the conditional events that it sets off."""
    scenarios, conditional = instance.sample
    alive, built = scenarios.alive.copy(), set(links)
    for event in conditional:
        if built.issuperset(event.if_built.tolist()):
            words, bits = np.divmod(event.scenarios, 64)
            for link in built.intersection(event.failed.tolist()):
                np.bitwise_and.at(alive[link], words, ~(np.uint64(1) << bits.astype(np.uint64)))
    working, _ = connected_weight(instance.network, links, instance.terminals, alive[list(links)], scenarios.weights)
    return working / scenarios.total
