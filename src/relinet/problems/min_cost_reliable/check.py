"""The independent check: bound the design's unreliability until each requirement is settled."""

from collections.abc import Sequence

from relinet.problems.checking import design_cost
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.planning.check.unreliability import Unreliability
from relinet.result import Verdict


def check(instance: MinCostReliable, links: Sequence[int]) -> Verdict:
    """Find the first requirement that the design misses."""
    network, requirements = instance.network, instance.requirements
    cost = design_cost(network, links)
    unreliability = Unreliability(network, links, instance.shocks)
    scale = min(requirement.allowance for requirement in requirements)
    for requirement in requirements:
        for lower, upper in unreliability.bounds(requirement.terminals.tolist(), scale):
            if lower > requirement.allowance:
                whose = (
                    f"the unreliability of {requirement.describe(network)}" if instance.further else "its unreliability"
                )
                return Verdict(False, cost, f"{whose} is at least {lower:.10g}, above {requirement.risk:g}")
            if upper <= requirement.allowance:
                break
    return Verdict(True, cost)
