"""A chance-constrained instance with two terminals, as the arrays that kernels take."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import count_bits, weigh_bits
from relinet.kernels.graph import Graph, subgraph
from relinet.kernels.jit import kernel
from relinet.kernels.reach import reach_sets


class Risk(NamedTuple):
    """The scenarios' weights, their range, and the most weight that may be disconnected."""

    weights: Floats
    lightest: float
    heaviest: float
    allowance: float


class Pair(NamedTuple):
    """``alive`` and ``everything`` are those of the scenario set."""

    graph: Graph
    costs: Floats
    source: int
    sink: int
    alive: Words
    everything: Words
    risk: Risk

    def restrict(self, links: Ints) -> "Pair":
        """The same question of only these links, renumbered in the given order, and of the nodes that they join."""
        graph, numbers = subgraph(self.graph, links, np.array([self.source, self.sink]))
        source, sink = int(numbers[self.source]), int(numbers[self.sink])
        return Pair(graph, self.costs[links], source, sink, self.alive[links], self.everything, self.risk)


@kernel
def outweighs(scenarios: Words, risk: Risk) -> bool:
    """Whether a set of scenarios outweighs the allowance. Equal weights are only counted."""
    count = count_bits(scenarios)
    if count * risk.lightest > risk.allowance:
        return True
    return count * risk.heaviest > risk.allowance and weigh_bits(scenarios, risk.weights) > risk.allowance


@kernel
def failing_scenarios(pair: Pair, design: Mask) -> Words:
    """The scenarios that a design leaves disconnected."""
    failing = reach_sets(pair.graph, pair.alive, design, pair.source, pair.everything)[pair.sink]
    for word in range(len(failing)):
        failing[word] ^= pair.everything[word]
    return failing


@kernel
def is_feasible(pair: Pair, design: Mask) -> bool:
    return not outweighs(failing_scenarios(pair, design), pair.risk)
