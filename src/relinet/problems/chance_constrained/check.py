"""The independent check: one graph search for each pattern of failures among the built links."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import compress

from relinet.failures.scenarios import unpack
from relinet.instance import SUM_TOLERANCE
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.checking import connects, design_cost, design_graph
from relinet.result import Verdict


def check(instance: ChanceConstrained, links: Sequence[int]) -> Verdict:
    """Weigh the scenarios that the design leaves disconnected."""
    graph, terminals = design_graph(instance.network, links), instance.terminals.tolist()
    weights = instance.scenarios.weights.tolist()
    patterns = ~unpack(instance.scenarios.alive[list(links)], len(weights)).T

    @cache
    def disconnected(pattern: bytes) -> bool:
        return not connects(graph, terminals, compress(links, pattern))

    failing = math.fsum(compress(weights, (disconnected(pattern.tobytes()) for pattern in patterns)))
    share = failing / math.fsum(weights)
    feasible = share <= instance.risk * (1 + SUM_TOLERANCE)
    reason = "" if feasible else f"scenarios of weight {share:.6g} are disconnected, above the risk {instance.risk:g}"
    return Verdict(feasible, design_cost(instance.network, links), reason, {"reliability": 1 - share})
