"""Lagrangian prices on cuts, which every better design must cross.

A cut between terminals needs two links, or one that is *safe*: reliable enough to be its only one. A cut's price
is taken off the residual cost of its links, twice off a safe one. A design that crosses a cut by one link loses every
scenario in which that link fails, so the link is safe or the design no better. By weak duality any prices give a bound.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.kernels.paths import shortest_paths
from relinet.problems.max_reliability.kernels.budgeted import FREE, IN, OUT, Budgeted, Status

_SHARES = (0.5, 0.5, 0.0)
"""Where each sweep over the nodes sets their prices: halfway helps the neighbours, and the low end later bounds."""


class Prices(NamedTuple):
    """``safe`` and ``residual`` are by link, the others by node.

    In ``arcs``, arc i runs from the head of link i to its tail, and arc m + i the other way.
    """

    safe: Mask
    residual: Floats
    is_terminal: Mask
    demand: Ints
    price: Floats
    arcs: Graph


def new_prices(budgeted: Budgeted) -> Prices:
    graph, links = budgeted.graph, len(budgeted.costs)
    arcs = graph.bidirected().reverse()
    by_node = np.isin(np.arange(graph.size), budgeted.terminals), np.zeros(graph.size, np.int64), np.zeros(graph.size)
    return Prices(np.zeros(links, np.bool_), np.zeros(links), *by_node, arcs)


@subroutine
def price_nodes(budgeted: Budgeted, prices: Prices, status: Status) -> float:
    """Start afresh, and price the cut around each node. Returns what that earns, or infinity if a cut is too thin."""
    graph, earned = budgeted.graph, 0.0
    for link in range(len(status)):
        prices.residual[link] = budgeted.costs[link]
    for node in range(graph.size):
        is_source = graph.directed and node == budgeted.terminals[0]
        prices.demand[node], prices.price[node] = 0 if is_source else _demand(graph, prices, status, node), 0.0
    for share in _SHARES:
        for node in range(graph.size):
            if prices.demand[node] > 0 and not _reprice(graph, prices, status, node, share):
                return np.inf
    for node in range(graph.size):
        earned += prices.price[node] * prices.demand[node]
    return earned


@subroutine
def _demand(graph: Graph, prices: Prices, status: Status, node: int) -> int:
    """How many more links must enter a node, where a safe one counts twice."""
    built = strength = 0
    for slot in range(graph.in_start[node], graph.in_start[node + 1]):
        link = graph.in_link[slot]
        built += status[link] == IN
        strength += (status[link] == IN) * (1 + prices.safe[link])
    if prices.is_terminal[node]:
        return max(2 - strength, 0)
    # A design with a dead end is no better than the one without it.
    return int(built == 1 and not graph.directed)


@subroutine
def _reprice(graph: Graph, prices: Prices, status: Status, node: int, share: float) -> bool:
    """Set a node's price between the last link that it needs and the next. Returns whether it has enough links."""
    demand, least, second, third = prices.demand[node], np.inf, np.inf, np.inf
    slots = range(graph.in_start[node], graph.in_start[node + 1])
    for slot in slots:
        link = graph.in_link[slot]
        units = min(1 + prices.safe[link], demand) * (status[link] == FREE)
        for _ in range(units):
            value = prices.residual[link] / units + prices.price[node]
            least, second, third = min(least, value), min(second, max(least, value)), min(third, max(second, value))
    needed, spare = (least, second) if demand == 1 else (second, third)
    if needed == np.inf:
        return False
    change = max(needed + share * (spare - needed) if spare < np.inf else needed, 0.0) - prices.price[node]
    prices.price[node] += change
    for slot in slots:
        link = graph.in_link[slot]
        prices.residual[link] -= change * min(1 + prices.safe[link], demand)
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
