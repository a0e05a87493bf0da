"""Shores, the node sets that a cutset cuts off from the root: listing the light ones, and the links that enter them."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph, kept_lists
from relinet.kernels.jit import kernel

_STEPS_A_SHORE = 1000


@kernel
def light_shores(graph: Graph, capacities: Floats, allowed: Mask, limit: float, most: int) -> tuple[Mask, bool]:
    """Up to ``most`` sets of ``allowed`` nodes whose undirected cut is lighter than the limit, and if those are all.

    Nodes are put on one shore or the other in order of maximum adjacency. Each one still to come will add at least
    the lesser of its ties to the two shores.
    """
    start, link, neighbour = kept_lists(graph.start, graph.link, graph.neighbour, capacities)
    order, rank, ties = np.empty(graph.size, np.int64), np.full(graph.size, graph.size), np.zeros((graph.size, 2))
    for at in range(graph.size):
        best, strongest = -1, -1.0
        for node in range(graph.size):
            strength = ties[node, 1] if allowed[node] else np.inf
            if rank[node] == graph.size and strength > strongest:
                best, strongest = node, strength
        order[at], rank[best] = best, at
        for slot in range(start[best], start[best + 1]):
            ties[neighbour[slot], 1] += capacities[link[slot]]
    for node in range(graph.size):
        ties[node, 1] = 0.0
    shores, count = np.empty((most, graph.size), np.bool_), -1
    side, weight, depth = np.full(graph.size, -1), np.zeros(graph.size + 1), 0
    for _ in range(most * _STEPS_A_SHORE):
        node = order[depth]
        here = side[node]
        for slot in range(start[node], start[node + 1] if here >= 0 else 0):
            ties[neighbour[slot], here] -= capacities[link[slot]] * (rank[neighbour[slot]] > depth)
        if here == allowed[node]:
            side[node], depth = -1, depth - 1
            if depth < 0:
                return shores[: max(count, 0)], True
            continue
        side[node] = here = here + 1
        total = weight[depth] + ties[node, 1 - here] - min(ties[node, 0], ties[node, 1])
        for slot in range(start[node], start[node + 1]):
            other = neighbour[slot]
            if rank[other] > depth:
                total -= min(ties[other, 0], ties[other, 1])
                ties[other, here] += capacities[link[slot]]
                total += min(ties[other, 0], ties[other, 1])
        if total < limit and depth + 1 < graph.size:
            depth += 1
            weight[depth] = total
        elif total < limit:
            if count == most:
                break
            # The first set that is met is empty.
            for other in range(graph.size if count >= 0 else 0):
                shores[count, other] = side[other] > 0
            count += 1
    return shores[: max(count, 0)], False


@kernel
def entering_links(
    graph: Graph, shores: Mask, struck: Mask, scenarios: Ints, order: Ints, fixed: Mask, failures: Floats
) -> tuple[Ints, Ints, Floats]:
    """For each shore, the links of ``order`` that enter it and that its scenario has not ``struck``.

    Returns them in compressed form, and apart from them the probability that the ``fixed`` ones all fail.
    """
    start, known = np.zeros(len(shores) + 1, np.int64), np.ones(len(shores))
    links, count = np.empty(16 * len(shores) + len(order), np.int64), 0
    for at in range(len(shores)):
        if count + len(order) > len(links):
            links = np.concatenate((links, links))
        for link in order:
            at_tail, at_head = shores[at, graph.tails[link]], shores[at, graph.heads[link]]
            if at_tail != at_head and (at_head or not graph.directed) and not struck[scenarios[at], link]:
                if fixed[link]:
                    known[at] *= failures[link]
                else:
                    links[count] = link
                    count += 1
        start[at + 1] = count
    return start, links[:count], known
