"""Proved bounds on the unreliability of a system that is connected if all of it works."""

import numpy as np

from relinet.arrays import Ints, flattened
from relinet.evaluation.sampling.kernels.bounds import de_caen_bound, disjoint_paths_bound
from relinet.evaluation.sampling.listed_cuts import ListedCuts
from relinet.evaluation.system import System
from relinet.kernels.graph import Graph

_ROUNDING = 1e-12
"""More than the relative error of these sums."""


def lower_bound(cuts: ListedCuts) -> float:
    """De Caen's bound on the probability that one of the cuts fails, which is tight if they seldom fail together.

    If N cuts fail, that probability is the sum over the cuts of P(cut) E[1 / N | cut], and E[1 / N] ≥ 1 / E[N].
    """
    return de_caen_bound(cuts.failures, cuts.starts, cuts.members) * (1 - _ROUNDING)


def upper_bound(system: System) -> float:
    """A union bound over a sequence of waypoints that starts at the root and holds all terminals.

    If each is reached from an earlier one, then all are from the root. One is not only if all of some paths to it
    fail, and paths that share no component do so independently. Two sequences are tried: the terminals alone, and
    with all nodes on shortest paths to them, which is better where paths are long and nodes do not fail.
    """
    graph, failures = system.graph(), system.component_chances()[0]
    needs = [[link] for link in range(len(system.tails))]
    for component, shock in enumerate(system.shocks, len(needs)):
        for link in shock.links:
            needs[link].append(component)
    starts, parts = flattened(needs)
    on_paths = _nodes_on_paths(graph, system.terminals)
    sequences = on_paths, on_paths[np.isin(on_paths, system.terminals)]
    bound = min(disjoint_paths_bound(graph, failures, starts, parts, waypoints) for waypoints in sequences)
    return min(bound * (1 + _ROUNDING), 1.0)


def _nodes_on_paths(graph: Graph, terminals: Ints) -> Ints:
    """The nodes of a breadth-first tree from the root to the terminals, the nearest first."""
    start, neighbour = graph.start.tolist(), graph.neighbour.tolist()
    order = [int(terminals[0])]
    parent = {order[0]: order[0]}
    for node in order:
        for other in neighbour[start[node] : start[node + 1]]:
            if other not in parent:
                parent[other] = node
                order.append(other)
    wanted = set(terminals.tolist())
    for node in reversed(order):
        if node in wanted:
            wanted.add(parent[node])
    return np.array([node for node in order if node in wanted], np.int64)
