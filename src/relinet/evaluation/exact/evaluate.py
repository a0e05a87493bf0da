"""Exact reliability for independent links: reductions, then the method that suits what is left."""

import math

import numpy as np

from relinet.evaluation.exact.factoring import factor_down_to
from relinet.evaluation.exact.frontier_search import fits, frontier_search
from relinet.evaluation.exact.kernels.subsets import weigh_reached_sets
from relinet.evaluation.exact.link_order import order_links
from relinet.evaluation.exact.reductions import reduce_system
from relinet.evaluation.system import Budget, Chances, System, TooLarge

_DEEPER = 1e-4
"""By this factor each pass of factoring lowers the probability of the events that it leaves out."""
_MAX_NODES = 21
_SUBSETS_A_CALL = 512
_STATE_COST = {False: 30, True: 3000}
"""Roughly how many steps over subsets a unit of an order's work is worth, by whether the graph is directed."""

_QUICK_WORK = 1e4
_FACTORING_STEPS = 30_000_000
_NEGLIGIBLE = 1e-15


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
    work = order.work if order is not None and fits(system, order) else math.inf
    if work > _QUICK_WORK and system.size <= _MAX_NODES and 3**system.size < _STATE_COST[system.directed] * work:
        return _over_subsets(system, budget)
    return _by_factoring(system) if order is None or math.isinf(work) else frontier_search(system, order, budget)


def _over_subsets(system: System, budget: Budget) -> Chances:
    others = system.size - 1
    number = np.arange(system.size)
    number[[system.terminals[0], others]] = others, system.terminals[0]
    blocked = np.ones((system.size, system.size))
    blocked[number[system.tails], number[system.heads]] = system.failures
    if not system.directed:
        blocked = blocked * blocked.T
    budget.check(48 * 2**others)
    stuck, chances = np.zeros(2**others), np.zeros(2**others)
    for first in range(0, len(stuck), _SUBSETS_A_CALL):
        budget.check()
        weigh_reached_sets(blocked, stuck, chances, first, min(first + _SUBSETS_A_CALL, len(stuck)))
    wanted = int((1 << number[system.terminals[1:]]).sum())
    connected = np.arange(len(chances)) & wanted == wanted
    return Chances(float(chances[~connected].sum()), float(chances[connected].sum()), "subsets")


def _by_factoring(system: System) -> Chances:
    """Settle a wide graph in which few links can fail, or few at a time."""
    links = system.graph(), system.failures, system.survivals, system.terminals
    floor, steps = 1.0, _FACTORING_STEPS
    while steps > 0 and floor > 0:
        floor *= _DEEPER
        found = factor_down_to(floor, *links, steps=steps)
        if found.undecided <= _NEGLIGIBLE * found.separated:
            return Chances(found.separated, found.connected, "factoring")
        steps -= found.steps
    raise TooLarge("the network is too wide")
