"""Exact evaluation of small, dense systems, over the sets of nodes that the root may reach."""

import math
from collections.abc import Sequence

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.evaluation.exact.conditioning import average_over
from relinet.evaluation.exact.frontier_search import fits
from relinet.evaluation.exact.kernels.subsets import weigh_reached_sets
from relinet.evaluation.exact.link_order import LinkOrder
from relinet.evaluation.exact.shocks import centres_of
from relinet.evaluation.system import Budget, LinkShock, System

_MAX_NODES = 21
_SUBSETS_A_CALL = 512
_STATE_COST = {False: 30, True: 3000}
"""Roughly how many steps over subsets a unit of an order's work is worth, by whether the graph is directed."""

_QUICK_WORK = 1e4
_STEPS_A_SECOND = 1.5e9
"""Several times more than a core takes."""


def suits_subsets(system: System, order: LinkOrder | None) -> bool:
    """Whether this method is likely to be quicker than frontier-based search in that order."""
    work = order.work if order is not None and fits(system, order) else math.inf
    if work <= _QUICK_WORK or system.size > _MAX_NODES:
        return False
    # Each shock that is no node's doubles the work here, and about every other one does so on the frontier.
    shared = min(len(_sort_shocks(system)[1]), len(system.tails), 100)
    return bool(3**system.size * 2 ** (shared / 2) < _STATE_COST[system.directed] * work)


def over_subsets(system: System, groups: Sequence[Ints], negligible: float, budget: Budget) -> Floats:
    """For each group of nodes, a row of the probabilities that the root misses one of them and that it reaches all."""
    others = system.size - 1
    number = np.arange(system.size)
    number[[system.terminals[0], others]] = others, system.terminals[0]
    of_nodes, shared = _sort_shocks(system)
    node_failures, node_survivals = np.zeros(others), np.ones(others)
    for node, shock in of_nodes:
        node_failures[number[node]] += node_survivals[number[node]] * shock.failure
        node_survivals[number[node]] *= shock.survival
    budget.check(48 * 2**others)
    budget.foresee(3**others / _STEPS_A_SECOND)

    def evaluate(given: System) -> Floats:
        blocked = np.ones((system.size, system.size))
        np.multiply.at(blocked, (number[system.tails], number[system.heads]), given.failures)
        if not system.directed:
            blocked = blocked * blocked.T
        stuck, chances = np.zeros(2**others), np.zeros(2**others)
        for first in range(0, len(stuck), _SUBSETS_A_CALL):
            budget.check()
            end = min(first + _SUBSETS_A_CALL, len(stuck))
            weigh_reached_sets(blocked, node_failures, node_survivals, stuck, chances, first, end)
        return np.array([_split(chances, int((1 << number[group]).sum())) for group in groups])

    return average_over(shared, system, evaluate, negligible, budget) if shared else evaluate(system)


def _split(chances: Floats, wanted: int) -> tuple[float, float]:
    connected = np.arange(len(chances)) & wanted == wanted
    return float(chances[~connected].sum()), float(chances[connected].sum())


def _sort_shocks(system: System) -> tuple[list[tuple[int, LinkShock]], list[LinkShock]]:
    """The shocks of nodes other than the root, each with its node, and all other shocks."""
    pairs = list(zip(centres_of(system).tolist(), system.shocks, strict=True))
    shared = (-1, int(system.terminals[0]))
    return [pair for pair in pairs if pair[0] not in shared], [shock for centre, shock in pairs if centre in shared]
