"""Separation for the formulation with bridge variables; ``bridge_model.py`` explains the inequalities."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.kernels.partitions import minimum_cut, weakest_partition


class Outages(NamedTuple):
    """Outage ``i`` fails ``links[start[i]:start[i + 1]]``, and may disconnect the design if ``indicator[i]`` is 1.

    An indicator is a column. The first ``link_count`` outages fail one link each, in order, so their indicators are the
    bridge columns. The first ``link_count`` columns build the links.
    """

    link_count: int
    start: Ints
    links: Ints
    indicator: Ints


@kernel
def open_cycles(graph: Graph, weights: Floats, margin: float) -> tuple[Ints, Mask]:
    """The links that outweigh the rest of a cut by more than ``margin``, each with one side of that cut."""
    links = np.empty(len(weights), np.int64)
    sides = np.empty((len(weights), graph.size), np.bool_)
    count = 0
    others = weights.copy()
    for link in range(len(weights)):
        enough = weights[link] - margin
        if enough <= 0 or graph.tails[link] == graph.heads[link]:
            continue
        others[link] = 0.0
        value, _, side = max_flow(graph, others, graph.tails[link], graph.heads[link], enough)
        others[link] = weights[link]
        if value < enough:
            links[count] = link
            for node in range(graph.size):
                sides[count, node] = side[node]
            count += 1
    return links[:count], sides[:count]


@kernel
def outage_partitions(
    graph: Graph, outages: Outages, point: Floats, order: Ints, margin: float, most: int
) -> tuple[Ints, Ints, Floats]:
    """Up to ``most`` violated partition inequalities of the outages in ``order``, for connecting all nodes.

    Returns for each inequality the column that stands for each link, or -1 if the link does not cross, its
    right-hand side, and its violation divided by the number of links that cross.
    """
    size, count = outages.link_count, 0
    terms, sides, depths = np.empty((most, size), np.int64), np.empty(most, np.int64), np.empty(most)
    columns, weights = np.arange(size), point[:size].copy()
    for outage in order:
        failed, indicator = outages.links[outages.start[outage] : outages.start[outage + 1]], outages.indicator[outage]
        if count == most or not _matters(failed, point, point[indicator] + margin):
            continue
        _choose_stand_ins(outages, failed, indicator, point, columns)
        for link in failed:
            weights[link] = point[columns[link]]
        shortfall, pieces, parts = weakest_partition(graph, weights)
        if shortfall <= margin and len(failed) > 1:
            # Across a cut the indicator counts once for all failed links, which a partition's weights cannot say.
            for link in failed:
                columns[link], weights[link] = indicator, 0.0
            enough = 1 - point[indicator] - margin
            value, parts = minimum_cut(graph, weights, enough)
            shortfall = 1 - point[indicator] - value if value < enough else 0.0
            pieces = 2
        if shortfall > margin:
            crossing = 0
            for link in range(size):
                terms[count, link] = columns[link] if parts[graph.tails[link]] != parts[graph.heads[link]] else -1
                crossing += terms[count, link] >= 0
            sides[count], depths[count] = pieces - 1, shortfall / crossing
            count += 1
        for link in failed:
            columns[link], weights[link] = link, point[link]
    return terms[:count], sides[:count], depths[:count]


@subroutine
def _matters(failed: Ints, point: Floats, allowed: float) -> bool:
    """Whether an outage can violate an inequality that those of its single links do not."""
    lost, hit = 0.0, 0
    for link in failed:
        lost += point[link]
        hit += point[link] > 0
    return lost > allowed and hit >= min(len(failed), 2)


@subroutine
def _choose_stand_ins(outages: Outages, failed: Ints, indicator: int, point: Floats, columns: Ints) -> None:
    """Give each failed link the lesser of its own column and the indicator, and one of them its bridge column."""
    first, saving = failed[0], -np.inf
    for link in failed:
        columns[link] = indicator if point[indicator] < point[link] else link
        if point[columns[link]] - point[outages.indicator[link]] > saving:
            first, saving = link, point[columns[link]] - point[outages.indicator[link]]
    columns[first] = outages.indicator[first]


@kernel
def outage_cuts(
    inward: Graph,
    capacities: Floats,
    terminals: Ints,
    outages: Outages,
    point: Floats,
    order: Ints,
    margin: float,
    most: int,
) -> tuple[Ints, Mask]:
    """Up to ``most`` outages, each with a node set that it cuts off from the first terminal by more than its indicator.

    ``inward`` is the reversed graph, in which arcs ``i`` and ``i + m`` are the directions of an undirected link.
    An outage is only looked at if it takes enough from the flow that reaches a terminal when nothing fails.
    """
    found = np.empty(most, np.int64)
    sides = np.empty((most, inward.size), np.bool_)
    count = 0
    done = np.zeros(len(outages.indicator), np.bool_)
    left = capacities.copy()
    for terminal in terminals[1:]:
        whole, flow, _ = max_flow(inward, capacities, terminal, terminals[0], 1.0)
        for outage in order:
            failed, lost = outages.links[outages.start[outage] : outages.start[outage + 1]], 0.0
            enough = 1 - point[outages.indicator[outage]] - margin
            for link in failed:
                for arc in range(link, len(capacities), outages.link_count):
                    left[arc] = 0.0
                    lost += flow[arc]
            if not done[outage] and count < most and lost > 0 and max(whole - lost, 0.0) < enough:
                value, _, side = max_flow(inward, left, terminal, terminals[0], enough)
                if value < enough:
                    done[outage], found[count] = True, outage
                    for node in range(inward.size):
                        sides[count, node] = side[node]
                    count += 1
            for link in failed:
                for arc in range(link, len(capacities), outages.link_count):
                    left[arc] = capacities[arc]
    return found[:count], sides[:count]
