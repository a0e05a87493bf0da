"""The exact problem, as a plan."""

from dataclasses import replace

from relinet.instance import SUM_TOLERANCE
from relinet.problems.max_reliability.definition import ExactMaxReliability
from relinet.problems.planning.most_reliable import most_reliable_design
from relinet.problems.planning.plan import plan_of
from relinet.problems.planning.requirement import Requirement
from relinet.search import Outcome, Search


def exact(instance: ExactMaxReliability, search: Search) -> Outcome:
    if (plan := plan_of(instance.network, instance.failure_model, [Requirement(instance.terminals, 0.0)])) is None:
        search.offer(instance.network.is_existing, 1.0)
        return Outcome.COMPLETE
    return most_reliable_design(replace(plan, budget=instance.budget * (1 + SUM_TOLERANCE)), search, "scip")
