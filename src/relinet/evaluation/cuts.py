"""The likeliest minimal cuts, by Lawler's partitioning of minimum-cut problems."""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from relinet.evaluation.system import System
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import build_graph
from relinet.kernels.reach import reachable

_Links = tuple[int, ...]


def likeliest_cuts(system: System, expired: Callable[[], bool]) -> Iterator[_Links]:
    """Yield the minimal sets of links whose failure separates the terminals, the likeliest first, until expired.

    All links can work, and together they connect the terminals.
    """
    cuts, seen = _Cuts(system), set[_Links]()
    for terminal in range(1, len(system.terminals)):
        if expired():
            return
        cuts.queue_lightest(terminal, (), ())
    while cuts.queue and not expired():
        _, terminal, failed, spared, more = heapq.heappop(cuts.queue)
        cut = tuple(sorted(failed + more))
        if cut not in seen and cuts.is_minimal(cut):
            seen.add(cut)
            yield cut
        # Every other minimal cut of this part lacks one of these links, and is filed under the first that it lacks.
        for at, link in enumerate(more):
            if expired():
                return
            cuts.queue_lightest(terminal, failed + more[:at], (*spared, link))


class _Cuts:
    """Minimum cuts by minus the logarithm of the failure probability."""

    def __init__(self, system: System) -> None:
        self.terminals = system.terminals
        self.links = len(system.tails)
        self.root = int(system.terminals[0])
        # Further links from the root can tie terminals to its side.
        tails = np.append(system.tails, np.full(len(self.terminals), self.root))
        self.graph = build_graph(system.size, tails, np.append(system.heads, self.terminals), system.directed)
        weights = -np.log(np.where(system.failures > 0, system.failures, 1))
        self.uncuttable = float(weights.sum()) + 1
        self.weights = np.append(np.where(system.failures > 0, weights, self.uncuttable), np.zeros(len(self.terminals)))
        self.queue: list[tuple[float, int, _Links, _Links, _Links]] = []

    def queue_lightest(self, terminal: int, failed: _Links, spared: _Links) -> None:
        """Queue the lightest cut with all of ``failed`` and none of ``spared`` that spares the earlier terminals."""
        capacities = self.weights.copy()
        capacities[list(failed)] = 0
        capacities[list(spared)] = capacities[self.links : self.links + terminal] = self.uncuttable
        weight, _, side = max_flow(self.graph, capacities, self.root, int(self.terminals[terminal]), self.uncuttable)
        if weight < self.uncuttable - 0.5:
            more = tuple(link for link in leaving_links(self.graph, side).tolist() if capacities[link] > 0)
            heapq.heappush(self.queue, (weight + self.weights[list(failed)].sum(), terminal, failed, spared, more))

    def is_minimal(self, cut: _Links) -> bool:
        working = np.arange(len(self.weights)) < self.links
        for link in cut:
            working[list(cut)], working[link] = False, True
            if not reachable(self.graph, working, self.root)[self.terminals].all():
                return False
        return True
