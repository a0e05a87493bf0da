"""Large neighbourhood search: free a few links around the best design, and search those exactly."""

import numpy as np

from relinet.arrays import Mask
from relinet.failures.scenarios import unpack
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.problems.budgeted.enumeration import Enumerator, OpenNodes
from relinet.problems.budgeted.kernels.designs import FREE, failing

_NODES = 150
"""How long one neighbourhood is searched."""


class Neighbourhoods:
    """``size`` links are freed: more after a search that finished, fewer otherwise."""

    def __init__(self, enumerator: Enumerator) -> None:
        self.enumerator, self.budgeted = enumerator, enumerator.budgeted
        self.size = 24.0
        self._rng = enumerator.rng

    def improve(self, patience: int) -> None:
        """Search neighbourhoods until so many in a row have held nothing better."""
        enumerator, stalled = self.enumerator, 0
        while stalled < patience and enumerator.limit > 0 and not enumerator.search.expired:
            before = enumerator.best
            finished = self.search(self._nearby() | self._detours())
            self.size = min(self.size + 1, len(enumerator.best)) if finished else max(self.size - 1.5, 8)
            stalled = stalled + 1 if enumerator.best is before else 0

    def search(self, freed: Mask) -> bool:
        """Search the designs that differ from the best only in the freed links, and say whether that finished."""
        return self.enumerator.advance(OpenNodes(np.where(freed, FREE, self.enumerator.best)), _NODES)

    def _nearby(self) -> Mask:
        """The links around one or two places in the best design: what one place saves, the other may spend."""
        graph, best, rng = self.budgeted.graph, self.enumerator.best, self._rng
        places = graph.tails[best] if best.any() else self.budgeted.terminals
        hops = rng.uniform(0.5, 1.5, len(best))
        distances = np.min([shortest_paths(graph, hops, at, -1)[0] for at in rng.choice(places, rng.integers(1, 4))], 0)
        remoteness = distances[graph.tails] + distances[graph.heads]
        freed = np.zeros(len(best), dtype=np.bool_)
        for kind in (best, ~best):
            links = np.flatnonzero(kind)
            freed[links[np.argsort(remoteness[links])[: int(self.size / 2)]]] = True
        return freed

    def _detours(self) -> Mask:
        """New links on cheap paths around some of the design's, in a scenario that it fails in."""
        budgeted, best, rng = self.budgeted, self.enumerator.best, self._rng
        lost = np.flatnonzero(unpack(failing(budgeted, best), len(budgeted.weights)))
        freed = np.zeros(len(best), dtype=np.bool_)
        for word, bit in zip(*np.divmod(rng.choice(lost, min(len(lost), 3)), 64), strict=True):
            kept = best & (rng.random(len(best)) < rng.random())
            lengths = budgeted.costs * np.where(best, 3.0 * ~kept, rng.uniform(0.7, 1.3, len(best)))
            lengths[budgeted.alive[:, word] >> np.uint64(bit) & np.uint64(1) == 0] = np.inf
            terminal = rng.choice(budgeted.terminals[1:])
            entered_by = shortest_paths(budgeted.graph, lengths, budgeted.terminals[0], terminal)[1]
            freed[trace_path(budgeted.graph, entered_by, terminal)] = True
        return freed & ~best
