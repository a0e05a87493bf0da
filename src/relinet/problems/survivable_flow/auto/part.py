"""The instance at a node of `auto`'s tree, and its inequalities."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.kernels.dead_ends import dead_end_inequalities
from relinet.mip.dense.part import Rows
from relinet.problems.survivable_flow.auto.active_scenarios import ActiveScenarios
from relinet.problems.survivable_flow.auto.heuristic import Heuristic
from relinet.problems.survivable_flow.kernels.knapsacks import FAMILIES, deepest_inequalities
from relinet.tolerances import INTEGRALITY

_SCENARIOS_A_ROUND = 2
_ROWS_A_ROUND = 20
_SIDE = 1 - 1e-10
"""An inequality's side of 1, less the rounding error of its coefficients."""


class FlowPart:
    """Finds few and deep inequalities, since they are dense and slow the LP."""

    def __init__(self, active: ActiveScenarios, heuristic: Heuristic | None, links: Ints, built: Mask) -> None:
        self.active, self.heuristic, self.links, self.built = active, heuristic, links, built
        self.graph = active.graph.restrict(links)
        self.costs = active.costs[links]
        self.source, self.sink = active.source, active.sink

    def feasible(self, design: Mask) -> bool:
        return self.active.first_short_cut(self._widen(design) > 0) is None

    def separate(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        """Knapsack inequalities of thin cuts, and inequalities against dead ends."""
        graph = self.graph
        ends = (self.source, self.sink)
        shares = self.active.working.take(self.links, axis=1)
        pool = deepest_inequalities(graph, shares, point, self.built, *ends, _SCENARIOS_A_ROUND, _ROWS_A_ROUND)
        residual = self._residual_rows(point)
        knapsacks = [*residual, *pool.rows[pool.depths > 0]]
        dead_ends = dead_end_inequalities(graph, point, ~flagged(np.array(ends), graph.size))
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
        """If the point is an infeasible design, a cut that it misses however little it is short of the demand."""
        if np.any(np.abs(point - np.rint(point)) > INTEGRALITY):
            return []
        design = self._widen(point) > 0.5
        if (cut := self.active.first_short_cut(design)) is None:
            return []
        row = self.active.residual_row(cut, design)
        coefficients = np.zeros(len(design))
        coefficients[row.columns] = row.coefficients
        return [coefficients[self.links]]

    def _widen(self, values: Floats | Mask) -> Floats:
        widened = np.zeros(len(self.active.costs))
        widened[self.links] = values
        return widened
