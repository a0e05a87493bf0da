"""The exact probability, for every node at once, that the root does not reach it."""

from contextlib import suppress

import numpy as np

from relinet import clock
from relinet.arrays import Floats
from relinet.evaluation.exact.directed_search import DirectedSearch
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.exact.frontier_search import fits
from relinet.evaluation.exact.kernels.layers import Fates, first_partition
from relinet.evaluation.exact.kernels.sites import weigh_sites
from relinet.evaluation.exact.kernels.steps import AWAITED, COMPONENT, KIND, LINK, OF_LINK
from relinet.evaluation.exact.link_order import order_links
from relinet.evaluation.exact.plan import negligible_mass, plan_search, risks_of_children
from relinet.evaluation.exact.shocks import centres_of, merge_shocks
from relinet.evaluation.exact.subsets import over_subsets, suits_subsets
from relinet.evaluation.system import Budget, System, TooLarge

_FEW_STATES = 20_000.0
"""A search of no more states is over before it pays to find which of them are negligible."""
_BYTES_A_STATE = 24
"""Beside its words: its probability, its children's fates, and a share of the layers at work."""
_STATES_A_SECOND = 1e7
_SLACK = 2


def exact_unreliabilities(system: System, budget: Budget) -> Floats:
    """For each node, the probability that the first terminal does not reach it; ``TooLarge`` if that does not fit.

    The other terminals play no part. Each figure is a sum of products, and so is accurate however small.
    """
    root = system.terminals[:1]
    unreliabilities = np.ones(system.size)
    links = system.reached_links()
    if len(links):
        part = merge_shocks(system._replace(terminals=root).restrict(links))
        unreliabilities[np.union1d(part.tails, part.heads)] = np.minimum(_evaluate(part.compact(), budget), 1)
    unreliabilities[root] = 0
    return unreliabilities


def _evaluate(system: System, budget: Budget) -> Floats:
    order = order_links(system, budget)
    if suits_subsets(system, order):
        others = np.delete(np.arange(system.size), system.terminals)
        chances = over_subsets(system, list(others[:, None]), negligible_mass(system, each_node=True), budget)
        return np.insert(chances[:, 0], system.terminals[0], 0)
    if order is not None and fits(system, order):
        with suppress(TooLarge):
            return (_directed if system.directed else _undirected)(system.restrict(order.links), budget)
    return _one_by_one(system, budget)


def _undirected(system: System, budget: Budget) -> Floats:
    plan = plan_search(system)
    plan.steps[:, AWAITED] = 1
    states = first_partition(plan.masks.shape[1])
    most_states = min(budget.memory_mb * 2**20 / (states.nbytes + _BYTES_A_STATE), budget.seconds * _STATES_A_SECOND)
    cut_off = weigh_sites(states, *plan, 0.0, min(_FEW_STATES, most_states))
    if not len(cut_off):
        budget.check()
        cut_off = weigh_sites(states, *plan, negligible_mass(system, each_node=True) / len(plan.steps), most_states)
    if not len(cut_off):
        raise TooLarge("its layers do not fit")
    # A node's figure is at the step of its own shock, if it has one, and otherwise at that of its first link.
    ends = np.stack([system.tails, system.heads], axis=1)[plan.steps[:, LINK]]
    centres = np.append(np.full(len(system.tails), -1), centres_of(system))[plan.steps[:, COMPONENT]]
    holds = (plan.steps[:, KIND, None] == OF_LINK) | (ends == centres[:, None])
    return cut_off[holds][np.unique(ends[holds], return_index=True)[1]]


def _directed(system: System, budget: Budget) -> Floats:
    """Search with no terminal but the root, and beside that with one need, of whichever node has entered.

    As a node enters, the states of the first search join the second with its need. From there on it does not
    matter whose need it was, so that one pass back over the second search serves all nodes.
    """
    plan = plan_search(system, spare_dead_ends=False)
    plan.steps[:, AWAITED] = 0
    search, negligible = DirectedSearch(system, plan), negligible_mass(system, each_node=True) / (2 * len(plan.steps))
    plain, masses = search.first_states(), np.ones(1)
    needy, needy_masses = plain[:0], masses[:0]
    cut_off, lost, held = np.zeros(system.size), 0.0, 0
    layers: list[tuple[Fates, list[tuple[int, int, Floats]]]] = []
    for step in range(len(plan.steps)):
        plain, needy = search.enter(plain, step), search.enter(needy, step)
        joined = []
        for node, slot in search.entering[step]:
            if node != search.root:
                joined.append((node, len(needy), masses.copy()))
                needy, needy_masses = np.concatenate([needy, plain]), np.append(needy_masses, masses)
                needy[len(needy) - len(plain) :, -1] = 1 << slot
                cut_off[node] = lost
        plan.check(budget, step, needy)
        needy, needy_masses, fates, _, _ = search.advance(needy, needy_masses, step, negligible)
        plain, masses, _, separated, _ = search.advance(plain, masses, step, negligible, settle=False)
        layers.append((fates, joined))
        lost += separated
        held += fates.nbytes + masses.nbytes
        budget.check(2 * held)
    risks = np.zeros(0)
    for step, (fates, joined) in reversed(list(enumerate(layers))):
        if_failed, if_working = risks_of_children(risks, fates)
        risks = plan.failures[step] * if_failed + plan.survivals[step] * if_working
        for node, first, masses in joined:
            cut_off[node] += masses @ risks[first : first + len(masses)]
    return cut_off


def _one_by_one(system: System, budget: Budget) -> Floats:
    """Reductions and factoring may settle each pair where one pass for all is too wide."""
    root, started = int(system.terminals[0]), clock.now()
    unreliabilities = np.zeros(system.size)
    for done, node in enumerate(np.delete(np.arange(system.size), root).tolist(), 1):
        budget.check()
        unreliabilities[node] = exact_chances(system._replace(terminals=np.array([root, node])), budget).unreliability
        budget.foresee((clock.now() - started) / done * (system.size - 1 - done) / _SLACK)
    return unreliabilities
