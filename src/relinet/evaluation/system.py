"""What evaluation takes, returns and may spend."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relinet import clock
from relinet.arrays import Floats, Ints, Mask, flattened
from relinet.failures.components import LinkShock as LinkShock
from relinet.failures.components import components_of
from relinet.failures.model import FailureModel
from relinet.kernels.graph import Graph, build_graph
from relinet.kernels.reach import reachable
from relinet.network import Network

MEMORY_MB = 1500.0
_TOO_SLOW = "it needs more time than it was given"


class System(NamedTuple):
    """Links and shocks that fail independently, and terminals of which the first must reach the others.

    A link works if it survives on its own and no shock on it strikes. The *components* are the links, then the shocks.
    A link's chances to fail and to survive are both kept, since neither can be had accurately from the other.
    """

    size: int
    directed: bool
    tails: Ints
    heads: Ints
    failures: Floats
    survivals: Floats
    terminals: Ints
    shocks: tuple[LinkShock, ...] = ()

    def graph(self) -> Graph:
        return build_graph(self.size, self.tails, self.heads, self.directed)

    def restrict(self, links: Ints) -> "System":
        """The same nodes with only these links, renumbered in the given order, and with the shocks on them."""
        ends, chances = (self.tails[links], self.heads[links]), (self.failures[links], self.survivals[links])
        return System(self.size, self.directed, *ends, *chances, self.terminals, self._shocks_on(links))

    def compact(self) -> "System":
        """The same links without the nodes that are neither an end nor a terminal."""
        used = np.zeros(self.size, dtype=np.bool_)
        used[self.tails] = used[self.heads] = used[self.terminals] = True
        number = used.cumsum() - 1
        ends, chances = (number[self.tails], number[self.heads]), (self.failures, self.survivals)
        return System(int(number[-1]) + 1, self.directed, *ends, *chances, number[self.terminals], self.shocks)

    def shock_lists(self) -> tuple[Ints, Ints]:
        """The shocks' links for kernels: shock ``i`` fails ``members[starts[i]:starts[i + 1]]``."""
        return flattened([shock.links for shock in self.shocks])

    def component_chances(self) -> tuple[Floats, Floats]:
        """The probabilities that each component fails and that it survives."""
        failures = np.concatenate([self.failures, [shock.failure for shock in self.shocks]])
        return failures, np.concatenate([self.survivals, [shock.survival for shock in self.shocks]])

    def working(self, failed: Mask) -> Mask:
        """Flag the links that work when these components have failed."""
        working = ~failed[: len(self.tails)]
        for shock in np.flatnonzero(failed[len(self.tails) :]).tolist():
            working[list(self.shocks[shock].links)] = False
        return working

    def connects(self, failed: Mask) -> bool:
        """Whether the terminals are connected when these components have failed."""
        return bool(reachable(self.graph(), self.working(failed), int(self.terminals[0]))[self.terminals].all())

    def reached_links(self) -> Ints:
        """The links, other than loops, that can work and that the root can get to."""
        usable = self.working(self.component_chances()[1] == 0) & (self.tails != self.heads)
        return np.flatnonzero(usable & reachable(self.graph(), usable, int(self.terminals[0]))[self.tails])

    def _shocks_on(self, links: Ints) -> tuple[LinkShock, ...]:
        number = {old: new for new, old in enumerate(links.tolist())} if self.shocks else {}
        kept = ([number[link] for link in shock.links if link in number] for shock in self.shocks)
        return tuple(LinkShock(tuple(on), *shock[1:]) for on, shock in zip(kept, self.shocks, strict=True) if on)


def system_of(
    network: Network, terminals: Ints, model: FailureModel | None = None, design: Mask | None = None
) -> System:
    """Index a network under a failure model, which by default has each link fail on its own.

    With a ``design`` the system has only its links, and the model may have ``if_built``. It may never have causes.
    """
    failures, survivals, shocks = components_of(network, model, design)
    ends = network.tails, network.heads
    system = System(len(network.nodes), network.directed, *ends, failures, survivals, terminals, shocks)
    return system if design is None else system.restrict(np.flatnonzero(design))


class Chances(NamedTuple):
    """The probabilities that the terminals are separated and connected, and the ``method`` that found them."""

    unreliability: float
    reliability: float
    method: str


class TooLarge(Exception):
    """An exact evaluation would not fit; the message says in what."""


class Budget(NamedTuple):
    """What an exact evaluation may spend. ``expired`` is polled between short steps.

    ``seconds`` is all the time that it has, and serves to refuse at once what plainly takes longer.
    """

    expired: Callable[[], bool] = lambda: False
    memory_mb: float = MEMORY_MB
    seconds: float = math.inf

    @classmethod
    def within(cls, seconds: float, memory_mb: float = MEMORY_MB) -> "Budget":
        """A budget that ends so many seconds from now."""
        deadline = clock.now() + seconds
        return cls(lambda: clock.now() > deadline, memory_mb, seconds)

    def check(self, needed_bytes: float = 0) -> None:
        """Raise :class:`TooLarge` if the time is up or the next step needs too much memory."""
        if needed_bytes > self.memory_mb * 2**20:
            raise TooLarge(f"it needs more than {self.memory_mb:g} MB")
        if self.expired():
            raise TooLarge(_TOO_SLOW)

    def foresee(self, least_seconds: float) -> None:
        """Raise :class:`TooLarge` if what is still to do cannot be done in time."""
        if least_seconds > self.seconds:
            raise TooLarge(_TOO_SLOW)
