"""What exact evaluation takes, returns and may spend."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relinet import clock
from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph, build_graph
from relinet.network import Network

MEMORY_MB = 1500.0


class System(NamedTuple):
    """Links that fail independently, and terminals of which the first must reach the others.

    A link's chances to fail and to survive are both kept, since neither can be had accurately from the other.
    """

    size: int
    directed: bool
    tails: Ints
    heads: Ints
    failures: Floats
    survivals: Floats
    terminals: Ints

    def graph(self) -> Graph:
        return build_graph(self.size, self.tails, self.heads, self.directed)

    def restrict(self, links: Ints) -> "System":
        """The same nodes with only these links, renumbered in the given order."""
        ends, chances = (self.tails[links], self.heads[links]), (self.failures[links], self.survivals[links])
        return System(self.size, self.directed, *ends, *chances, self.terminals)

    def compact(self) -> "System":
        """The same links without the nodes that are neither an end nor a terminal."""
        used = np.zeros(self.size, dtype=np.bool_)
        used[self.tails] = used[self.heads] = used[self.terminals] = True
        number = used.cumsum() - 1
        ends, chances = (number[self.tails], number[self.heads]), (self.failures, self.survivals)
        return System(int(number[-1]) + 1, self.directed, *ends, *chances, number[self.terminals])


def system_of(network: Network, terminals: Ints) -> System:
    """Index a network whose links all have a failure probability."""
    chances = network.failures, 1 - network.failures
    return System(len(network.nodes), network.directed, network.tails, network.heads, *chances, terminals)


class Chances(NamedTuple):
    """The probabilities that the terminals are separated and connected, and the ``method`` that found them."""

    unreliability: float
    reliability: float
    method: str


class TooLarge(Exception):
    """An exact evaluation would not fit; the message says in what."""


class Budget(NamedTuple):
    """What an exact evaluation may spend. ``expired`` is polled between short steps."""

    expired: Callable[[], bool] = lambda: False
    memory_mb: float = MEMORY_MB

    @classmethod
    def within(cls, seconds: float, memory_mb: float = MEMORY_MB) -> "Budget":
        """A budget that ends so many seconds from now."""
        deadline = clock.now() + seconds
        return cls(lambda: clock.now() > deadline, memory_mb)

    def check(self, needed_bytes: float = 0) -> None:
        """Raise :class:`TooLarge` if the time is up or the next step needs too much memory."""
        if needed_bytes > self.memory_mb * 2**20:
            raise TooLarge(f"it needs more than {self.memory_mb:g} MB")
        if self.expired():
            raise TooLarge("it needs more time than it was given")
