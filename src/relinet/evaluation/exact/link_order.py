"""The order in which the frontier dynamic programme meets the links."""

import math
from typing import NamedTuple

import numpy as np

from relinet.arrays import Ints
from relinet.evaluation.exact.kernels.ordering import greedy_order, work_with_shocks
from relinet.evaluation.exact.kernels.steps import DIRECTED_SLOTS, UNDIRECTED_SLOTS
from relinet.evaluation.exact.shocks import centres_of
from relinet.evaluation.system import Budget, System
from relinet.kernels.graph import build_graph

_MAX_TRIES = 2000
_MIN_TRIES = 6
_WORK_A_NODE = 100
"""Another try is made for each this much estimated work a node, so that ordering stays the smaller part."""

_HOPELESS = 1e18
_TRIES_IF_TOO_WIDE, _NEAR_MISS = 30, 4
"""After so many tries, more are not expected to take so many nodes off the frontier."""


class LinkOrder(NamedTuple):
    """``width`` is the most nodes on the frontier at once, and ``work`` a rough count of states without shocks."""

    links: Ints
    width: int
    work: float


def order_links(system: System, budget: Budget) -> LinkOrder | None:
    """Find a narrow order for a connected system without loops, by greedy tries. None if all are hopeless.

    Of equally narrow orders, one is preferred that keeps the links of each shock close together.
    """
    size = system.size
    pairs = np.unique(np.minimum(system.tails, system.heads) * size + np.maximum(system.tails, system.heads))
    graph = build_graph(size, pairs // size, pairs % size, directed=False)
    by_degree = np.argsort(np.diff(graph.start), kind="stable")
    firsts = list(dict.fromkeys([*system.terminals[:2].tolist(), *by_degree.tolist()]))
    noise, rng = np.zeros(size), None
    shocks = (*system.shock_lists(), centres_of(system)) if system.shocks else None
    slots = DIRECTED_SLOTS if system.directed else UNDIRECTED_SLOTS
    least = math.inf
    best: tuple[float, int, Ints] | None = None
    for attempt in range(_MAX_TRIES):
        if attempt >= _MIN_TRIES + min(least, _HOPELESS) / (_WORK_A_NODE * size):
            break
        if attempt >= _TRIES_IF_TOO_WIDE and (best is None or best[1] > slots + _NEAR_MISS):
            break
        budget.check()
        if attempt >= min(size, _MAX_TRIES // 4):
            rng = rng or np.random.default_rng(0)
            noise = rng.random(size) * rng.random()
        work, width, position, works = greedy_order(graph, firsts[attempt % size], noise, min(least, _HOPELESS))
        if not math.isinf(work):
            score = work_with_shocks(works, position, system.tails, system.heads, *shocks) if shocks else work
            if score <= least:
                least, best = score, (work, width, position)
    if best is None:
        return None
    work, width, position = best
    ends = position[system.tails], position[system.heads]
    return LinkOrder(np.lexsort((np.minimum(*ends), np.maximum(*ends))), width, work)
