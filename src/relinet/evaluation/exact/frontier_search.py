"""Frontier-based search, as in BDD methods: decide the links in turn, and merge states that the rest treats alike."""

import math
from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.evaluation.exact.kernels.layers import (
    DIRECTED_SLOTS,
    ENTERING,
    HEAD,
    TAIL,
    UNDIRECTED_SLOTS,
    Fates,
    Layer,
    advance_partitions,
    advance_relations,
    enter_node,
    first_partition,
    plan_steps,
)
from relinet.evaluation.exact.link_order import LinkOrder
from relinet.evaluation.system import Budget, Chances, System

_SMALL_LAYER = 1000


def fits(system: System, order: LinkOrder) -> bool:
    """Whether a state has a slot for each node on the frontier."""
    return order.width <= (DIRECTED_SLOTS if system.directed else UNDIRECTED_SLOTS)


def frontier_search(system: System, order: LinkOrder, budget: Budget) -> Chances:
    """Evaluate a system in time linear in its links, and exponential only in the order's width."""
    settled = [layer[3:] for layer in _layers(system.restrict(order.links), order.width, budget, skip_small=True)]
    separated, connected = map(math.fsum, zip(*settled, strict=True))
    return Chances(separated, connected, "frontier")


def frontier_gains(system: System, order: LinkOrder, budget: Budget) -> Floats:
    """For each link, by how much the unreliability would fall if it never failed: one pass forward and one back."""
    masses, held = np.ones(1), 0
    layers: list[tuple[Floats, Fates]] = []
    for _, following, fates, _, _ in _layers(system.restrict(order.links), order.width, budget, skip_small=False):
        layers.append((masses, fates))
        masses = following.copy()
        held += masses.nbytes + fates.nbytes
        budget.check(2 * held)
    gains, risks = np.zeros(len(order.links)), np.zeros(0)
    for link, (masses, fates) in zip(order.links[::-1].tolist(), reversed(layers), strict=True):
        # The fates CONNECTED and SEPARATED are -2 and -1, which index the two values appended here.
        if_failed, if_working = np.append(risks, (0.0, 1.0))[fates].reshape(-1, 2).T
        gains[link] = system.failures[link] * (masses @ (if_failed - if_working))
        risks = system.failures[link] * if_failed + system.survivals[link] * if_working
    return np.maximum(gains, 0)


def _layers(system: System, width: int, budget: Budget, *, skip_small: bool) -> Iterator[Layer]:
    """The layer after each link, or with ``skip_small`` one for each run of links that are quickly passed."""
    steps = plan_steps(system.size, system.tails, system.heads, system.terminals)
    if system.directed:
        return _directed_layers(system, steps, width, budget)
    return _undirected_layers(system, steps, _SMALL_LAYER if skip_small else 0, budget)


def _undirected_layers(system: System, steps: Ints, most_states: int, budget: Budget) -> Iterator[Layer]:
    link, states, masses = 0, first_partition(), np.ones(1)
    while link < len(steps):
        budget.check(_bytes_to_advance(*states.shape))
        link, layer = advance_partitions(states, masses, system.failures, system.survivals, steps, link, most_states)
        states, masses = layer[:2]
        yield layer


def _directed_layers(system: System, steps: Ints, width: int, budget: Budget) -> Iterator[Layer]:
    root = int(system.terminals[0])
    missing = set(system.terminals.tolist())
    tails, heads = system.tails.tolist(), system.heads.tolist()
    last_in, last_out = ({node: link for link, node in enumerate(ends)} for ends in (heads, tails))
    states, masses = np.zeros((1, width + 1), dtype=np.uint32), np.ones(1)
    holders: dict[int, int] = {}
    for link, step in enumerate(steps.tolist()):
        budget.check(_bytes_to_advance(*states.shape))
        for node, slot in (tails[link], step[TAIL]), (heads[link], step[HEAD]):
            if step[ENTERING] >> slot & 1:
                if node in missing and states[:, -1].any():
                    states = np.pad(states, ((0, 0), (0, 1)))
                enter_node(states, width, slot, node == root, node in missing)
                holders[slot] = node
                missing.discard(node)
        shut_in = sum(1 << slot for slot, node in holders.items() if last_in.get(node, 0) <= link)
        shut_out = sum(1 << slot for slot, node in holders.items() if last_out.get(node, 0) <= link)
        chances, entered = (system.failures[link], system.survivals[link]), (root not in missing, not missing)
        layer = advance_relations(states, masses, *chances, step[TAIL], step[HEAD], width, shut_in, shut_out, *entered)
        states, masses = layer[:2]
        yield layer


def _bytes_to_advance(states: int, words: int) -> int:
    """Two layers of children with their probabilities and fates, and the hash table."""
    return states * (4 * (4 * words + 12) + 24)
