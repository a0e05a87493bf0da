"""The instance at a node of `auto`'s tree, and its rows."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.capacity.dead_ends import dead_end_rows
from relinet.kernels.capacity.knapsacks import FAMILIES, deepest_rows
from relinet.mip.dense.part import Rows
from relinet.problems.survivable_flow.core import Core
from relinet.problems.survivable_flow.heuristic import Heuristic

_SCENARIOS_A_ROUND = 3
_ROWS_A_ROUND = 12
_SIDE = 1 - 1e-10
"""A row's side of 1, less the rounding error of its coefficients."""


class FlowPart:
    """Finds few and deep rows, since they are dense and slow the LP."""

    def __init__(self, core: Core, heuristic: Heuristic | None, links: Ints, built: Mask) -> None:
        self.core, self.heuristic, self.links, self.built = core, heuristic, links, built
        self.graph, self.costs = core.graph.restrict(links), core.costs[links]
        self.source, self.sink = core.source, core.sink

    def feasible(self, design: Mask) -> bool:
        return self.core.first_short_cut(self._widen(design) > 0) is None

    def separate(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        """Knapsack rows of thin cuts, and rows against dead ends."""
        graph, ends, shares = self.graph, (self.source, self.sink), self.core.working.take(self.links, axis=1)
        pool = deepest_rows(graph, shares, point, self.built, *ends, _SCENARIOS_A_ROUND, _ROWS_A_ROUND)
        residual = self._residual_rows(point)
        knapsacks = [*residual, *pool.rows[pool.depths > 0]]
        views = (graph, graph.reverse()) if graph.directed else (graph,)
        dead_ends = [row for view in views for row in dead_end_rows(view, point, *ends)]
        families = [FAMILIES[family] for family in pool.families[pool.depths > 0]]
        return Rows(
            np.array([*knapsacks, *dead_ends]).reshape(-1, len(point)),
            np.repeat([_SIDE, 0.0], [len(knapsacks), len(dead_ends)]),
            ["residual"] * len(residual) + families + ["dead-end"] * len(dead_ends),
        )

    def follow(self, point: Floats, depth: int) -> None:
        if self.heuristic is not None:
            self.heuristic.follow(self._widen(point), depth)

    def _residual_rows(self, point: Floats) -> list[Floats]:
        """If the point is an infeasible design, a row that it misses however little it is short of the demand."""
        if np.any(np.abs(point - np.rint(point)) > 1e-6):
            return []
        design = self._widen(point) > 0.5
        if (cut := self.core.first_short_cut(design)) is None:
            return []
        row, coefficients = self.core.residual_row(cut, design), np.zeros(len(design))
        coefficients[row.columns] = row.coefficients
        return [coefficients[self.links]]

    def _widen(self, values: Floats | Mask) -> Floats:
        widened = np.zeros(len(self.core.costs))
        widened[self.links] = values
        return widened
