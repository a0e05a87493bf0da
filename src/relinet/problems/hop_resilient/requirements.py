"""The methods' view of an instance: demands as requirements on a graph, and failures as weights and a budget."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph, graph_of
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.kernels.distances import short_steps
from relinet.problems.hop_resilient.kernels.light_cut import FOUND, UNDECIDED, light_cut
from relinet.problems.hop_resilient.kernels.minimal_cut import minimal_cut
from relinet.search import Search

_EFFORT = 100_000
"""The search nodes between two looks at the clock."""


class OutOfTime(Exception):
    """The time ran out before a design was known to be feasible or not."""


class Requirement(NamedTuple):
    """A path of at most ``hops`` links must exist: after each failure set if it is a ``backup``."""

    source: int
    sink: int
    hops: int
    backup: bool

    @property
    def route(self) -> tuple[int, int, int]:
        """The source, the sink and the hop limit, as the kernels take them."""
        return self.source, self.sink, self.hops


@dataclass(frozen=True, eq=False)
class Candidates:
    """The links that may be built; ``links`` has their indices in the network.

    A set of them is a failure set if its ``weights`` sum to at most ``budget`` (the paper's Proposition 2).
    A link that is in no failure set has an infinite weight.
    """

    graph: Graph
    links: Ints
    costs: Floats
    weights: Floats
    budget: float

    def restrict(self, kept: Ints) -> "Candidates":
        """Only these links, renumbered in the given order."""
        graph = self.graph.restrict(kept)
        return Candidates(graph, self.links[kept], self.costs[kept], self.weights[kept], self.budget)

    def steps(self, requirement: Requirement) -> tuple[Mask, Mask]:
        """The arcs of the requirement's graph (Sect. 2.1): the links usable forwards, and backwards."""
        return short_steps(self.graph, np.ones(len(self.links)), *requirement.route)

    def usable(self, requirement: Requirement) -> Mask:
        """The links of the requirement's graph."""
        return np.logical_or(*self.steps(requirement))

    def stranding_set(self, requirement: Requirement, built: Mask, search: Search) -> Ints | None:
        """A minimal failure set after which the built links miss the requirement, or None if there is none."""
        weights = np.where(built, self.weights if requirement.backup else np.inf, 0.0)
        branches = [(weights, self.budget)]
        while branches:
            weights, budget = branches.pop()
            verdict, links = light_cut(self.graph, weights, *requirement.route, budget, _EFFORT)
            if verdict == FOUND:
                weights[links] = 0.0
                return minimal_cut(self.graph, weights, np.flatnonzero(built), *requirement.route)
            if verdict == UNDECIDED:
                if search.expired:
                    raise OutOfTime
                kept, cut = weights.copy(), weights.copy()
                kept[links], cut[links] = np.inf, 0.0
                branches += [(kept, budget), (cut, max(budget - weights[links[0]], 0.0))]
        return None

    def meet(self, requirements: list[Requirement], built: Mask, search: Search) -> bool:
        """Whether the built links meet all the requirements."""
        return all(self.stranding_set(requirement, built, search) is None for requirement in requirements)


def candidates_of(instance: HopResilient) -> Candidates:
    """All links of an instance."""
    network = instance.network
    count = len(instance.network.links)
    if instance.max_failures is not None:
        # The half keeps the budget positive however much of it is spent.
        weights = np.ones(count)
        budget = min(instance.max_failures, count) + 0.5
    else:
        with np.errstate(divide="ignore"):
            weights = np.abs(np.log(network.failures))
            budget = -math.log(instance.threshold)
    weights[weights > budget] = np.inf
    return Candidates(graph_of(network), np.arange(count), network.costs, weights, budget)


def requirements_of(instance: HopResilient) -> list[Requirement]:
    """The primary requirement of each demand, and then the backup requirement of each."""
    longest = len(instance.network.nodes) - 1
    primary = [Requirement(source, sink, min(hops, longest), False) for source, sink, hops, _ in instance.demands]
    backup = [Requirement(source, sink, min(hops, longest), True) for source, sink, _, hops in instance.demands]
    return primary + backup
