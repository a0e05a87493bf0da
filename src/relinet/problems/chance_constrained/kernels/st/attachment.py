"""Inequalities that hold because every link of a minimal design lies on a path from the source to the sink."""

import numpy as np

from relinet.arrays import Coefficients, Floats
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_MAX_ROWS = 200


@kernel
def attachment_inequalities(
    graph: Graph, point: Floats, capacities: Floats, terminal: int, least_violation: float
) -> Coefficients:
    """Violated inequalities ``row @ x >= 0``, at most one a node, that ask for a way on from a link to the terminal.

    From the head of an arc a path must lead on that avoids its tail. An edge lies on a cycle through the terminal,
    which stands for both source and sink, and so two of its links cross each cut between them.
    Minimum cuts are taken by ``capacities``, which are close to the point.
    """
    rows = np.empty((min(graph.size, _MAX_ROWS), len(point)), np.int8)
    count = 0
    paths = 1 if graph.directed else 2
    open_capacities = capacities.copy()
    for node in range(graph.size):
        link, value = -1, least_violation
        for slot in range(graph.in_start[node], graph.in_start[node + 1]):
            if point[graph.in_link[slot]] > value:
                link, value = graph.in_link[slot], point[graph.in_link[slot]]
        if link < 0 or node == terminal or count == _MAX_ROWS:
            continue
        avoided = graph.tails[link] if graph.directed and graph.tails[link] != terminal else -1
        into_avoided = graph.in_link[graph.in_start[avoided] : graph.in_start[avoided + 1]]
        for other in into_avoided:
            open_capacities[other] = 0.0
        enough = paths * (value - least_violation)
        flow, _, side = max_flow(graph, open_capacities, node, terminal, enough)
        for other in into_avoided:
            open_capacities[other] = capacities[other]
        if flow < enough:
            for other in range(len(point)):
                at_tail, at_head = side[graph.tails[other]], side[graph.heads[other]]
                leaves = at_tail and not at_head if graph.directed else at_tail != at_head
                rows[count, other] = leaves and graph.heads[other] != avoided
            rows[count, link] -= paths
            count += 1
    return rows[:count]
