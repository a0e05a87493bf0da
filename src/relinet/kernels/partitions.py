"""Splitting an undirected graph: its components, its minimum cut and its weakest partition.

A partition is an array that gives each node the number of its part, counted from 0.
"""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_DUST = 1e-9
"""Less weight than this is none."""


@kernel
def singletons(size: int) -> Ints:
    """Disjoint sets of one node each, as the parent of every node."""
    parent = np.empty(size, np.int64)
    for node in range(size):
        parent[node] = node
    return parent


@kernel
def find(parent: Ints, node: int) -> int:
    """The node that stands for this one's set."""
    while parent[node] != node:
        parent[node] = parent[parent[node]]
        node = parent[node]
    return node


@kernel
def unite(parent: Ints, one: int, other: int) -> bool:
    """Merge the sets of two nodes, and say whether they were apart."""
    one, other = find(parent, one), find(parent, other)
    parent[max(one, other)] = min(one, other)
    return one != other


@kernel
def _number_parts(parent: Ints) -> tuple[int, Ints]:
    parts, count = np.empty(len(parent), np.int64), 0
    for node in range(len(parent)):
        # A parent is never a later node, so it has its number already.
        parts[node] = count if parent[node] == node else parts[parent[node]]
        count += parent[node] == node
    return count, parts


@kernel
def components(graph: Graph, weights: Floats, least: float) -> tuple[int, Ints]:
    """The number of components that the links of weight at least ``least`` form, and that partition."""
    parent = singletons(graph.size)
    for link in range(len(weights)):
        if weights[link] >= least:
            unite(parent, graph.tails[link], graph.heads[link])
    return _number_parts(parent)


@kernel
def minimum_cut(graph: Graph, weights: Floats, enough: float) -> tuple[float, Ints]:
    """The lightest cut and its partition, or ``enough`` and a single part if no cut is lighter than that.

    This is Nagamochi and Ibaraki's algorithm. It takes O(n³) at worst and O(n² + m) for each of a few phases as a rule.
    """
    count, parts = components(graph, weights, enough)
    lightest, shores = enough, np.zeros(graph.size, np.int64)
    first, following = np.empty(count, np.int64), np.empty(graph.size, np.int64)
    attached = np.empty(count)
    while count > 1 and lightest > 0:
        for part in range(count):
            first[part], attached[part] = -1, 0.0
        for node in range(graph.size):
            following[node], first[parts[node]] = first[parts[node]], node
        parent, crossing, part = singletons(count), 0.0, 0
        for _ in range(count - 1):
            crossing -= attached[part]
            attached[part], node = -1.0, first[part]
            while node >= 0:
                for slot in range(graph.start[node], graph.start[node + 1]):
                    other, weight = parts[graph.neighbour[slot]], weights[graph.link[slot]]
                    if attached[other] >= 0 and weight > 0:
                        attached[other] += weight
                        crossing += weight
                        if attached[other] >= lightest:
                            unite(parent, part, other)
                node = following[node]
            if crossing < lightest:
                lightest = max(crossing, 0.0)
                for node in range(graph.size):
                    shores[node] = attached[parts[node]] >= 0
            previous = part
            for other in range(count):
                if attached[other] > attached[part]:
                    part = other
        unite(parent, previous, part)
        count, merged = _number_parts(parent)
        for node in range(graph.size):
            parts[node] = merged[parts[node]]
    return lightest, shores


@kernel
def weakest_partition(graph: Graph, weights: Floats) -> tuple[float, int, Ints]:
    """The partition whose crossing links fall furthest short of weighing one less than it has parts.

    Returns the shortfall, the number of parts and the partition. This separates the partition inequalities exactly.
    Links are packed into the forest polytope one by one, each by a flow: every node can pay for one unit of its
    links, and a link fits as far as its ends can spare more than 1. The sets that fill up are the parts.
    """
    count, parts = components(graph, weights, 1 - _DUST)
    parent = singletons(count)
    spare = np.ones(count)
    shortfall = count - 1.0
    first, entered_by, queue = np.full(count, -1), np.full(count, -1), np.empty(count, np.int64)
    # Slots 2i and 2i + 1 are the ends of link i, and paid[slot] is the share of it that the slot's owner pays.
    owner, following = np.empty(2 * len(weights), np.int64), np.empty(2 * len(weights), np.int64)
    paid = np.empty(2 * len(weights))
    for link in range(len(weights)):
        tail, head = parts[graph.tails[link]], parts[graph.heads[link]]
        if weights[link] < _DUST or find(parent, tail) == find(parent, head):
            continue
        missing, donor = 1 + weights[link] - spare[tail] - spare[head], 0
        while missing > _DUST and donor >= 0:
            queue[0], queue[1], front, back, donor = tail, head, 0, 2, -1
            while front < back and donor < 0:
                slot = first[queue[front]]
                front += 1
                while slot >= 0 and donor < 0:
                    other = owner[slot ^ 1]
                    if paid[slot] > _DUST and entered_by[other] < 0 and other != tail and other != head:
                        entered_by[other], queue[back] = slot, other
                        back += 1
                        donor = other if spare[other] > _DUST else -1
                    slot = following[slot]
            if donor >= 0:
                missing -= _shift_payment(donor, missing, entered_by, owner, paid, spare)
            for at in range(back):
                entered_by[queue[at]] = -1
                if donor < 0:
                    unite(parent, tail, queue[at])
        packed = max(weights[link] - max(missing, 0.0), 0.0)
        shortfall -= packed
        for slot in range(2 * link, 2 * link + 2):
            end = head if slot & 1 else tail
            owner[slot], following[slot], first[end] = end, first[end], slot
            paid[slot] = min(packed, spare[end])
            spare[end] -= paid[slot]
            packed -= paid[slot]
    count, merged = _number_parts(parent)
    for node in range(graph.size):
        parts[node] = merged[parts[node]]
    return shortfall, count, parts


@kernel
def _shift_payment(donor: int, most: float, entered_by: Ints, owner: Ints, paid: Floats, spare: Floats) -> float:
    """Let each node on the path to ``donor`` pass the payment for its link on to the next. Returns how much."""
    amount, node = min(most, spare[donor]), donor
    while entered_by[node] >= 0:
        amount = min(amount, paid[entered_by[node]])
        node = owner[entered_by[node]]
    spare[donor] -= amount
    spare[node] += amount
    while entered_by[donor] >= 0:
        slot = entered_by[donor]
        paid[slot] -= amount
        paid[slot ^ 1] += amount
        donor = owner[slot]
    return amount
