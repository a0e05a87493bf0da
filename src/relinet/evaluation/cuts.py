"""The likeliest minimal cuts, by Lawler's partitioning of minimum-cut problems."""

import heapq
from collections.abc import Callable, Iterator

import numpy as np

from relinet.arrays import Floats
from relinet.evaluation.exact.shocks import centres_of
from relinet.evaluation.system import System
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import build_graph
from relinet.kernels.reach import reachable

Parts = tuple[int, ...]
"""Some of a system's components."""


def likeliest_cuts(system: System, expired: Callable[[], bool]) -> Iterator[Parts]:
    """Yield the minimal sets of components whose failure separates the terminals, the likeliest first, until expired.

    All components can work, and together they connect the terminals. ``expired`` is polled once for each flow.
    """
    if len(system.terminals) < 2:
        return
    cuts, seen = _Cuts(system), set[Parts]()
    for terminal in range(1, len(system.terminals)):
        if expired():
            return
        cuts.queue_lightest(terminal, (), ())
    while cuts.queue and not expired():
        _, terminal, failed, spared, more, shock = heapq.heappop(cuts.queue)
        if shock >= 0:
            parts = [((*failed, shock), spared), (failed, (*spared, shock))]
        else:
            cut = tuple(sorted(failed + more))
            if cut not in seen and cuts.is_minimal(cut):
                seen.add(cut)
                yield cut
            # Every other minimal cut of this part lacks one of these, and is filed under the first that it lacks.
            parts = [(failed + more[:at], (*spared, component)) for at, component in enumerate(more)]
        for part in parts:
            if expired():
                return
            cuts.queue_lightest(terminal, *part)


class _Cuts:
    """Minimum cuts by minus the logarithm of the failure probability.

    A terminal's shock is a cut on its own, and that of another node is an arc between the node's two halves. Any other
    shock is *shared*: its weight is spread over its links, which gives a lower bound, and is branched on if used.
    """

    def __init__(self, system: System) -> None:
        self.system, self.whole = system, system.graph()
        self.root = int(system.terminals[0])
        failures = system.component_chances()[0]
        self.weights = np.where(failures > 0, -np.log(np.where(failures > 0, failures, 1)), np.inf)
        self.uncuttable = float(self.weights[failures > 0].sum()) + 1
        self.queue: list[tuple[float, int, Parts, Parts, Parts, int]] = []
        halved: dict[int, int] = {}
        shared: list[tuple[int, int, int]] = []
        for shock, centre in enumerate(centres_of(system).tolist(), len(system.tails)):
            links = system.shocks[shock - len(system.tails)].links
            if centre in system.terminals and failures[shock]:
                heapq.heappush(self.queue, (self.weights[shock], 0, (shock,), (), (), -1))
            elif centre < 0 or halved.setdefault(centre, shock) != shock:
                shared += [(shock, link, len(links)) for link in links]
        self.shared, self.shared_links, self.shared_sizes = np.array(shared, np.int64).reshape(-1, 3).T
        self._build_graph(halved)

    def queue_lightest(self, terminal: int, failed: Parts, spared: Parts) -> None:
        """Queue the lightest cut with all of ``failed`` and none of ``spared`` that spares the earlier terminals."""
        own = self.weights.copy()
        own[list(failed)], own[list(spared)] = 0, np.inf
        shares, weights = own[self.shared] / self.shared_sizes, own.copy()
        np.minimum.at(weights, self.shared_links, shares)
        ties = np.where(np.arange(len(self.system.terminals)) < terminal, self.uncuttable, 0)
        capacities = np.append(np.minimum(weights[self.owners], self.uncuttable), ties)
        sink = int(self.system.terminals[terminal])
        weight, _, side = max_flow(self.graph, capacities, self.root, sink, self.uncuttable)
        if weight < self.uncuttable - 0.5:
            arcs = leaving_links(self.graph, side)
            more = self.owners[arcs[capacities[arcs] > 0]]
            shock = self._cheapest_shock(more[weights[more] < own[more]].tolist(), shares)
            weight += self.weights[list(failed)].sum()
            heapq.heappush(self.queue, (weight, terminal, failed, spared, tuple(more.tolist()), shock))

    def is_minimal(self, cut: Parts) -> bool:
        failed = np.zeros(len(self.weights), np.bool_)
        for component in cut:
            failed[list(cut)], failed[component] = True, False
            if not reachable(self.whole, self.system.working(failed), self.root)[self.system.terminals].all():
                return False
        return True

    def _cheapest_shock(self, links: list[int], shares: Floats) -> int:
        """A shared shock that has made one of these links lighter, or -1 if there are none."""
        return int(self.shared[np.where(self.shared_links == links[0], shares, np.inf).argmin()]) if links else -1

    def _build_graph(self, halved: dict[int, int]) -> None:
        """Make the graph of the flows, in which arc ``i`` stands for the component ``owners[i]``."""
        system = self.system
        tails, heads, owners = system.tails, system.heads, np.arange(len(system.tails))
        if halved:
            if not system.directed:
                tails, heads, owners = np.append(tails, heads), np.append(heads, tails), np.tile(owners, 2)
            nodes, exits = list(halved), np.arange(system.size)
            exits[nodes] = system.size + np.arange(len(nodes))
            tails, heads = np.append(exits[tails], nodes), np.append(heads, exits[nodes])
            owners = np.append(owners, list(halved.values()))
        # Further links from the root can tie terminals to its side.
        tails, heads = np.append(tails, np.full(len(system.terminals), self.root)), np.append(heads, system.terminals)
        self.graph = build_graph(system.size + len(halved), tails, heads, system.directed or bool(halved))
        self.owners = owners
