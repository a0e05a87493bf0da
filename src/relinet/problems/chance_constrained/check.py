"""The independent check: one graph search over the built links, in all scenarios at once."""

from collections.abc import Sequence

from relinet.instance import SUM_TOLERANCE
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.checking import connected_weight, design_cost
from relinet.result import Verdict


def check(instance: ChanceConstrained, links: Sequence[int]) -> Verdict:
    """Weigh the scenarios that the design leaves disconnected."""
    scenarios = instance.scenarios
    alive = scenarios.alive[list(links)]
    _, failing = connected_weight(instance.network, links, instance.terminals, alive, scenarios.weights)
    share = failing / scenarios.total
    feasible = share <= instance.risk * (1 + SUM_TOLERANCE)
    reason = "" if feasible else f"scenarios of weight {share:.6g} are disconnected, above the risk {instance.risk:g}"
    return Verdict(feasible, design_cost(instance.network, links), reason, {"reliability": 1 - share})
