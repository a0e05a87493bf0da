"""The independent check: one graph search over the built links, in all scenarios at once."""

from collections.abc import Sequence

import numpy as np

from relinet.instance import SUM_TOLERANCE
from relinet.problems.checking import connected_weight, design_cost
from relinet.problems.max_reliability.definition import MaxReliability
from relinet.result import Verdict


def check(instance: MaxReliability, links: Sequence[int]) -> Verdict:
    """Weigh the scenarios that the design connects, after the conditional events that it sets off."""
    scenarios, conditional = instance.sample
    alive, built = scenarios.alive.copy(), set(links)
    for event in conditional:
        if built.issuperset(event.if_built.tolist()):
            words, bits = np.divmod(event.scenarios, 64)
            for link in built.intersection(event.failed.tolist()):
                np.bitwise_and.at(alive[link], words, ~(np.uint64(1) << bits.astype(np.uint64)))
    working, _ = connected_weight(instance.network, links, instance.terminals, alive[list(links)], scenarios.weights)
    cost = design_cost(instance.network, links)
    feasible = cost <= instance.budget * (1 + SUM_TOLERANCE)
    reason = "" if feasible else f"it costs {cost:.15g}, above the budget {instance.budget:.15g}"
    return Verdict(feasible, working / scenarios.total, reason, {"cost": cost})
