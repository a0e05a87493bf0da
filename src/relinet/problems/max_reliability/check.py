"""The independent check: one graph search for each pattern of failures among the built links."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import compress

import numpy as np

from relinet.instance import SUM_TOLERANCE
from relinet.problems.checking import connects, design_cost, design_graph
from relinet.problems.max_reliability.definition import MaxReliability
from relinet.result import Verdict


def check(instance: MaxReliability, links: Sequence[int]) -> Verdict:
    """Weigh the scenarios that the design connects, after the conditional events that it sets off."""
    scenarios, conditional = instance.sample
    down, built = ~scenarios.works(), set(links)
    for event in conditional:
        if built.issuperset(event.if_built.tolist()):
            down[np.ix_(event.failed, event.scenarios)] = True
    graph, terminals = design_graph(instance.network, links), instance.terminals.tolist()

    @cache
    def connected(pattern: bytes) -> bool:
        return connects(graph, terminals, compress(links, pattern))

    weights = scenarios.weights.tolist()
    working = math.fsum(compress(weights, (connected(pattern.tobytes()) for pattern in down[list(links)].T)))
    cost = design_cost(instance.network, links)
    feasible = cost <= instance.budget * (1 + SUM_TOLERANCE)
    reason = "" if feasible else f"it costs {cost:.15g}, above the budget {instance.budget:.15g}"
    return Verdict(feasible, working / math.fsum(weights), reason, {"cost": cost})
