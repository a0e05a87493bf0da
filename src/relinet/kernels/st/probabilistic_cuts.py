"""Rows that say what an infeasible design lacks.

Both kernels start from the first ``given`` links of ``order`` and offer the design the others in turn. They return
a coefficient for each link, 0 for those of the design, or nothing if the start is feasible. The row holds for
the feasible designs among the links of ``order``.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.st.growth import Growth, add_links, left_failing, no_links, suffices, take_back
from relinet.kernels.st.pair import Pair, outweighs
from relinet.kernels.subroutine import subroutine


@kernel
def minimal_cut(pair: Pair, order: Ints, given: int) -> Ints:
    """Take every link that leaves the design infeasible. One of the rest is needed: Song and Luedtke's Algorithm 1."""
    growth, coefficients = no_links(pair), np.zeros(len(pair.costs), np.int64)
    add_links(growth, order, np.int64(0), given)
    if not outweighs(growth.failing, pair.risk):
        return coefficients[:0]
    left = np.empty_like(growth.failing)
    for at in range(given, len(order)):
        if left_failing(growth, order[at], left) and not outweighs(left, pair.risk):
            coefficients[order[at]] = 1
        else:
            _exchange(growth.failing, left)
            add_links(growth, order, at, at + 1)
    return coefficients


@kernel
def double_cut(pair: Pair, order: Ints, given: int, point: Floats) -> Ints:
    """Find a row whose side is 2: a link gets a 2 if it would make the design feasible, and otherwise a 1.

    The design takes a link if that lowers the row's value at the point, or turns no 1 into a 2.
    """
    growth, coefficients = no_links(pair), np.zeros(len(point), np.int64)
    add_links(growth, order, np.int64(0), given)
    if not outweighs(growth.failing, pair.risk):
        return coefficients[:0]
    for at in range(given, len(order)):
        if point[order[at]] > 0:
            coefficients[order[at]] = 2 if suffices(growth, order[at]) else 1
    left, raised = np.empty_like(growth.failing), np.empty(len(point), np.int64)
    for at in range(given, len(order)):
        link = order[at]
        if coefficients[link] == 2:
            continue
        connects = left_failing(growth, link, left)
        if connects and not outweighs(left, pair.risk):
            coefficients[link] = 2
            continue
        _exchange(growth.failing, left)
        coefficients[link] = 0
        if not _afford(pair.graph, growth, order, at, connects, coefficients, point, raised):
            _exchange(growth.failing, left)
            coefficients[link] = 1
    return coefficients


@subroutine
def _afford(
    graph: Graph, growth: Growth, order: Ints, at: int, connects: bool, coefficients: Ints, point: Floats, raised: Ints
) -> bool:
    """Build ``order[at]`` and give a 2 to the links that then suffice, unless their values reach its own."""
    count, budget = 0, max(point[order[at]], 1e-12)
    # The scenarios that the link itself connects are cheap to account for, and mostly settle the matter.
    if connects:
        count, budget = _raise(growth, order, coefficients, point, raised, np.int64(0), budget)
    if budget > 0:
        changes = add_links(growth, order, at, at + 1)
        for row in growth.changed[:changes]:
            node, forward = row % graph.size, row < graph.size
            start, links = (graph.start, graph.link) if forward else (graph.in_start, graph.in_link)
            count, budget = _raise(growth, links[start[node] : start[node + 1]], coefficients, point, raised, count, budget)
        if budget <= 0:
            take_back(growth, order[at], changes)
    for link in raised[: 0 if budget > 0 else count]:
        coefficients[link] = 1
    return budget > 0


@subroutine
def _raise(
    growth: Growth, links: Ints, coefficients: Ints, point: Floats, raised: Ints, count: int, budget: float
) -> tuple[int, float]:
    for link in links:
        if budget <= 0:
            break
        if coefficients[link] == 1 and suffices(growth, link):
            coefficients[link], raised[count] = 2, link
            count, budget = count + 1, budget - max(point[link], 1e-12)
    return count, budget


@subroutine
def _exchange(one: Words, other: Words) -> None:
    for word in range(len(one)):
        one[word], other[word] = other[word], one[word]
