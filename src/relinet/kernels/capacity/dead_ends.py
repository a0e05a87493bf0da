"""Rows against links that lead nowhere."""

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel

_LEAST_VIOLATION = 0.02


@kernel
def dead_end_rows(graph: Graph, point: Floats, source: int, sink: int) -> Floats:
    """For each node but the terminals, the most violated row ``row @ y >= 0`` that gives an entering link a sequel.

    These rows cut off feasible designs, but none without a spare link.
    """
    found = []
    for node in range(graph.size):
        worst, most = -1, _LEAST_VIOLATION
        for entering in range(graph.in_start[node], graph.in_start[node + 1]):
            violation = point[graph.in_link[entering]]
            for slot in range(graph.start[node], graph.start[node + 1]):
                if violation <= most:
                    break
                if graph.neighbour[slot] != graph.in_neighbour[entering]:
                    violation -= point[graph.link[slot]]
            if violation > most:
                worst, most = entering, violation
        if worst >= 0 and node not in (source, sink):
            found.append((node, worst))
    rows = np.zeros((len(found), len(point)))
    for row, (node, entering) in enumerate(found):
        rows[row, graph.in_link[entering]] = -1.0
        for slot in range(graph.start[node], graph.start[node + 1]):
            if graph.neighbour[slot] != graph.in_neighbour[entering]:
                rows[row, graph.link[slot]] = 1.0
    return rows
