"""Inequalities against links that lead nowhere.

Each link of a minimal design lies on a simple path between the ends of a demand. At any other node that path goes on,
and not back to where it came from. So these inequalities cut off feasible designs, but none without a spare link.
"""

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_MIN_VIOLATION = 0.02


def dead_end_inequalities(graph: Graph, point: Floats, inner: Mask) -> list[Floats]:
    """For each ``inner`` node, the most violated ``row @ x >= 0`` that asks for a way on, and for a way in."""
    views = (graph, graph.reverse()) if graph.directed else (graph,)
    return [row for view in views for row in _ways_on(view, point, inner)]


@kernel
def _ways_on(graph: Graph, point: Floats, inner: Mask) -> Floats:
    found = []
    for node in range(graph.size):
        worst, most = -1, _MIN_VIOLATION
        for entering in range(graph.in_start[node], graph.in_start[node + 1]):
            violation = point[graph.in_link[entering]]
            for slot in range(graph.start[node], graph.start[node + 1]):
                if violation <= most:
                    break
                if graph.neighbour[slot] != graph.in_neighbour[entering]:
                    violation -= point[graph.link[slot]]
            if violation > most:
                worst, most = entering, violation
        if worst >= 0 and inner[node]:
            found.append((node, worst))
    rows = np.zeros((len(found), len(point)))
    for row, (node, entering) in enumerate(found):
        rows[row, graph.in_link[entering]] = -1.0
        for slot in range(graph.start[node], graph.start[node + 1]):
            if graph.neighbour[slot] != graph.in_neighbour[entering]:
                rows[row, graph.link[slot]] = 1.0
    return rows
