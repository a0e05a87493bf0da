"""Designs from LP points, and simulated annealing on the best of them."""

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.problems.survivable_flow.auto.active_scenarios import ActiveScenarios
from relinet.problems.survivable_flow.kernels.designs import prune, repair
from relinet.search import Search

_ANNEAL_EVERY = 30
_FIRST_MOVES, _LINKS_A_MOVE = 3, 200
"""A visit makes a move for each built link and each so many links of the network, but few when the root is done."""

# These three are in units of a typical link's cost.
_TOLL = 0.3
_TABOO = 3.0
_TEMPERATURE = 0.15


class Heuristic:
    """Offers designs to the search. Its effort follows the node count and not the clock, so runs repeat."""

    def __init__(self, active: ActiveScenarios, search: Search) -> None:
        self.active, self.search = active, search
        self.costs = costs = active.costs
        self._steps = active.graph.bidirected()
        self._typical = float(np.median(costs[costs > 0])) if costs.any() else 1.0
        self._rng = np.random.default_rng(search.seed)
        self._visits = 0

    def follow(self, point: Floats, depth: int) -> None:
        """Round an LP point, and below the root anneal the best design from time to time."""
        prices = self.costs * (1.05 - point)
        self._complete(point > 0.5, prices, prices)
        if depth:
            if self._visits % _ANNEAL_EVERY == 0 and (best := self.search.design) is not None:
                self._anneal(
                    best, int(best.sum()) * min(_FIRST_MOVES + self._visits, 1 + len(self.costs) // _LINKS_A_MOVE)
                )
            self._visits += 1

    def _anneal(self, design: Mask, moves: int) -> None:
        """Move by taking out up to three links and repairing the design at perturbed prices."""
        rng, costs, cost = self._rng, self.costs, self.search.objective
        for _ in range(moves):
            if self.search.expired:
                return
            removed = rng.choice(np.flatnonzero(design), rng.integers(1, 4))
            trial = design.copy()
            prices = costs * rng.uniform(0.7, 1.3, len(costs))
            trial[removed] = False
            prices[removed] += _TABOO * self._typical
            # Older links are more often tried first, or pruning would mostly undo the repair.
            trial_cost = self._complete(trial, prices, costs * rng.uniform(0.3, 1.7, len(costs)) * (1 + design))
            if trial_cost < cost + rng.exponential(_TEMPERATURE * self._typical):
                design, cost = trial, trial_cost

    def _complete(self, design: Mask, prices: Floats, burdens: Floats) -> float:
        """Repair the design in place, drop spare links by falling burden, and return its cost if it is of use."""
        active, toll = self.active, _TOLL * self._typical
        if not repair(active.graph, self._steps, active.working, prices, toll, active.source, active.sink, design):
            return np.inf
        built = np.flatnonzero(design)
        prune(active.graph, active.working, active.source, active.sink, design, built[np.argsort(-burdens[built])])
        cost = float(self.costs[design].sum())
        if cost < self.search.objective:
            if active.first_short_cut(design) is not None:
                return np.inf
            self.search.offer(design, cost)
        return cost
