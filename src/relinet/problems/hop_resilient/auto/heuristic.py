"""Designs from cheapest short paths, improved by tearing out a few neighbouring links and mending the gap."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.problems.hop_resilient.auto.reduction import Component
from relinet.problems.hop_resilient.kernels.designs import mend, prune
from relinet.search import Search

_EFFORT = 2000
"""The search nodes after which a requirement counts as missed."""

_TESTS_A_CALL = 500
"""Roughly how many tests of a requirement lie between two looks at the clock."""

_FIRST_POINTS = 3
"""An instance that ends within so many is not worth improving a design."""

_GUIDED_EVERY = 2
"""One LP point in this many guides a design from nothing."""

_USES_A_TRY = 500
"""An LP takes longer the more links the requirements can use, so an LP point earns a try for each so many."""

_PATIENCE = 5
"""After this many vain tries for each link of the design, tries become rarer."""

_NOISE = 0.3
"""The spread of the logarithm of a price. Links that were torn out are dearer by as much."""


class Designer:
    """Finds designs for one part, and offers them to its search."""

    def __init__(self, part: Component, search: Search) -> None:
        self._candidates, self._uses, self._search = part.candidates, part.uses, search
        self._costs = part.candidates.costs
        self._needs, self._weights = part.needs, part.weights
        self._rng = np.random.default_rng(search.seed)
        self._current = np.ones(len(self._costs), dtype=np.bool_)
        self._tries_a_point = part.uses.sum() // _USES_A_TRY
        self._points = self._tries = self._current_since = self._best_since = 0

    def follow(self, point: Floats) -> None:
        """Take a small share of the time at each node: now and then start from its point, and else improve."""
        if self._points % _GUIDED_EVERY == 0:
            self.construct(point)
        self._points += 1
        if self._points > _FIRST_POINTS:
            stuck = self._tries - self._best_since > _PATIENCE * self._current.sum()
            for _ in range(1 + self._tries_a_point // (8 if stuck else 1)):
                self._improve()

    def construct(self, point: Floats) -> None:
        """Build a design from nothing, at prices that fall as a link's value in the point rises."""
        built = np.zeros(len(point), dtype=np.bool_)
        prices = self._costs * (1.001 - np.minimum(point, 1))
        if self._mend(built, np.arange(len(self._needs)), prices):
            self._prune(built, np.flatnonzero(built), prices)
            self._offer(built)
            # Even a worse design is a fresh start once the current one has stopped improving.
            if self._tries - self._current_since > 2 * built.sum() or self._cost(built) < self._cost(self._current):
                self._current, self._current_since = built, self._tries

    def _improve(self) -> None:
        if self._search.expired:
            return
        torn = self._neighbourhood()
        built, prices = self._current & ~torn, self._costs * self._rng.lognormal(_NOISE * torn, _NOISE)
        self._tries += 1
        if not self._mend(built, self._users(torn), prices):
            return
        if (added := built & ~self._current).any():
            affected = built & self._uses[self._users(added)].any(axis=0)
            self._prune(built, np.flatnonzero(affected), np.where(added, prices / 3, prices))
        if self._cost(built) < self._cost(self._current):
            self._current_since = self._tries
            self._offer(built)
        if self._cost(built) <= self._cost(self._current):
            self._current = built

    def _neighbourhood(self) -> Mask:
        """The links of the current design within one to three hops of a random node."""
        graph = self._candidates.graph
        near = flagged(self._rng.choice(graph.tails[self._current]), graph.size)
        for _ in range(self._rng.integers(1, 4)):
            torn = self._current & (near[graph.tails] | near[graph.heads])
            near[graph.tails[torn]] = near[graph.heads[torn]] = True
        return torn

    def _users(self, links: Mask) -> Ints:
        return np.flatnonzero(self._uses[:, links].any(axis=1))

    def _cost(self, built: Mask) -> float:
        return float(self._costs @ built)

    def _mend(self, built: Mask, needs: Ints, prices: Floats) -> bool:
        graph, budget = self._candidates.graph, self._candidates.budget
        shuffled = self._needs[self._rng.permutation(needs)]
        step = _TESTS_A_CALL // 50
        return all(
            not self._search.expired
            and mend(graph, shuffled[first : first + step], self._weights, budget, prices, built, _EFFORT)
            for first in range(0, len(needs), step)
        )

    def _prune(self, built: Mask, links: Ints, prices: Floats) -> None:
        """Try to remove the links, the dearest first."""
        graph, budget = self._candidates.graph, self._candidates.budget
        links = links[np.argsort(-prices[links], kind="stable")]
        step = 1 + _TESTS_A_CALL // len(self._needs)
        for first in range(0, len(links), step):
            if not self._search.expired:
                prune(
                    graph, self._needs, self._weights, budget, self._uses, links[first : first + step], built, _EFFORT
                )

    def _offer(self, built: Mask) -> None:
        if self._search.offer(flagged(self._candidates.links[built], len(self._search.network.links))):
            self._best_since = self._tries
