"""The order in which the frontier dynamic programme meets the links."""

import math
from typing import NamedTuple

import numpy as np

from relinet.arrays import Ints
from relinet.evaluation.exact.kernels.ordering import greedy_order
from relinet.evaluation.system import Budget, System
from relinet.kernels.graph import build_graph

_MAX_TRIES = 2000
_MIN_TRIES = 6
_WORK_A_NODE = 100
"""Another try is made for each this much estimated work a node, so that ordering stays the smaller part."""

_HOPELESS = 1e18


class LinkOrder(NamedTuple):
    """``width`` is the most nodes on the frontier at once, and ``work`` a rough count of states."""

    links: Ints
    width: int
    work: float


def order_links(system: System, budget: Budget) -> LinkOrder | None:
    """Find a narrow order for a connected system without loops, by greedy tries. None if all are hopeless."""
    size = system.size
    pairs = np.unique(np.minimum(system.tails, system.heads) * size + np.maximum(system.tails, system.heads))
    graph = build_graph(size, pairs // size, pairs % size, directed=False)
    by_degree = np.argsort(np.diff(graph.start), kind="stable")
    firsts = list(dict.fromkeys([*system.terminals[:2].tolist(), *by_degree.tolist()]))
    noise, rng = np.zeros(size), None
    least, width, position = _HOPELESS, 0, None
    for attempt in range(_MAX_TRIES):
        if attempt >= _MIN_TRIES + least / (_WORK_A_NODE * size):
            break
        budget.check()
        if attempt >= min(size, _MAX_TRIES // 4):
            rng = rng or np.random.default_rng(0)
            noise = rng.random(size) * rng.random()
        work, widest, placed = greedy_order(graph, firsts[attempt % size], noise, least)
        if not math.isinf(work):
            least, width, position = work, widest, placed
    if position is None:
        return None
    ends = position[system.tails], position[system.heads]
    return LinkOrder(np.lexsort((np.minimum(*ends), np.maximum(*ends))), width, least)
