"""Bounds on the unreliability, and the likeliest ways to fail, from factoring that leaves out rare events."""

from typing import NamedTuple

from relinet.arrays import Floats, Ints
from relinet.evaluation.exact.kernels.factoring import factor
from relinet.kernels.graph import Graph


class Factoring(NamedTuple):
    """The unreliability lies from ``separated`` to ``separated + undecided``.

    Some of the disjoint events that separate the terminals are listed: event ``i`` has the probability
    ``weights[i]``, and the links ``failed[starts[i]:starts[i + 1]]`` fail in it.
    """

    separated: float
    connected: float
    undecided: float
    steps: int
    weights: Floats
    starts: Ints
    failed: Ints

    def failed_in(self, event: int) -> Ints:
        return self.failed[self.starts[event] : self.starts[event + 1]]


def factor_down_to(
    floor: float, graph: Graph, failures: Floats, survivals: Floats, terminals: Ints, *, steps: int, events: int = 0
) -> Factoring:
    """Decide the events that are at least as likely as ``floor``, within ``steps``, and list up to ``events``."""
    return Factoring(*factor(graph, failures, survivals, terminals, floor, steps, events))
