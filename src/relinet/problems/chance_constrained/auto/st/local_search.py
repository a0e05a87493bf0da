"""Finding good designs for ``auto``: take a few links out, repair the design, and thin it out."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.problems.chance_constrained.designs import complete_by_paths, offer_thinned
from relinet.problems.chance_constrained.kernels.st.designs import thin_out
from relinet.problems.chance_constrained.kernels.st.pair import Pair
from relinet.problems.chance_constrained.kernels.st.repair import drop_dead_ends, repair
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

_PATIENCE = 30
"""A walk ends after so many steps in a row without a better design."""
_NOISE = 0.4
_WORSENING = 0.05
"""The most that a step may add to the cost, as a share of the best one."""


class Designer:
    """Offers designs to the search. Its random choices are the same in every run with one seed."""

    def __init__(self, pair: Pair, search: Search) -> None:
        self.pair = pair
        self.search = search
        self.rng = np.random.default_rng(search.seed)

    def offer(self, links: Ints) -> bool:
        return self.search.offer(flagged(links, len(self.pair.costs)))

    def start(self) -> None:
        """Find a first design."""
        pair = self.pair
        design = np.zeros(len(self.pair.costs), dtype=np.bool_)
        repair(pair, design, pair.costs, 2 * pair.costs.mean(), np.inf)
        if complete_by_paths(pair, design, self.search):
            offer_thinned(pair, design, np.argsort(-pair.costs, kind="stable"), self.search)

    def improve(self) -> None:
        """Walk on from the best design."""
        assert self.search.design is not None
        self._walk(self.search.design)

    def follow(self, links: Ints, part: Pair, point: Floats) -> None:
        """Build a design from an LP point over some of the links, and improve it if it is the best so far."""
        design = point > 1 - INTEGRALITY
        if self._rebuild(part, design, part.costs * (1 - point)) and self.offer(links[design]):
            self.improve()

    def _walk(self, current: Mask) -> None:
        costs, rng, idle = self.pair.costs, self.rng, 0
        while idle < _PATIENCE and not self.search.closed and not self.search.expired:
            design, best = current.copy(), self.search.objective
            removed = rng.choice(np.flatnonzero(current), size=rng.integers(1, 4))
            design[removed] = False
            drop_dead_ends(self.pair, design)
            prices = costs * (1 + _NOISE * rng.random(len(costs)))
            # Without a surcharge the repair would mostly put back what was taken out.
            prices[removed[0]] += best * rng.random()
            idle += 1
            bearable = costs @ current + _WORSENING * best * rng.random()
            if self._rebuild(self.pair, design, prices) and costs @ design < bearable:
                current = design
                idle = 0 if self.search.offer(design) else idle

    def _rebuild(self, pair: Pair, design: Mask, prices: Floats) -> bool:
        """Try to make a design feasible and minimal, favouring links of low price."""
        best = self.search.objective
        if not repair(pair, design, prices, best * self.rng.uniform(0.1, 1.0), 1.5 * best):
            return False
        links = np.flatnonzero(design)
        thin_out(pair, design, links[np.argsort(-prices[links], kind="stable")])
        return True
