"""The cheapest simple path that is new and reliable enough: the problem AUX of Rudakov, Sect. 5.1."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel


@kernel
def cheapest_new_path(
    graph: Graph,
    source: int,
    sink: int,
    prices: Floats,
    price_to_go: Floats,
    price_below: float,
    hazards: Floats,
    hazard_to_go: Floats,
    hazard_below: float,
    codes: Ints,
    known: Ints,
    steps: int,
) -> tuple[bool, Ints, float]:
    """Search depth first for the path of least price among those whose price and hazard are below the limits.

    The ``to_go`` arrays hold each node's distance to the sink. A path is not new if the exclusive or of its links'
    ``codes`` is in the sorted array ``known``. Returns whether ``steps`` sufficed, the best path (empty if there
    is none) and its hazard.
    """
    size = graph.size
    nodes, cursor, code = np.empty(size, np.int64), np.empty(size, np.int64), np.empty(size, np.int64)
    price, hazard = np.empty(size), np.empty(size)
    best, on_path = np.empty(size, np.int64), np.zeros(size, np.bool_)
    nodes[0], cursor[0], code[0], price[0], hazard[0], on_path[source] = source, graph.start[source], 0, 0, 0, True
    depth, best_length, best_hazard = 0, 0, 0.0
    while depth >= 0 and steps > 0:
        steps -= 1
        slot = cursor[depth]
        if slot == graph.start[nodes[depth] + 1]:
            on_path[nodes[depth]] = False
            depth -= 1
            continue
        cursor[depth] += 1
        link, node = graph.link[slot], graph.neighbour[slot]
        paid, risked, name = price[depth] + prices[link], hazard[depth] + hazards[link], code[depth] ^ codes[link]
        if on_path[node] or paid + price_to_go[node] >= price_below or risked + hazard_to_go[node] >= hazard_below:
            continue
        if node != sink:
            depth += 1
            nodes[depth], cursor[depth], on_path[node] = node, graph.start[node], True
            code[depth], price[depth], hazard[depth] = name, paid, risked
        elif not _holds(known, name):
            price_below, best_length, best_hazard = paid, depth + 1, risked
            for at in range(best_length):
                best[at] = graph.link[cursor[at] - 1]
    return depth < 0, best[:best_length], best_hazard


@kernel
def _holds(ordered: Ints, value: int) -> bool:
    low, high = 0, len(ordered)
    while low < high:
        middle = (low + high) // 2
        if ordered[middle] < value:
            low = middle + 1
        else:
            high = middle
    return bool(low < len(ordered) and ordered[low] == value)
