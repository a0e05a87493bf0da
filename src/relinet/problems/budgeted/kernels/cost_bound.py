"""A lower bound on what a better design costs, which decides links where it comes close to the budget.

Cuts are priced first. What that leaves of the costs must still pay for a spanning tree, or for a path to each terminal.
"""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.kernels.partitions import singletons, unite
from relinet.kernels.paths import approaches, shortest_paths
from relinet.problems.budgeted.kernels.designs import FREE, IN, OUT, Budgeted, Status
from relinet.problems.budgeted.kernels.prices import Prices, price_nodes, price_routes

_ROUNDING = 1 + 1e-13
_MAX_ROUTES = 8
"""For so many terminals the cuts on the way to the root are priced. The first few leave little to the others."""


@kernel
def rule_out_by_cost(budgeted: Budgeted, prices: Prices, status: Status) -> int:
    """Put out the links that no better design can afford, and count them; -1 if there is no such design."""
    spanning = len(budgeted.terminals) == budgeted.graph.size
    spent, count = 0.0, 0
    for link in range(len(status)):
        spent += budgeted.costs[link] * (status[link] == IN)
    if spent > budgeted.budget:
        return -1
    # These go first, since their costs could drown the others in rounding error.
    for link in range(len(status)):
        if status[link] == FREE and spent + budgeted.costs[link] > budgeted.budget * _ROUNDING:
            status[link], count = OUT, count + 1
    earned = price_nodes(budgeted, prices, status)
    for terminal in budgeted.terminals[1 : 1 if spanning else 1 + _MAX_ROUTES]:
        if earned < np.inf:
            earned += price_routes(prices, status, budgeted.graph.directed, budgeted.terminals[0], terminal)
    lengths = np.empty(len(status))
    for link in range(len(status)):
        earned += min(prices.residual[link], 0.0) * (status[link] == FREE)
        lengths[link] = np.inf if status[link] == OUT else max(prices.residual[link], 0.0) * (status[link] == FREE)
    room = budgeted.budget * _ROUNDING - spent - earned
    if room < 0:
        return -1
    least = (
        _tree_costs(budgeted.graph, lengths) if spanning else _path_costs(budgeted.graph, budgeted.terminals, lengths)
    )
    if least > room:
        return -1
    for link in range(len(status)):
        if status[link] == FREE and lengths[link] > room:
            status[link], count = OUT, count + 1
    return count


@kernel
def _tree_costs(graph: Graph, lengths: Floats) -> float:
    """The length of a minimum spanning tree, directions aside. Each length becomes a bound for trees with that link."""
    order = np.empty(len(lengths), np.int64)
    parent = singletons(graph.size)
    count, missing = 0, graph.size - 1
    for link in range(len(lengths)):
        if lengths[link] == 0:
            missing -= unite(parent, graph.tails[link], graph.heads[link])
        elif lengths[link] < np.inf:
            order[count] = link
            count += 1
    _shell_sort(order[:count], lengths)
    total = longest = 0.0
    for link in order[:count]:
        if missing and unite(parent, graph.tails[link], graph.heads[link]):
            total, longest, missing = total + lengths[link], lengths[link], missing - 1
    for link in range(len(lengths)):
        lengths[link] += total - longest
    return total


@subroutine
def _shell_sort(links: Ints, keys: Floats) -> None:
    gap = len(links)
    while gap > 1:
        gap = max(gap // 5, 1)
        for start in range(gap, len(links)):
            link, at = links[start], start
            while at >= gap and keys[links[at - gap]] > keys[link]:
                links[at], at = links[at - gap], at - gap
            links[at] = link


@kernel
def _path_costs(graph: Graph, terminals: Ints, lengths: Floats) -> float:
    """The distance of the farthest terminal. With two terminals, each length becomes that of a path over the link."""
    if len(terminals) == 2:
        around = approaches(graph, lengths, terminals[0], terminals[1])
        shortest = np.inf
        for link in range(len(lengths)):
            lengths[link] += around[link]
            shortest = min(shortest, lengths[link])
        return shortest
    outward = shortest_paths(graph, lengths, terminals[0], -1)[0]
    farthest = 0.0
    for terminal in terminals:
        farthest = max(farthest, outward[terminal])
    return farthest
