"""Our separation: rounded inequalities over length-bounded cuts, before and after failures, and no MIP.

If the built links of a length-bounded cut were a failure set, no backup would be left. So they outweigh the budget, and
those outside any failure set F outweigh what F leaves of it. ``rounded_row`` strengthens that.
"""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.dead_ends import dead_end_inequalities
from relinet.mip.formulation import Node
from relinet.mip.model import Row, cover_row
from relinet.mip.rounding import rounded_row
from relinet.problems.hop_resilient.auto.reduction import Component
from relinet.problems.hop_resilient.kernels.minimal_cut import minimal_cut
from relinet.problems.hop_resilient.kernels.violated_cuts import Effort, violated_cuts
from relinet.problems.hop_resilient.requirements import OutOfTime, Requirement
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

_ROOT = Effort(reached=0.98, search_nodes=50, failure_sets=200)
_TREE = Effort(reached=0.9, search_nodes=30, failure_sets=50)
_ROWS_A_REQUIREMENT = 5
_ROWS_A_ROUND = 150
_ROUNDS_A_NODE = 3
_STALL_ROUNDS, _STALL_GAIN = 8, 1e-3


class Separator:
    """Finds the inequalities of one part that a point violates."""

    def __init__(self, part: Component, search: Search) -> None:
        self._part, self._search = part, search
        self._candidates, self._graph = part.candidates, part.candidates.graph
        self._infallible = np.full(len(part.candidates.links), np.inf)
        self._inner = np.ones(self._graph.size, dtype=np.bool_)
        self._inner[[end for requirement in part.requirements for end in requirement[:2]]] = False
        self._root_bounds: list[float] = []
        self._turn = 0

    def __call__(self, point: Floats, node: Node) -> list[Row]:
        if not node.integral and self._has_had_enough(node):
            return []
        point = np.where(point > INTEGRALITY, point, 0.0)
        # Links early in this order stay out of a cut where they can, so its inequality asks for what the LP finds dear.
        dear = self._candidates.costs if node.integral else node.reduced_costs()
        order = np.lexsort((dear, -point))
        rows: dict[tuple[bytes, bytes], Row] = {}
        # A round that is full leaves the other requirements to go first in the next.
        for _ in self._part.requirements:
            if self._search.expired:
                raise OutOfTime
            self._turn = (self._turn + 1) % len(self._part.requirements)
            for row in self._rows(self._turn, point, order, node):
                rows[row.columns.tobytes(), row.coefficients.tobytes()] = row
            if len(rows) >= _ROWS_A_ROUND:
                break
        return [*rows.values(), *([] if node.integral else self._dead_ends(point))]

    def _has_had_enough(self, node: Node) -> bool:
        if node.depth:
            return node.round >= _ROUNDS_A_NODE
        bounds = self._root_bounds
        bounds.append(node.bound)
        return len(bounds) > _STALL_ROUNDS and bounds[-1] <= (1 + _STALL_GAIN) * bounds[-1 - _STALL_ROUNDS]

    def _rows(self, at: int, point: Floats, order: Ints, node: Node) -> list[Row]:
        requirement, budget = self._part.requirements[at], self._candidates.budget
        weights = self._candidates.weights if requirement.backup else self._infallible
        order = order[(self._part.uses[at] & (weights > 0))[order]]
        effort = _TREE if node.depth else _ROOT
        cuts = violated_cuts(self._graph, point, weights, budget, order, requirement.route, effort, _ROWS_A_REQUIREMENT)
        if node.integral and not cuts:
            return self._exact_rows(requirement, point, order)
        return [
            rounded_row(cut, weights, left, level) if level > 1 else cover_row(cut, family="cover")
            for cut, left, level in cuts
        ]

    def _exact_rows(self, requirement: Requirement, point: Floats, order: Ints) -> list[Row]:
        """Test an integral point with no limit on the effort. Its built links lead the order."""
        if (failed := self._candidates.stranding_set(requirement, point > 0.5, self._search)) is None:
            return []
        cut = minimal_cut(self._graph, np.zeros(len(point)), order[~np.isin(order, failed)], *requirement.route)
        return [cover_row(cut, family="cover")]

    def _dead_ends(self, point: Floats) -> Iterator[Row]:
        for row in dead_end_inequalities(self._graph, point, self._inner):
            yield Row(np.flatnonzero(row), row[row != 0], lower=0, family="dead-end")
