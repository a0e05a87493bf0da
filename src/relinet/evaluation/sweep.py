"""The frontier dynamic programme: sweep over the links, merging outcomes that the rest cannot tell apart."""

import heapq
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.link_order import LinkOrder
from relinet.evaluation.system import Budget, Chances, System
from relinet.kernels.exact.layers import (
    DIRECTED_SLOTS,
    UNDIRECTED_SLOTS,
    Fates,
    Layer,
    advance_partitions,
    advance_relations,
    enter_node,
    first_partition,
)


class _Step(NamedTuple):
    """A link with the slots of its ends, the nodes that it brings to the frontier, and the slots that it frees."""

    tail: int
    head: int
    entering: list[tuple[int, int]]
    leaving: int


def fits(system: System, order: LinkOrder) -> bool:
    """Whether a state has a slot for each node on the frontier."""
    return order.width <= (DIRECTED_SLOTS if system.directed else UNDIRECTED_SLOTS)


def sweep(system: System, order: LinkOrder, budget: Budget) -> Chances:
    """Evaluate a system in time linear in its links, and exponential only in the order's width."""
    settled = [layer[3:] for layer in _layers(system.restrict(order.links), order.width, budget)]
    separated, connected = map(math.fsum, zip(*settled, strict=True))
    return Chances(separated, connected, "frontier")


def sweep_gains(system: System, order: LinkOrder, budget: Budget) -> Floats:
    """For each link, by how much the unreliability would fall if it never failed: one sweep there and one back."""
    masses, held = np.ones(1), 0
    layers: list[tuple[Floats, Fates]] = []
    for _, following, fates, _, _ in _layers(system.restrict(order.links), order.width, budget):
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


def _layers(system: System, width: int, budget: Budget) -> Iterator[Layer]:
    return _directed_layers(system, width, budget) if system.directed else _undirected_layers(system, budget)


def _undirected_layers(system: System, budget: Budget) -> Iterator[Layer]:
    missing = set(system.terminals.tolist())
    states, masses = first_partition(), np.ones(1)
    for step, failure, survival in zip(_steps(system), system.failures, system.survivals, strict=True):
        budget.check(_bytes_to_advance(*states.shape))
        marks = 0
        for node, slot in step.entering:
            marks |= (node in missing) << slot
            missing.discard(node)
        layer = advance_partitions(
            states, masses, failure, survival, step.tail, step.head, marks, step.leaving, not missing
        )
        states, masses = layer[:2]
        yield layer


def _directed_layers(system: System, width: int, budget: Budget) -> Iterator[Layer]:
    root, missing = int(system.terminals[0]), set(system.terminals.tolist())
    last_in = {head: link for link, head in enumerate(system.heads.tolist())}
    last_out = {tail: link for link, tail in enumerate(system.tails.tolist())}
    states, masses = np.zeros((1, width + 1), dtype=np.uint32), np.ones(1)
    holders: dict[int, int] = {}
    for link, step in enumerate(_steps(system)):
        budget.check(_bytes_to_advance(*states.shape))
        for node, slot in step.entering:
            if node in missing and states[:, -1].any():
                states = np.pad(states, ((0, 0), (0, 1)))
            enter_node(states, width, slot, node == root, node in missing)
            holders[slot] = node
            missing.discard(node)
        shut_in = sum(1 << slot for slot, node in holders.items() if last_in.get(node, 0) <= link)
        shut_out = sum(1 << slot for slot, node in holders.items() if last_out.get(node, 0) <= link)
        chances, entered = (system.failures[link], system.survivals[link]), (root not in missing, not missing)
        layer = advance_relations(states, masses, *chances, step.tail, step.head, width, shut_in, shut_out, *entered)
        states, masses = layer[:2]
        yield layer


def _steps(system: System) -> Iterator[_Step]:
    links = list(zip(system.tails.tolist(), system.heads.tolist(), strict=True))
    last = {node: link for link, ends in enumerate(links) for node in ends}
    free, slots = list(range(DIRECTED_SLOTS)), dict[int, int]()
    for link, (tail, head) in enumerate(links):
        entering = [(node, heapq.heappop(free)) for node in (tail, head) if node not in slots]
        slots.update(entering)
        leaving = 0
        for node in (tail, head):
            if last[node] == link:
                leaving |= 1 << slots[node]
                heapq.heappush(free, slots[node])
        yield _Step(slots[tail], slots[head], entering, leaving)


def _bytes_to_advance(states: int, words: int) -> int:
    """Two layers of children with their probabilities and fates, and the hash table."""
    return states * (4 * (4 * words + 12) + 24)
