"""The deepest inequalities at a point: minimum cuts, their flow covers, and the roundings of both."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph, build_graph, reversed_graph
from relinet.kernels.jit import kernel
from relinet.problems.survivable_flow.kernels.flow_covers import flow_cover_inequality, improve_side, node_capacities
from relinet.problems.survivable_flow.kernels.rounding import best_rounding
from relinet.tolerances import INTEGRALITY, TINY

_SAME_DEPTH = 1e-9
"""Inequalities whose depths are this close are taken for one."""
FAMILIES = ("capacity", "flow-cover", "rounded")
_CAPACITY, _FLOW_COVER, _ROUNDED = range(3)

_NEARLY_TIGHT = 1.15
"""An inequality with more slack than this seldom has a violated rounding."""
_MIN_VIOLATION = 2e-3
_MIN_DEPTH = 0.02
_ALLOWANCE = 1e-9
"""Covers the tolerance on the demand and all rounding error in an inequality."""


class Pool(NamedTuple):
    """The deepest inequalities ``rows[i] @ y >= 1`` so far. A place is empty while its depth is 0."""

    rows: Floats
    depths: Floats
    families: Ints


@kernel
def deepest_inequalities(
    graph: Graph, shares: Floats, point: Floats, built: Mask, source: int, sink: int, scenarios: int, most: int
) -> Pool:
    """Up to ``most`` violated inequalities that hold for the feasible designs which contain the ``built`` links.

    The inequalities come from the cuts round the terminals, and from the minimum cuts of the thinnest ``scenarios``.
    """
    order = np.argsort(-point)
    used = 0
    while used < len(order) and point[order[used]] > INTEGRALITY:
        used += 1
    tails, heads, values, fixed = graph.tails[order], graph.heads[order], point[order], built[order]
    whole = build_graph(graph.size, tails, heads, graph.directed)
    support = build_graph(graph.size, tails[:used], heads[:used], graph.directed)
    pool = Pool(np.zeros((most, len(order))), np.zeros(most), np.zeros(most, np.int64))
    split = _split_nodes(support)
    flows = np.empty(len(shares))
    for scenario in range(len(shares)):
        capacities = _split_capacities(support, shares[scenario][order[:used]], values)
        flows[scenario] = max_flow(split, capacities, source + graph.size, sink, _NEARLY_TIGHT)[0]
    for rank, scenario in enumerate(np.argsort(flows)):
        if flows[scenario] >= _NEARLY_TIGHT:
            break
        row = shares[scenario][order]
        for backward in (False, True):
            view, used_view = (reversed_graph(whole), reversed_graph(support)) if backward else (whole, support)
            start, end = (sink, source) if backward else (source, sink)
            side = np.zeros(graph.size, np.bool_)
            side[start] = True
            _offer(pool, _crossing(view, row, side), 1.0, values, fixed, _CAPACITY)
            if rank >= scenarios:
                continue
            capacities = _split_capacities(support, row, values)
            if backward:
                side = max_flow(reversed_graph(split), capacities, sink, source + graph.size, np.inf)[2][graph.size :]
            else:
                side = max_flow(split, capacities, source + graph.size, sink, np.inf)[2][: graph.size]
            side[start], side[end] = True, False
            _offer(pool, _crossing(view, row, side), 1.0, values, fixed, _CAPACITY)
            improve_side(used_view, row[:used], values[:used], start, end, side)
            coefficients, constant = flow_cover_inequality(view, row, values, start, side)
            _offer(pool, coefficients, 1 - constant, values, fixed, _FLOW_COVER)
    rows = np.empty_like(pool.rows)
    for place in range(most):
        for at, link in enumerate(order):
            rows[place, link] = pool.rows[place, at]
    return Pool(rows, pool.depths, pool.families)


@kernel
def _offer(pool: Pool, weights: Floats, missing: float, point: Floats, built: Mask, family: int) -> None:
    """Strengthen ``weights @ y >= missing`` in place by the built links, and keep it and its rounding if deep."""
    missing -= _ALLOWANCE
    for link in range(len(weights)):
        if built[link]:
            missing, weights[link] = missing - weights[link], 0.0
    if missing < _MIN_VIOLATION:
        return
    for link in range(len(weights)):
        weights[link] = min(weights[link] / missing, 1.0)
    _keep(pool, weights, point, family)
    rounded, depth = best_rounding(weights, point)
    if depth > _MIN_DEPTH:
        _keep(pool, rounded, point, _ROUNDED)


@kernel
def _keep(pool: Pool, weights: Floats, point: Floats, family: int) -> None:
    """The depth is the distance of the point from the inequality, among the links that the point uses."""
    violation, norm = 1.0, TINY
    for link, value in enumerate(point):
        if value > INTEGRALITY:
            violation, norm = violation - weights[link] * value, norm + weights[link] ** 2
    depth, weakest = violation / norm**0.5, 0
    for place, other in enumerate(pool.depths):
        # Equal inequalities come from several scenarios and from both ends, and their depth tells them apart.
        if abs(other - depth) < _SAME_DEPTH:
            return
        if other < pool.depths[weakest]:
            weakest = place
    if violation > _MIN_VIOLATION and depth > pool.depths[weakest]:
        pool.depths[weakest], pool.families[weakest] = depth, family
        for link, weight in enumerate(weights):
            pool.rows[weakest, link] = weight


@kernel
def _crossing(graph: Graph, shares: Floats, side: Mask) -> Floats:
    weights = np.zeros(len(shares))
    for node in range(graph.size):
        for slot in range(graph.start[node], graph.start[node + 1] if side[node] else 0):
            if not side[graph.neighbour[slot]]:
                weights[graph.link[slot]] = shares[graph.link[slot]]
    return weights


@kernel
def _split_nodes(graph: Graph) -> Graph:
    """An arc for each slot, and then one from ``v`` to ``v + n`` for each node. A cut node is on both sides."""
    size, slots = graph.size, len(graph.link)
    tails, heads = np.empty(slots + size, np.int64), np.empty(slots + size, np.int64)
    for node in range(size):
        tails[slots + node], heads[slots + node] = node, node + size
        for slot in range(graph.start[node], graph.start[node + 1]):
            tails[slot], heads[slot] = node + size, graph.neighbour[slot]
    return build_graph(2 * size, tails, heads, True)


@kernel
def _split_capacities(graph: Graph, shares: Floats, point: Floats) -> Floats:
    capacities = np.empty(len(graph.link) + graph.size)
    for slot, link in enumerate(graph.link):
        capacities[slot] = shares[link] * point[link]
    for node, capacity in enumerate(node_capacities(graph, shares, point)):
        capacities[len(graph.link) + node] = capacity
    return capacities
