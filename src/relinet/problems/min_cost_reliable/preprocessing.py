"""What every method does before and after its search."""

from collections.abc import Callable

import numpy as np

from relinet.costs import Resolution
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.exact.factoring import factor_down_to
from relinet.evaluation.monte_carlo import estimate_reliability
from relinet.evaluation.system import Budget, TooLarge, system_of
from relinet.failures.shocks import ShockModel
from relinet.problems.min_cost_reliable.candidates import MIN_ALLOWANCE, Candidates
from relinet.problems.min_cost_reliable.definition import ROUNDING, MinCostReliable
from relinet.search import Outcome, Search

_SECONDS_TO_EXPLAIN = 5
_SAMPLES, _TELLING_FAILURES = 100_000, 100
_STEPS = 30_000_000


def run_on_candidates(instance: MinCostReliable, search: Search, method: Callable[[Candidates], Outcome]) -> Outcome:
    """Settle the trivial cases, and otherwise run ``method`` on the links that can be of use."""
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
        least = _least_unreliability(instance, search)
        return search.infeasible(f"even the whole network has an unreliability of {least}, above {instance.risk:g}")
    return outcome


def _least_unreliability(instance: MinCostReliable, search: Search) -> str:
    """Word the whole network's unreliability: exactly if that is quick, or else by a sample or a bound."""
    network, terminals = instance.network, instance.terminals
    system = system_of(network, terminals)
    try:
        least = exact_chances(system, Budget.within(min(_SECONDS_TO_EXPLAIN, search.remaining))).unreliability
    except TooLarge:
        model = ShockModel.independent(network.failures)
        rng = np.random.default_rng(0)
        estimate = estimate_reliability(network, terminals, model, _SAMPLES, rng)
        if estimate.disconnected >= _TELLING_FAILURES and estimate.unreliability > instance.risk:
            return f"about {estimate.unreliability:.2g}"
        links = system.graph(), system.failures, system.survivals, terminals
        bound = factor_down_to(instance.risk / 100, *links, steps=_STEPS).separated
        return f"at least {max(bound, instance.risk):.6g}"
    search.details["least_unreliability"] = least
    return f"{least:.10g}"
