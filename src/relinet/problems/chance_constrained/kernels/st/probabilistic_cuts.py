"""Valid inequalities that say what an infeasible design lacks.

Both kernels start from the first ``given`` links of ``order``, which must be infeasible, and offer the design the
others in turn. The inequality holds for the feasible designs among the links of ``order``.
"""

import numpy as np

from relinet.arrays import Coefficients, Floats, Ints, Mask, Words
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.problems.chance_constrained.kernels.st.growth import (
    ZERO,
    Growth,
    add_links,
    left_failing,
    no_links,
    suffices,
    take_back,
)
from relinet.problems.chance_constrained.kernels.st.pair import Pair, outweighs

_MIN_VALUE = 1e-12
"""What a link that the point does not use is worth, so that it too keeps its coefficient if it can."""


@kernel
def minimal_cut(pair: Pair, order: Ints, given: int) -> Mask:
    """Take every link that leaves the design infeasible, and flag the rest: Song and Luedtke's Algorithm 1.

    The flagged links are a minimal probabilistic cut.
    """
    growth = no_links(pair)
    cut = np.zeros(len(pair.costs), np.bool_)
    add_links(growth, order, ZERO, given)
    for at in range(given, len(order)):
        if suffices(growth, order[at]):
            cut[order[at]] = True
        else:
            add_links(growth, order, at, at + 1)
    return cut


@kernel
def double_cut(pair: Pair, order: Ints, given: int, point: Floats) -> Coefficients:
    """Find ``row @ x >= 2``: a link has 0 if it is in the design, 2 if it would make it feasible, and otherwise 1.

    A design that misses this lies within the given one plus a link that does not suffice, and so is infeasible.
    The design takes a link if that lowers the inequality's value at the point, or turns no 1 into a 2.
    """
    growth = no_links(pair)
    row = np.zeros(len(point), np.int8)
    left, raised = np.empty_like(growth.failing), np.empty(len(point), np.int64)
    add_links(growth, order, ZERO, given)
    for link in order[given:]:
        if point[link] > 0:
            row[link] = 2 if suffices(growth, link) else 1
    for at in range(given, len(order)):
        link = order[at]
        connects = row[link] < 2 and left_failing(growth, link, left)
        if row[link] == 2 or (connects and not outweighs(left, pair.risk)):
            row[link] = 2
            continue
        _exchange(growth.failing, left)
        row[link] = 0
        if not _afford(pair.graph, growth, order, at, connects, row, point, raised):
            _exchange(growth.failing, left)
            row[link] = 1
    return row


@subroutine
def _afford(
    graph: Graph, growth: Growth, order: Ints, at: int, connects: bool, row: Coefficients, point: Floats, raised: Ints
) -> bool:
    """Build ``order[at]`` and give a 2 to the links that then suffice, unless their values reach its own."""
    count, budget = ZERO, max(point[order[at]], _MIN_VALUE)
    # The scenarios that the link connects are already off the failing set, which mostly settles the matter.
    if connects:
        count, budget = _raise(growth, order, row, point, raised, count, budget)
    if budget > 0:
        changes = add_links(growth, order, at, at + 1)
        for changed in growth.changed[:changes]:
            node, forward = changed % graph.size, changed < graph.size
            start, links = (graph.start, graph.link) if forward else (graph.in_start, graph.in_link)
            count, budget = _raise(growth, links[start[node] : start[node + 1]], row, point, raised, count, budget)
        if budget <= 0:
            take_back(growth, order[at], changes)
    for link in raised[: 0 if budget > 0 else count]:
        row[link] = 1
    return budget > 0


@subroutine
def _raise(
    growth: Growth, links: Ints, row: Coefficients, point: Floats, raised: Ints, count: int, budget: float
) -> tuple[int, float]:
    for link in links:
        if budget <= 0:
            break
        if row[link] == 1 and suffices(growth, link):
            row[link], raised[count] = 2, link
            count, budget = count + 1, budget - max(point[link], _MIN_VALUE)
    return count, budget


@subroutine
def _exchange(one: Words, other: Words) -> None:
    for word in range(len(one)):
        one[word], other[word] = other[word], one[word]
