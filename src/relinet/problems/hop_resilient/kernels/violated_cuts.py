"""Length-bounded cuts that a fractional point leaves too thin, before or after some of their links fail."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph, subgraph
from relinet.kernels.jit import kernel, subroutine
from relinet.problems.hop_resilient.kernels.distances import hop_distances
from relinet.problems.hop_resilient.kernels.light_cut import FOUND, light_cut, pack_paths, short_part
from relinet.problems.hop_resilient.kernels.minimal_cut import minimal_cut

_NEARLY = 1e-3
"""A flow that is this short of its amount needs no further path."""
_SAME_KEY = 1e-12
"""Keys of one failure set differ by the order of their sum, and by less than this."""
_LOW_LEVELS = 4
"""The levels up to this one are tried, and the highest."""

_NESTED = 3
"""The most cuts for one failure set and level."""

_MIN_FAILING = 0.3
"""The failure of a link with a lower value rarely matters."""

Route = tuple[int, int, int]
"""A source, a sink and a hop limit."""

Cut = tuple[Ints, float, int]
"""A rounded inequality: the links of the cut, the budget that its failure set leaves, and the level."""


class Effort(NamedTuple):
    """How hard to look. An inequality counts as violated if it reaches at most the share ``reached`` of its side."""

    reached: float
    search_nodes: int
    failure_sets: int


@kernel
def rounded_inequalities(
    graph: Graph,
    needs: Ints,
    weights: Floats,
    budget: float,
    uses: Mask,
    turns: Ints,
    point: Floats,
    order: Ints,
    effort: Effort,
    most: int,
) -> tuple[Floats, Floats]:
    """Up to ``most`` violated inequalities for each of the needs in ``turns``, as dense rows and their sides."""
    rows, sides, count = np.empty((most * len(turns), len(point)), np.float64), np.empty(most * len(turns)), 0
    links = np.empty(len(order), np.int64)
    for need in turns:
        own, size = weights[needs[need, 3]], 0
        for link in order:
            links[size] = link
            size += uses[need, link] and own[link] > 0
        # The search is on the need's own links and nodes, in the given order.
        part, numbers = subgraph(graph, links[:size], needs[need, :2])
        route = numbers[needs[need, 0]], numbers[needs[need, 1]], needs[need, 2]
        kept = links[:size]
        for cut, left, level in violated_cuts(
            part, point[kept], own[kept], budget, np.arange(size), route, effort, most
        ):
            for link in range(len(point)):
                rows[count, link] = 0.0
            for at in cut:
                rows[count, links[at]] = _coefficient(own[links[at]], left, level)
            sides[count] = level
            count += 1
    return rows[:count], sides[:count]


@subroutine
def _coefficient(weight: float, budget: float, level: int) -> float:
    """That of ``mip.rounding.rounded_row``, or at level 1 that of a cover."""
    return float(min(np.ceil((level - 1) * weight / budget), level)) if level > 1 else 1.0


@kernel
def violated_cuts(
    graph: Graph, point: Floats, weights: Floats, budget: float, order: Ints, route: Route, effort: Effort, most: int
) -> list[Cut]:
    """Find up to ``most`` violated rounded inequalities, trying failure sets by rising size.

    Only the links in ``order`` exist, and the earlier ones stay out of a cut where they can. Once a cut is found
    its links count as built, so that the next one lies elsewhere.
    """
    values, room = np.zeros(len(point)), effort.failure_sets
    for link in order:
        values[link] = point[link]
    # Failure set i is set parent[i] and one link more. Its key is the same for the same links in any order.
    parent, failing, left, keys = np.zeros(room, np.int64), np.zeros(room, np.int64), np.empty(room), np.zeros(room)
    left[0], at, count = budget, 0, 1
    found: list[Cut] = []
    while at < count and most > 0:
        working, step = weights.copy(), at
        while step:
            working[failing[step]], step = 0.0, parent[step]
        top = _top_level(values, working, left[at], order)
        cuts, alike = _cuts_by_level(graph, values, working, left[at], order, route, effort, top, most)
        for cut in cuts:
            found.append(cut)
        most -= len(cuts)
        if not cuts and not alike and count < room:
            for link in _carrying_links(graph, values, working, left[at], route, top - 1.0):
                key, known = keys[at] + np.sin(link + 1.0), False
                for other in range(at, count):
                    known = known or abs(keys[other] - key) < _SAME_KEY
                if not known and count < room:
                    parent[count], failing[count], left[count], keys[count] = at, link, left[at] - weights[link], key
                    count += 1
        at += 1
    return found


@kernel
def _cuts_by_level(
    graph: Graph,
    values: Floats,
    weights: Floats,
    budget: float,
    order: Ints,
    route: Route,
    effort: Effort,
    top: int,
    most: int,
) -> tuple[list[Cut], bool]:
    """Separate the rounded inequalities of one failure set, whose links have weight zero, from the ``top`` level down.

    Also tells whether all links in use are alike at the top level. Its cuts then imply those of the lower levels
    and of larger failure sets.
    """
    source, sink, hops = route
    capacities = np.zeros(len(values))
    level = top
    nested = 0
    alike = False
    found: list[Cut] = []
    while len(found) < most:
        largest = 0.0
        for link in order:
            capacities[link] = 0.0
            if values[link] > 0 and weights[link] > 0:
                coefficient = _coefficient(weights[link], budget, level)
                capacities[link], largest = coefficient * values[link], max(largest, coefficient)
        alike = alike or (level == top and largest <= 1)
        verdict, cut = light_cut(graph, capacities, source, sink, hops, effort.reached * level, effort.search_nodes)
        if verdict == FOUND:
            for link in cut:
                capacities[link] = 0.0
            cut = minimal_cut(graph, capacities, order[weights[order] > 0], source, sink, hops)
            for link in cut:
                values[link] = 1.0
            found.append((cut, budget, level))
            nested += 1
        if verdict != FOUND or nested == _NESTED:
            if level <= 2 or alike:
                break
            level, nested = min(level - 1, _LOW_LEVELS), 0
    return found, alike


@kernel
def _top_level(values: Floats, weights: Floats, budget: float, links: Ints) -> int:
    """One more than the number of copies of the lightest link in use that can fail together."""
    lightest = np.inf
    for link in links:
        if values[link] > 0 and weights[link] > 0:
            lightest = min(lightest, weights[link])
    return 1 + int(min(budget / lightest, len(links)))


@kernel
def _carrying_links(graph: Graph, values: Floats, weights: Floats, budget: float, route: Route, amount: float) -> Ints:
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
    pack_paths(start, steps, hops, capacities, amount - _NEARLY, room, np.empty((len(start), 4), np.int64))
    size = 0
    for at in range(len(links)):
        if room[at] < capacities[at] and weight[at] < budget and capacities[at] > _MIN_FAILING:
            links[size] = links[at]
            size += 1
    return links[:size]
