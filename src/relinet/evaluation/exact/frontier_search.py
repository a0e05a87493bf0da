"""Frontier-based search, as in BDD methods: decide the links in turn, and merge states that the rest treats alike."""

import math
from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.exact.directed_search import DirectedSearch
from relinet.evaluation.exact.kernels.layers import (
    Fates,
    Layer,
    advance_partitions,
    first_partition,
)
from relinet.evaluation.exact.kernels.steps import COMPONENT, DIRECTED_SLOTS, UNDIRECTED_SLOTS
from relinet.evaluation.exact.link_order import LinkOrder
from relinet.evaluation.exact.plan import Plan, negligible_mass, plan_search, risks_of_children
from relinet.evaluation.system import Budget, Chances, System

_SMALL_LAYER = 1000


def fits(system: System, order: LinkOrder) -> bool:
    """Whether a state has a slot for each node on the frontier."""
    return order.width <= (DIRECTED_SLOTS if system.directed else UNDIRECTED_SLOTS)


def frontier_search(system: System, order: LinkOrder, budget: Budget) -> Chances:
    """Evaluate a system in time linear in its links, and exponential only in the order's width and open shocks."""
    system = system.restrict(order.links)
    settled = [layer[3:] for layer in _layers(system, plan_search(system), budget, skip_small=True)]
    separated, connected = map(math.fsum, zip(*settled, strict=True))
    return Chances(separated, connected, "frontier")


def frontier_gains(system: System, order: LinkOrder, budget: Budget) -> Floats:
    """For each link and then each shock, by how much the unreliability would fall if it never failed.

    This takes one pass forward and one back. Every component can work.
    """
    system = system.restrict(order.links)
    plan, masses, held = plan_search(system), np.ones(1), 0
    layers: list[tuple[Floats, Fates]] = []
    for _, following, fates, _, _ in _layers(system, plan, budget, skip_small=False):
        layers.append((masses, fates))
        masses = following.copy()
        held += masses.nbytes + fates.nbytes
        budget.check(2 * held)
    gains, risks = np.zeros(len(layers)), np.zeros(0)
    for step, (masses, fates) in reversed(list(enumerate(layers))):
        if_failed, if_working = risks_of_children(risks, fates)
        gains[plan.steps[step, COMPONENT]] = plan.failures[step] * (masses @ (if_failed - if_working))
        risks = plan.failures[step] * if_failed + plan.survivals[step] * if_working
    gains[order.links] = gains[: len(order.links)].copy()
    return np.maximum(gains, 0)


def _layers(system: System, plan: Plan, budget: Budget, *, skip_small: bool) -> Iterator[Layer]:
    """The layer after each step, or with ``skip_small`` one for each run of steps that are quickly passed."""
    search = DirectedSearch(system, plan) if system.directed else None
    states = search.first_states() if search else first_partition(plan.masks.shape[1])
    step, masses, negligible = 0, np.ones(1), None
    while step < len(plan.steps):
        plan.check(budget, step, states)
        if negligible is None and len(masses) >= _SMALL_LAYER:
            negligible = negligible_mass(system) / len(plan.steps)
        if search:
            layer = search.advance(search.enter(states, step), masses, step, negligible or 0.0)
            step += 1
        else:
            step, layer = advance_partitions(states, masses, *plan, step, negligible or 0.0, _SMALL_LAYER * skip_small)
        states, masses = layer[:2]
        yield layer
