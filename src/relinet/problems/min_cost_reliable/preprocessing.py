"""What every method does before and after its search."""

from collections.abc import Callable

import numpy as np

from relinet.costs import Resolution
from relinet.errors import Unsupported
from relinet.evaluation.system import TooLarge, system_of
from relinet.problems.min_cost_reliable.candidates import MIN_ALLOWANCE, Candidates
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.planning.obstacle import obstacle
from relinet.problems.planning.plan import plan_of
from relinet.problems.planning.requirement import ROUNDING
from relinet.search import Outcome, Search


def run_on_candidates(instance: MinCostReliable, search: Search, method: Callable[[Candidates], Outcome]) -> Outcome:
    """Settle the trivial cases, and otherwise run ``method`` on the links that can be of use."""
    if not instance.is_plain:
        raise Unsupported("this method takes one requirement, independent links and no choices. Use 'auto'.")
    search.prove(0.0)
    if len(instance.terminals) == 1 or instance.allowance >= 1:
        search.offer(np.zeros(len(instance.network.links), dtype=np.bool_))
        return Outcome.COMPLETE
    system = system_of(instance.network, instance.terminals)
    links = np.flatnonzero((system.tails != system.heads) & (system.survivals > 0))
    # A little stricter than the check, so that rounding lets no design through that it would refuse.
    allowance = max(instance.allowance * (1 - ROUNDING), MIN_ALLOWANCE)
    nothing = np.zeros(len(links), dtype=np.bool_)
    candidates = Candidates(
        system.restrict(links), links, allowance, search, nothing, allowance, Resolution(instance.network.costs)
    )
    try:
        outcome = Outcome.COMPLETE if candidates.fails_cut_bound() else method(candidates)
    except TooLarge as reason:
        if not search.expired:
            search.message = f"stopped at a design that cannot be evaluated exactly, since {reason}"
        return Outcome.STOPPED
    if outcome is Outcome.COMPLETE and search.design is None:
        plan = plan_of(instance.network, None, instance.requirements)
        assert plan is not None
        return search.infeasible(obstacle(plan, search))
    return outcome
