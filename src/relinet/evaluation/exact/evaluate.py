"""Exact reliability: reductions, then the method that suits what is left."""

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.exact.conditioning import average_over
from relinet.evaluation.exact.factoring import factor_down_to
from relinet.evaluation.exact.frontier_search import fits, frontier_search
from relinet.evaluation.exact.link_order import order_links
from relinet.evaluation.exact.plan import NEGLIGIBLE, negligible_mass
from relinet.evaluation.exact.reductions import reduce_system
from relinet.evaluation.exact.subsets import over_subsets, suits_subsets
from relinet.evaluation.system import Budget, Chances, System, TooLarge

_DEEPER = 1e-4
"""By this factor each pass of factoring lowers the probability of the events that it leaves out."""
_FACTORING_STEPS = 30_000_000
_STEPS_A_SECOND = 1e8


def exact_chances(system: System, budget: Budget) -> Chances:
    """The probabilities that the terminals are separated and connected; :class:`TooLarge` if that does not fit.

    The unreliability is a sum of products, never one minus the reliability, and so is accurate however small.
    """
    rest, taken_out = reduce_system(system)
    if rest is None:
        return taken_out
    chances = _evaluate(rest, budget)
    unreliability = taken_out.unreliability + taken_out.reliability * chances.unreliability
    return Chances(min(unreliability, 1.0), min(taken_out.reliability * chances.reliability, 1.0), chances.method)


def _evaluate(system: System, budget: Budget) -> Chances:
    order = order_links(system, budget)
    if suits_subsets(system, order):
        separated, connected = over_subsets(system, [system.terminals[1:]], negligible_mass(system), budget)[0]
        return Chances(float(separated), float(connected), "subsets")
    if order is not None and fits(system, order):
        return frontier_search(system, order, budget)
    return _by_conditioning(system, budget) if system.shocks else _by_factoring(system, budget)


def _by_conditioning(system: System, budget: Budget) -> Chances:
    def evaluate(given: System) -> Floats:
        return np.array(exact_chances(given, budget)[:2])

    chances = average_over(system.shocks, system._replace(shocks=()), evaluate, negligible_mass(system), budget)
    return Chances(float(chances[0]), float(chances[1]), "factoring")


def _by_factoring(system: System, budget: Budget) -> Chances:
    """Settle a wide graph in which few links can fail, or few at a time."""
    links = system.graph(), system.failures, system.survivals, system.terminals
    floor, steps = 1.0, int(min(_FACTORING_STEPS, budget.seconds * _STEPS_A_SECOND))
    while steps > 0 and floor > 0:
        floor *= _DEEPER
        found = factor_down_to(floor, *links, steps=steps)
        if found.undecided <= NEGLIGIBLE * found.separated:
            return Chances(found.separated, found.connected, "factoring")
        steps -= found.steps
    raise TooLarge("the network is too wide")
