"""Our separation: rounded inequalities over length-bounded cuts, before and after failures, and no MIP.

If the built links of a length-bounded cut were a failure set, no backup would be left. So they outweigh the budget, and
those outside any failure set F outweigh what F leaves of it. Rounding strengthens that,
as ``mip/rounding.py`` proves.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.dead_ends import dead_end_inequalities
from relinet.mip.dense.part import Rows
from relinet.problems.hop_resilient.auto.heuristic import Designer
from relinet.problems.hop_resilient.auto.reduction import Component
from relinet.problems.hop_resilient.kernels.designs import meets_all
from relinet.problems.hop_resilient.kernels.light_cut import NONE, UNDECIDED
from relinet.problems.hop_resilient.kernels.minimal_cut import minimal_cut
from relinet.problems.hop_resilient.kernels.short_paths import short_detours
from relinet.problems.hop_resilient.kernels.violated_cuts import Effort, rounded_inequalities
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

_ROOT = Effort(reached=0.96, search_nodes=20, failure_sets=60)
_TREE = Effort(reached=0.92, search_nodes=20, failure_sets=30)
_ROWS_A_REQUIREMENT = 5
_REQUIREMENTS_AT_ONCE = 30
"""A round ends with the first so many that give rows. The others go first in the next."""
_QUICK_TEST = 2000
"""After so many search nodes for a requirement, a test goes on with an eye on the clock."""


class HopPart:
    """A component at a node of the tree."""

    def __init__(self, component: Component, designer: Designer, search: Search, links: Ints, built: Mask) -> None:
        self._component, self._designer, self._search = component, designer, search
        self._kept = np.searchsorted(component.candidates.links, links)
        self._candidates = candidates = component.candidates.restrict(self._kept)
        self._graph, self.costs = candidates.graph, candidates.costs
        self._weights, self._uses = component.weights.take(self._kept, axis=1), component.uses.take(self._kept, axis=1)
        self._inner = np.ones(self._graph.size, dtype=np.bool_)
        self._inner[component.needs[:, :2]] = False
        self._turn = search.nodes

    def feasible(self, design: Mask) -> bool:
        needs, budget = self._component.needs, self._candidates.budget
        verdict = meets_all(self._graph, needs, self._weights, budget, design, _QUICK_TEST)
        if verdict == UNDECIDED:
            return self._candidates.meet(self._component.requirements, design, self._search)
        return verdict == NONE

    def detours(self, lengths: Floats) -> Floats:
        """Each link of a minimal design lies on a short path of some requirement."""
        return short_detours(self._graph, self._component.needs, lengths)

    def separate(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        point = np.where(point > INTEGRALITY, point, 0.0)
        # Links early in this order stay out of a cut where they can, so its inequality asks for what the LP finds dear.
        order = np.lexsort((reduced_costs, -point))
        order = order[usable[order]]
        coefficients, sides = self._rounded_rows(point, order)
        if not len(sides) and not ((point > 0) & (point < 1 - INTEGRALITY)).any():
            return self._exact_rows(point > 0, order)
        dead_ends = dead_end_inequalities(self._graph, point, self._inner)
        families = ["rounded" if side > 1 else "cover" for side in sides.tolist()] + ["dead-end"] * len(dead_ends)
        return Rows(np.vstack([coefficients, *dead_ends]), np.append(sides, np.zeros(len(dead_ends))), families)

    def follow(self, point: Floats, depth: int) -> None:
        widened = np.zeros(len(self._component.candidates.links))
        widened[self._kept] = point
        self._designer.follow(widened)

    def _rounded_rows(self, point: Floats, order: Ints) -> tuple[Floats, Floats]:
        needs, effort = self._component.needs, _TREE if self._search.nodes > 1 else _ROOT
        question = self._graph, needs, self._weights, self._candidates.budget, self._uses
        for _ in range(0, len(needs), _REQUIREMENTS_AT_ONCE):
            turns = np.arange(self._turn, self._turn + min(len(needs), _REQUIREMENTS_AT_ONCE)) % len(needs)
            self._turn += len(turns)
            coefficients, sides = rounded_inequalities(*question, turns, point, order, effort, _ROWS_A_REQUIREMENT)
            if len(sides) or self._search.expired:
                break
        return coefficients, sides

    def _exact_rows(self, design: Mask, order: Ints) -> Rows:
        """Test a design with no limit on the effort. Its links lead the order."""
        for requirement in () if self.feasible(design) else self._component.requirements:
            if (failed := self._candidates.stranding_set(requirement, design, self._search)) is not None:
                row = np.zeros((1, len(design)))
                row[0, minimal_cut(self._graph, row[0].copy(), order[~np.isin(order, failed)], *requirement.route)] = 1
                return Rows(row, np.ones(1), ["cover"])
        return Rows(np.zeros((0, len(design))), np.zeros(0), [])
