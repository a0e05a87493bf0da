"""The deepest rows at a point: minimum cuts, their flow covers, and the roundings of both."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.capacity.flow_covers import flow_cover_row, improve_side, node_capacities
from relinet.kernels.capacity.rounding import best_rounding
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

FAMILIES = ("capacity", "flow-cover", "rounded")
_CAPACITY, _FLOW_COVER, _ROUNDED = range(3)

_NEARLY_TIGHT = 1.15
"""A row with more slack than this seldom has a violated rounding."""
_LEAST_VIOLATION = 2e-3
_LEAST_DEPTH = 0.02
_USED = 1e-6
_ALLOWANCE = 1e-9
"""Covers the tolerance on the demand and all rounding error in a row."""


class Pool(NamedTuple):
    """The deepest rows ``rows[i] @ y >= 1`` so far. A place is empty while its depth is 0."""

    rows: Floats
    depths: Floats
    families: Ints


@kernel
def deepest_rows(
    graph: Graph, shares: Floats, point: Floats, built: Mask, source: int, sink: int, scenarios: int, most: int
) -> Pool:
    """Up to ``most`` violated rows that hold for the feasible designs which contain the ``built`` links.

    The rows come from the cuts round the terminals, and from the minimum cuts of the thinnest ``scenarios``.
    """
    order = np.argsort(-point)
    used = 0
    while used < len(order) and point[order[used]] > _USED:
        used += 1
    tails, heads, values, fixed = graph.tails[order], graph.heads[order], point[order], built[order]
    whole = _index(graph.size, graph.directed, tails, heads)
    support = _index(graph.size, graph.directed, tails[:used], heads[:used])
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
            view, used_view = (_turn(whole), _turn(support)) if backward else (whole, support)
            start, end = (sink, source) if backward else (source, sink)
            side = np.zeros(graph.size, np.bool_)
            side[start] = True
            _offer(pool, _crossing(view, row, side), 1.0, values, fixed, _CAPACITY)
            if rank >= scenarios:
                continue
            capacities = _split_capacities(support, row, values)
            if backward:
                side = max_flow(_turn(split), capacities, sink, source + graph.size, np.inf)[2][graph.size :]
            else:
                side = max_flow(split, capacities, source + graph.size, sink, np.inf)[2][: graph.size]
            side[start], side[end] = True, False
            _offer(pool, _crossing(view, row, side), 1.0, values, fixed, _CAPACITY)
            improve_side(used_view, row[:used], values[:used], start, end, side)
            coefficients, constant = flow_cover_row(view, row, values, start, side)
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
    if missing < _LEAST_VIOLATION:
        return
    for link in range(len(weights)):
        weights[link] = min(weights[link] / missing, 1.0)
    _keep(pool, weights, point, family)
    rounded, depth = best_rounding(weights, point)
    if depth > _LEAST_DEPTH:
        _keep(pool, rounded, point, _ROUNDED)


@kernel
def _keep(pool: Pool, weights: Floats, point: Floats, family: int) -> None:
    """The depth is the distance of the point from the row, among the links that the point uses."""
    violation, norm = 1.0, 1e-9
    for link, value in enumerate(point):
        if value > _USED:
            violation, norm = violation - weights[link] * value, norm + weights[link] ** 2
    depth, weakest = violation / norm**0.5, 0
    for place, other in enumerate(pool.depths):
        # Equal rows come from several scenarios and from both ends, and their depth tells them apart.
        if abs(other - depth) < 1e-9:
            return
        if other < pool.depths[weakest]:
            weakest = place
    if violation > _LEAST_VIOLATION and depth > pool.depths[weakest]:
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
    return _index(2 * size, True, tails, heads)


@kernel
def _split_capacities(graph: Graph, shares: Floats, point: Floats) -> Floats:
    capacities = np.empty(len(graph.link) + graph.size)
    for slot, link in enumerate(graph.link):
        capacities[slot] = shares[link] * point[link]
    for node, capacity in enumerate(node_capacities(graph, shares, point)):
        capacities[len(graph.link) + node] = capacity
    return capacities


@kernel
def _turn(graph: Graph) -> Graph:
    size, directed, tails, heads, start, link, neighbour, in_start, in_link, in_neighbour = graph
    return Graph(size, directed, heads, tails, in_start, in_link, in_neighbour, start, link, neighbour)


@kernel
def _index(size: int, directed: bool, tails: Ints, heads: Ints) -> Graph:
    """A graph without loops whose lists keep the order of the links."""
    start, link, neighbour = _lists(size, directed, tails, heads)
    in_start, in_link, in_neighbour = _lists(size, directed, heads, tails)
    return Graph(size, directed, tails, heads, start, link, neighbour, in_start, in_link, in_neighbour)


@kernel
def _lists(size: int, directed: bool, tails: Ints, heads: Ints) -> tuple[Ints, Ints, Ints]:
    start = np.zeros(size + 1, np.int64)
    for link in range(len(tails)):
        start[tails[link]] += 1
        start[heads[link]] += not directed
    for node in range(size):
        start[node + 1] += start[node]
    links, neighbours = np.empty(start[size], np.int64), np.empty(start[size], np.int64)
    for link in range(len(tails) - 1, -1, -1):
        tail, head = tails[link], heads[link]
        for _ in range(1 if directed else 2):
            start[tail] -= 1
            links[start[tail]], neighbours[start[tail]] = link, head
            tail, head = head, tail
    return start, links, neighbours
