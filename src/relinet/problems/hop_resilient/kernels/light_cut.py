"""Light length-bounded cuts, by branch-and-bound.

A length-bounded cut is a set of links that meets every short path. Finding the lightest is NP-hard from four
hops on, but a small budget keeps the search small.
"""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.problems.hop_resilient.kernels.distances import hop_distances

FOUND, NONE, UNDECIDED = 0, 1, 2


@kernel
def light_cut(
    graph: Graph, weights: Floats, source: int, sink: int, hops: int, budget: float, effort: int
) -> tuple[int, Ints]:
    """Look for a length-bounded cut that weighs at most ``budget``, in at most ``effort`` search nodes.

    A link of weight zero is absent, and one of infinite weight cannot be cut. Returns ``FOUND`` and the cut,
    which need not be minimal; or ``NONE``; or ``UNDECIDED`` and one link on which to split the search.
    """
    ahead = hop_distances(graph.in_start, graph.in_link, graph.in_neighbour, weights, sink, hops)
    if ahead[source] > hops:
        return FOUND, np.empty(0, np.int64)
    start, steps, links, weight = short_part(graph, weights, source, sink, hops, ahead)
    room, visits = np.empty(len(links)), np.empty((len(start), 4), np.int64)
    # The trail lists the links that are cut (weight zero) or kept (infinite), with what to restore.
    trail, old_weight, old_budget = np.empty(len(links), np.int64), np.empty(len(links)), np.empty(len(links))
    height, first_choice = 0, -1
    for _ in range(effort):
        packed, choice = pack_paths(start, steps, hops, weight, budget, room, visits)
        if packed == 0:
            size = 0
            for at in range(height):
                if weight[trail[at]] == 0:
                    trail[size] = links[trail[at]]
                    size += 1
            return FOUND, trail[:size]
        if packed <= budget:
            # Any cut weighs at least the packing plus the room left on its links.
            for link in range(len(links)):
                if packed + room[link] > budget and 0 < weight[link] < np.inf:
                    trail[height], old_weight[height], weight[link] = link, weight[link], np.inf
                    height += 1
            trail[height], old_weight[height], old_budget[height] = choice, weight[choice], budget
            budget = max(budget - weight[choice], 0.0)
            weight[choice] = 0.0
            height += 1
            first_choice = links[choice] if first_choice < 0 else first_choice
            continue
        while height and weight[trail[height - 1]] > 0:
            height -= 1
            weight[trail[height]] = old_weight[height]
        if not height:
            return NONE, trail[:0]
        weight[trail[height - 1]], budget = np.inf, old_budget[height - 1]
    return UNDECIDED, np.full(1, first_choice, np.int64)


@kernel
def short_part(
    graph: Graph, weights: Floats, source: int, sink: int, hops: int, ahead: Ints
) -> tuple[Ints, Ints, Ints, Floats]:
    """Copy what short walks can use, with the source as node 0.

    Returns where each node's steps start; each step's link, end and that end's distance to the sink; and each
    link's original index and weight. Of two links in series only the lighter can be cut.
    """
    node_at, link_at = np.full(graph.size, -1, np.int64), np.full(len(weights), -1, np.int64)
    nodes, behind = np.empty(graph.size, np.int64), np.empty(graph.size, np.int64)
    start, steps = np.empty(graph.size + 1, np.int64), np.empty((len(graph.link), 3), np.int64)
    links, weight = np.empty(len(weights), np.int64), np.empty(len(weights))
    degree, last_two = np.zeros(graph.size, np.int64), np.empty((graph.size, 2), np.int64)
    node_at[source], nodes[0], behind[0] = 0, source, 0
    at, size, step_count, link_count = 0, 1, 0, 0
    while at < size:
        node, start[at] = nodes[at], step_count
        for slot in range(graph.start[node], graph.start[node + 1]):
            link, other = graph.link[slot], graph.neighbour[slot]
            if weights[link] <= 0 or behind[at] + ahead[other] >= hops or other == source or node == sink:
                continue
            if node_at[other] < 0:
                node_at[other], nodes[size], behind[size] = size, other, behind[at] + 1
                size += 1
            if link_at[link] < 0:
                link_at[link], links[link_count], weight[link_count] = link_count, link, weights[link]
                for end in (at, node_at[other]):
                    last_two[end, degree[end] % 2] = link_count
                    degree[end] += 1
                link_count += 1
            steps[step_count, 0], steps[step_count, 1] = link_at[link], node_at[other]
            steps[step_count, 2] = ahead[other]
            step_count += 1
        at += 1
    start[size] = step_count
    for at in range(1, size):
        if degree[at] == 2 and nodes[at] != sink:
            earlier, later = last_two[at, 0], last_two[at, 1]
            weight[later if weights[links[earlier]] <= weights[links[later]] else earlier] = np.inf
    return start[: size + 1], steps, links[:link_count], weight


@kernel
def pack_paths(
    start: Ints, steps: Ints, hops: int, weight: Floats, budget: float, room: Floats, visits: Ints
) -> tuple[float, int]:
    """Send flow greedily along short paths, until it exceeds the budget or none is left.

    Returns the flow, which no cut undercuts, and the first link that filled up. ``room`` gets the capacity
    that is left, and ``visits`` is work space.
    """
    for link in range(len(room)):
        room[link] = weight[link]
    queue, depth, parent, entered_by = visits[:, 0], visits[:, 1], visits[:, 2], visits[:, 3]
    packed, choice = 0.0, -1
    while packed <= budget:
        for node in range(len(start)):
            depth[node] = -1
        queue[0], depth[0], front, back, sink = 0, 0, 0, 1, -1
        while front < back and sink < 0:
            node = queue[front]
            front += 1
            for step in range(start[node], start[node + 1]):
                link, other, ahead = steps[step, 0], steps[step, 1], steps[step, 2]
                if depth[other] < 0 and room[link] > 0 and depth[node] + ahead < hops:
                    queue[back], depth[other], parent[other], entered_by[other] = other, depth[node] + 1, node, link
                    back += 1
                    sink = other if ahead == 0 else sink
        if sink < 0:
            break
        narrowest, node = entered_by[sink], sink
        while node:
            narrowest = entered_by[node] if room[entered_by[node]] < room[narrowest] else narrowest
            node = parent[node]
        amount, node = room[narrowest], sink
        while node:
            room[entered_by[node]] -= amount
            node = parent[node]
        packed += amount
        choice = narrowest if choice < 0 else choice
    return packed, choice
