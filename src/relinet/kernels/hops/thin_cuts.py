"""Length-bounded cuts that a fractional point leaves too thin, before or after some of their links fail."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.hops.distances import hop_distances
from relinet.kernels.hops.light_cut import FOUND, light_cut, pack_paths, short_part
from relinet.kernels.hops.minimal_cut import minimal_cut
from relinet.kernels.jit import kernel

_LOW_LEVELS = 4
"""The levels up to this one are tried, and the highest."""

_NESTED = 3
"""The most cuts for one failure set and level."""

_LEAST_FAILING = 0.3
"""The failure of a link with a lower value rarely matters."""


@kernel
def thin_cuts(
    graph: Graph,
    point: Floats,
    weights: Floats,
    budget: float,
    order: Ints,
    route: tuple[int, int, int],
    most_value: float,
    effort: int,
    tries: int,
    most: int,
) -> list[tuple[Ints, float, int]]:
    """Find up to ``most`` violated rounded rows, each as its cut, the budget left after its failures, and its level.

    A row is violated if it reaches at most ``most_value`` of its right-hand side. Up to ``tries`` failure sets are
    taken by rising size, each with ``effort`` search nodes for a level. Cuts are minimal among the links in
    ``order``, and avoid the earlier ones where they can. A row's links count as built from then on.
    """
    source, sink, hops = route
    values, capacities = np.zeros(len(point)), np.zeros(len(point))
    for link in order:
        values[link] = point[link]
    # Failure set i is set parent[i] and one link more. Its key tells it from the same links in another order.
    parent, failing, left, keys = np.zeros(tries, np.int64), np.zeros(tries, np.int64), np.empty(tries), np.zeros(tries)
    left[0], at, count = budget, 0, 1
    found: list[tuple[Ints, float, int]] = []
    while at < count and len(found) < most:
        working, step = weights.copy(), at
        while step:
            working[failing[step]], step = 0.0, parent[step]
        level = top = _top_level(values, working, left[at], order)
        before, uniform, again = len(found), False, 0
        while len(found) < most:
            largest = 0.0
            for link in order:
                capacities[link] = 0.0
                if values[link] > 0 and working[link] > 0:
                    share = min(np.ceil((level - 1) * working[link] / left[at]), level) if level > 1 else 1.0
                    capacities[link], largest = share * values[link], max(largest, share)
            uniform = uniform or (level == top and largest <= 1)
            verdict, cut = light_cut(graph, capacities, source, sink, hops, most_value * level, effort)
            if verdict == FOUND:
                for link in cut:
                    capacities[link] = 0.0
                cut = minimal_cut(graph, capacities, order[working[order] > 0], source, sink, hops)
                found.append((cut, left[at], level))
                for link in cut:
                    values[link] = 1.0
                again += 1
                if again < _NESTED:
                    continue
            if level <= 2 or uniform:
                break
            level, again = min(level - 1, _LOW_LEVELS), 0
        if len(found) == before and not uniform and count < tries:
            for link in _carrying_links(graph, values, working, left[at], route, top - 1.0):
                key, known = keys[at] + (link * 0.6180339887 % 1 + 1) ** 0.5, False
                for other in range(at, count):
                    known = known or abs(keys[other] - key) < 1e-12
                if not known and count < tries:
                    parent[count], failing[count], left[count], keys[count] = at, link, left[at] - weights[link], key
                    count += 1
        at += 1
    return found


@kernel
def _top_level(values: Floats, weights: Floats, budget: float, links: Ints) -> int:
    """One more than the number of copies of the lightest link in use that can fail together."""
    lightest = np.inf
    for link in links:
        if values[link] > 0 and weights[link] > 0:
            lightest = min(lightest, weights[link])
    return 1 + int(min(budget / lightest, len(links)))


@kernel
def _carrying_links(
    graph: Graph, values: Floats, weights: Floats, budget: float, route: tuple[int, int, int], amount: float
) -> Ints:
    """The links that can fail and carry some of this amount of flow on short paths. No other's failure matters."""
    source, sink, hops = route
    present = np.zeros(len(values))
    for link in range(len(values)):
        present[link] = weights[link] if values[link] > 0 else 0.0
    ahead = hop_distances(graph.in_start, graph.in_link, graph.in_neighbour, present, sink, hops)
    start, steps, links, weight = short_part(graph, present, source, sink, hops, ahead)
    capacities, room = np.empty(len(links)), np.empty(len(links))
    for at in range(len(links)):
        capacities[at] = values[links[at]]
    pack_paths(start, steps, hops, capacities, amount - 1e-3, room, np.empty((len(start), 4), np.int64))
    size = 0
    for at in range(len(links)):
        if room[at] < capacities[at] and weight[at] < budget and capacities[at] > _LEAST_FAILING:
            links[size] = links[at]
            size += 1
    return links[:size]
