"""Searching without an LP: a node takes microseconds, and a solver's milliseconds."""

import math

import numpy as np

from relinet.arrays import Mask
from relinet.costs import Resolution
from relinet.problems.budgeted.enumeration import Enumerator
from relinet.problems.budgeted.heuristic import Heuristic
from relinet.problems.budgeted.kernels.designs import Budgeted, no_threats
from relinet.problems.chance_constrained.designs import offer_thinned, spanning_of
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search

_FIRST_NODES = 400
_MAX_LINKS = 70
"""With more, the search hardly ever ends before branch-and-cut would."""
_NODES = 30_000


def settled_by_enumeration(reduced: ReducedInstance, search: Search) -> bool:
    """Improve the design, and search a small network for a limited number of nodes. Says whether that sufficed."""
    enumerator = _Cheapest(reduced, search)
    is_small = len(reduced.costs) <= _MAX_LINKS
    settled = is_small and enumerator.advance(enumerator.whole_tree(), _FIRST_NODES)
    if not settled:
        # The search starts again, as the first branches are best chosen with a good design.
        Heuristic(enumerator).improve()
        tree, end = enumerator.whole_tree(), enumerator.nodes + is_small * _NODES
        # Only branch-and-cut proves a bound on its way, so it gets most of a time limit.
        while not settled and enumerator.nodes < end and 3 * search.elapsed < search.remaining:
            settled = enumerator.advance(tree, _FIRST_NODES)
    search.details["enumeration_steps"] = enumerator.nodes
    return settled


class _Cheapest(Enumerator):
    """Each design lowers the budget."""

    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        assert search.design is not None
        scenarios, self._resolution = reduced.scenarios, Resolution(reduced.costs)
        weighted = np.ascontiguousarray(scenarios.alive), scenarios.weights, scenarios.everything
        budget, threats = self._resolution.cutoff(search.objective), no_threats(len(scenarios.everything))
        budgeted = Budgeted(reduced.graph, reduced.costs, budget, reduced.terminals, *weighted, threats)
        limit = max(math.nextafter(reduced.allowance, math.inf), float(scenarios.weights.min()))
        super().__init__(budgeted, limit, search.design, search)
        self._spanning, self._dearest_first = spanning_of(reduced), np.argsort(-reduced.costs, kind="stable")

    def keep(self, design: Mask) -> None:
        offer_thinned(self._spanning, design, self._dearest_first, self.search)
        self.best = design
        self.budgeted = self.budgeted._replace(budget=self._resolution.cutoff(self.search.objective))
