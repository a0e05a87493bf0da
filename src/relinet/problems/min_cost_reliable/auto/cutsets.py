"""The model, and the valid inequalities that single cutsets give.

The built links of a cutset all fail with the product of their probabilities, which is at most the risk. So their
weights, -log q, outweigh the budget, -log risk. Besides a column for each link there is one for each link that may be
a bridge. The design works only if all its bridges do, so their hazards, -log(1 - q), fit in that of the risk.
"""

import math
from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.flow import leaving_links, max_flow
from relinet.mip.model import Model, Row
from relinet.problems.min_cost_reliable.auto.rounding import WHOLE_RISK, coefficients, strong_levels
from relinet.problems.min_cost_reliable.candidates import Candidates

_NEGLIGIBLE = 1e-6
"""A share of the risk that the solvers cannot tell from zero."""
_VIOLATED = 0.02


class CutsetInequalities:
    """Builds ``model`` and separates its cut inequalities by maximum flows."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.model = candidates, Model()
        self.model.add_columns(candidates.costs, lower=candidates.forced)
        self.levels = {level: coefficients(candidates, level) for level in strong_levels(candidates)}
        self.bridges = np.flatnonzero(candidates.may_bridge)
        self.bridge_column = np.full(len(candidates), -1)
        self.bridge_column[self.bridges] = self._add_bridges()
        self.model.add_rows(self._row(cut, level) for cut in self._stars() for level in self.levels)

    def separate(self, point: Floats) -> Iterator[Row]:
        """Yield the inequalities that a point violates."""
        built = point[: len(self.candidates)].clip(0)
        as_bridge = np.where(self.bridge_column < 0, 0, point[self.bridge_column].clip(0))
        for level, values in self.levels.items():
            capacities = values * built + as_bridge
            for cut in _violated_cuts(self.candidates, capacities, level):
                yield self._row(cut, level)

    def _row(self, cut: Ints, level: int) -> Row:
        """The rounded inequality, in which a link meets the level alone only as a bridge.

        A link whose coefficient was capped at level - 1 has company, which counts at least 1, or is a bridge.
        """
        bridges = self.bridge_column[cut][self.bridge_column[cut] >= 0]
        values = np.append(self.levels[level][cut], np.ones(len(bridges)))
        return Row(np.append(cut, bridges), values, lower=level, family="rounded")

    def _stars(self) -> Iterator[Ints]:
        """The links out of the root, and those into the sink."""
        graph, root = self.candidates.graph, self.candidates.root
        yield graph.link[graph.start[root] : graph.start[root + 1]]
        yield graph.entering(self.candidates.sink)

    def _add_bridges(self) -> Ints:
        count = len(self.bridges)
        failures = self.candidates.cut_failures[self.bridges]
        columns = self.model.add_columns(np.zeros(count))
        self.model.add_rows(
            Row(pair, np.array([1.0, -1.0]), lower=0) for pair in np.column_stack([self.bridges, columns])
        )
        shares = np.log1p(-failures) / math.log1p(-self.candidates.cut_allowance)
        self.model.add_rows([Row(columns[shares > _NEGLIGIBLE], shares[shares > _NEGLIGIBLE], upper=WHOLE_RISK)])
        return columns


def _violated_cuts(candidates: Candidates, capacities: Floats, least: float) -> list[Ints]:
    """If the flow is clearly less than ``least``, the minimum cuts next to the sink and next to the root."""
    graph, root, sink, enough = candidates.graph, candidates.root, candidates.sink, least - _VIOLATED
    value, _, far = max_flow(graph.reverse(), capacities, sink, root, enough)
    if value >= enough:
        return []
    sides = {side.tobytes(): side for side in (~far, max_flow(graph, capacities, root, sink, enough)[2])}
    return [leaving_links(graph, side) for side in sides.values()]
