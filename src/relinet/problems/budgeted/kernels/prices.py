"""Lagrangian prices on cuts, which every better design must cross.

A cut between terminals needs two links, or one that is *safe*: reliable enough to be its only one. A cut's price
is taken off the residual cost of its links, twice off a safe one. A design that crosses a cut by one link loses every
scenario in which that link fails, so the link is safe or the design no better. By weak duality any prices give a bound.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Mask, flagged
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.kernels.paths import shortest_paths
from relinet.problems.budgeted.kernels.designs import FREE, IN, OUT, Budgeted, Status

_SHARES = (0.5, 0.5, 0.0)
"""Where each sweep over the nodes sets their prices: halfway helps the neighbours, and the low end later bounds."""


class Prices(NamedTuple):
    """``safe`` and ``residual`` are by link, the others by node.

    In ``arcs``, arc i runs from the head of link i to its tail, and arc m + i the other way.
    """

    safe: Mask
    residual: Floats
    is_terminal: Mask
    in_use: Mask
    price: Floats
    arcs: Graph


def new_prices(budgeted: Budgeted) -> Prices:
    graph, links = budgeted.graph, len(budgeted.costs)
    by_node = flagged(budgeted.terminals, graph.size), np.zeros(graph.size, np.bool_), np.zeros(graph.size)
    return Prices(np.zeros(links, np.bool_), np.zeros(links), *by_node, graph.bidirected().reverse())


@subroutine
def price_nodes(budgeted: Budgeted, prices: Prices, status: Status) -> float:
    """Start afresh, and price the cut around each node. Returns what that earns, or infinity if a cut is too thin.

    An undirected design without dead ends hangs from any one terminal. Each of its other nodes lies on a cycle, or is
    entered by a bridge from that side. So a link counts once at both ends, or if safe twice at one, and one terminal
    goes without: that with the lowest price.
    """
    graph, earned, least = budgeted.graph, 0.0, np.inf
    for node in range(graph.size):
        in_use = prices.is_terminal[node] and not (graph.directed and node == budgeted.terminals[0])
        for slot in range(graph.start[node], graph.start[node if graph.directed or in_use else node + 1]):
            in_use |= status[graph.link[slot]] == IN
        prices.in_use[node], prices.price[node] = in_use, 0.0
    for share in _SHARES:
        for node in range(graph.size):
            if prices.in_use[node] and not _reprice(budgeted, prices, status, node, share):
                return np.inf
    for node in range(graph.size):
        earned += 2 * prices.price[node]
        least = min(least, prices.price[node] if prices.is_terminal[node] else np.inf)
    for link in range(len(status)):
        at_tail, at_head = 0.0 if graph.directed else prices.price[graph.tails[link]], prices.price[graph.heads[link]]
        charge = 2 * max(at_tail, at_head) if prices.safe[link] else at_tail + at_head
        prices.residual[link] = budgeted.costs[link] - charge
        earned -= charge * (status[link] == IN)
    return earned - 2 * least


@subroutine
def _reprice(budgeted: Budgeted, prices: Prices, status: Status, node: int, share: float) -> bool:
    """Set a node's price between those at which it gets its second and its third unit. Says whether it can get two."""
    graph, least, second, third = budgeted.graph, np.inf, np.inf, np.inf
    for slot in range(graph.in_start[node], graph.in_start[node + 1]):
        link = graph.in_link[slot]
        if status[link] == OUT:
            continue
        across = 0.0 if graph.directed else prices.price[graph.in_neighbour[slot]]
        cost = budgeted.costs[link] if status[link] == FREE else -np.inf
        first = max(cost / 2, across) if prices.safe[link] else cost - across
        for value in (first, first if prices.safe[link] else np.inf):
            least, second, third = min(least, value), min(second, max(least, value)), min(third, max(second, value))
    if second == np.inf:
        return False
    second = max(second, 0.0)
    prices.price[node] = second + share * (max(third, 0.0) - second) if third < np.inf else second
    return True


@kernel
def price_routes(prices: Prices, status: Status, directed: bool, root: int, terminal: int) -> float:
    """Price the nested cuts between a terminal and the root, like :func:`price_nodes`.

    The best prices are the potentials of a cheapest flow of two units, which two shortest paths find (Suurballe).
    """
    arcs, links = prices.arcs, len(status)
    lengths, potential = np.empty(2 * links), np.zeros(arcs.size)
    for link in range(links):
        unit_cost = max(prices.residual[link], 0.0) * (status[link] == FREE) / (1 + prices.safe[link])
        lengths[link] = np.inf if status[link] == OUT else unit_cost
        lengths[links + link] = np.inf if directed else lengths[link]
    for _ in range(2):
        distance, entered_by = shortest_paths(arcs, lengths, terminal, root)
        if distance[root] == np.inf:
            return np.inf
        for node in range(arcs.size):
            distance[node] = min(distance[node], distance[root])
            potential[node] += distance[node]
        for arc in range(2 * links):
            lengths[arc] = max(lengths[arc] + distance[arcs.tails[arc]] - distance[arcs.heads[arc]], 0.0)
        node = root
        while node != terminal:
            arc = entered_by[node]
            lengths[arc], lengths[(arc + links) % (2 * links)] = 0.0 if prices.safe[arc % links] else np.inf, 0.0
            node = arcs.tails[arc]
    earned = 2 * potential[root]
    for link in range(links):
        rise = potential[arcs.heads[link]] - potential[arcs.tails[link]]
        charge = (max(rise, 0.0) if directed else abs(rise)) * (1 + prices.safe[link])
        prices.residual[link] -= charge
        earned -= charge * (status[link] == IN)
    return earned
