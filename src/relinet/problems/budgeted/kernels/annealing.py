"""Simulated annealing on cost plus a price times loss, for designs that span most nodes."""

import math

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel, subroutine
from relinet.problems.budgeted.kernels.designs import Budgeted, loss_of

DRAWS = 7
"""The uniform random numbers that a move takes."""
_LENGTHS = (1, 2, 2, 2, 2, 3, 4, 4)
_PRICE_STEP = 0.2
"""By this share the price can move in as many moves as there are links."""
_MOST_SAVED = 0.5
"""A move is not tried if it would have to save more than this share of the limit."""


@kernel
def anneal(
    budgeted: Budgeted, limit: float, design: Mask, price: float, temperature: float, draws: Floats, best: Mask
) -> tuple[float, bool]:
    """Move from ``design`` by building and removing links in turn along a short trail, once for each row of draws.

    The price steers towards the budget and the limit on the loss. Returns its new value, and whether a design within
    both was met. ``best`` is then the one of least cost plus priced loss.
    """
    budget, loss, cost, found = budgeted.budget, loss_of(budgeted, design), 0.0, False
    for link in range(len(design)):
        cost += budgeted.costs[link] * design[link]
    trail, step, record = np.empty(max(_LENGTHS), np.int64), 1 + _PRICE_STEP / len(design), np.inf
    for draw in draws:
        link, change, length = int(draw[0] * len(design)), 0.0, 0
        node = budgeted.graph.heads[link] if draw[1] < 0.5 else budgeted.graph.tails[link]
        while link >= 0:
            design[link], trail[length] = not design[link], link
            change += budgeted.costs[link] if design[link] else -budgeted.costs[link]
            length += 1
            if length == _LENGTHS[int(draw[2] * len(_LENGTHS))]:
                break
            link, node = _step_on(budgeted.graph, design, link, node, draw[3 + length])
        bearable = -temperature * math.log(1 - draw[3]) - change
        trial = loss_of(budgeted, design) if -bearable < _MOST_SAVED * price * limit else np.inf
        if price * (trial - loss) <= bearable:
            cost, loss = cost + change, trial
            if cost <= budget and loss < limit and cost + price * loss < record:
                found, record = True, cost + price * loss
                for link in range(len(design)):
                    best[link] = design[link]
        else:
            for link in trail[:length]:
                design[link] = not design[link]
        price = price * step if price * (loss - limit) > cost - budget else price / step
    return price, found


@subroutine
def _step_on(graph: Graph, design: Mask, last: int, node: int, draw: float) -> tuple[int, int]:
    """Another link at the node that is now as the last one is, and its far end; or -1."""
    degree = graph.start[node + 1] - graph.start[node]
    count = 0
    for slot in range(graph.start[node], graph.start[node] + degree):
        count += graph.link[slot] != last and design[graph.link[slot]] == design[last]
    chosen = int(draw * count)
    for slot in range(graph.start[node], graph.start[node] + degree):
        if graph.link[slot] != last and design[graph.link[slot]] == design[last]:
            if not chosen:
                return graph.link[slot], graph.neighbour[slot]
            chosen -= 1
    return -1, node
