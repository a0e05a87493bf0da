"""A requirement's own directed graph: the paper's primary or backup graph of a demand (Sect. 2.1)."""

from dataclasses import dataclass

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph, build_graph
from relinet.problems.hop_resilient.requirements import Candidates, Requirement


@dataclass(frozen=True, eq=False)
class Arcs:
    """The arcs that a short walk can take, with nodes and links numbered afresh.

    Arc ``a`` of ``graph`` belongs to link ``owners[a]``, which is the model's column ``columns[owners[a]]``.
    ``link_graph`` has these links in place of their arcs, and the same short paths.
    In a primary graph no link can fail, so all ``weights`` are infinite.
    """

    requirement: Requirement
    graph: Graph
    link_graph: Graph
    owners: Ints
    columns: Ints
    costs: Floats
    weights: Floats
    budget: float


def arcs_of(candidates: Candidates, requirement: Requirement) -> Arcs:
    """Build the graph of a requirement that has a short path."""
    forwards, backwards = (np.flatnonzero(steps) for steps in candidates.steps(requirement))
    tails, heads = candidates.graph.tails, candidates.graph.heads
    ends = np.concatenate([tails[forwards], heads[backwards], heads[forwards], tails[backwards]])
    nodes, ends = np.unique(ends, return_inverse=True)
    columns, owners = np.unique(np.concatenate([forwards, backwards]), return_inverse=True)
    source, sink = np.searchsorted(nodes, [requirement.source, requirement.sink]).tolist()
    graph = build_graph(len(nodes), ends[: len(owners)], ends[len(owners) :], directed=True)
    weights = candidates.weights[columns] if requirement.backup else np.full(len(columns), np.inf)
    link_ends = np.searchsorted(nodes, tails[columns]), np.searchsorted(nodes, heads[columns])
    link_graph = build_graph(len(nodes), *link_ends, candidates.graph.directed)
    requirement = requirement._replace(source=source, sink=sink)
    return Arcs(requirement, graph, link_graph, owners, columns, candidates.costs[columns], weights, candidates.budget)
