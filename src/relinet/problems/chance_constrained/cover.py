"""The lazy constraint that keeps every method exact, whatever its other inequalities let through."""

import numpy as np

from relinet.arrays import Mask
from relinet.kernels.reach import reach_sets
from relinet.mip.model import Row, cover_row
from relinet.problems.chance_constrained.preprocessing import ReducedInstance


def cover_of(reduced: ReducedInstance, design: Mask) -> Row:
    """Cut off an infeasible design: some link must lead out of what it reaches in a disconnected scenario.

    A design without such a link reaches no more in any of those scenarios, and so is infeasible too.
    """
    graph, alive = reduced.graph, reduced.scenarios.alive
    shores = reach_sets(graph, alive, design, reduced.terminals[0], reduced.failing(design))
    at_tail, at_head = shores[graph.tails], shores[graph.heads]
    leaving = at_tail & ~at_head if graph.directed else at_tail ^ at_head
    return cover_row(np.flatnonzero((leaving & alive).any(axis=1)), family="cover")
