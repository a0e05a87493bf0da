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
from relinet.kernels.graph import Graph
from relinet.mip.model import Model, Row, cover_row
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
        system = candidates.system
        self.bridges = np.flatnonzero(candidates.may_bridge)
        self.bridge_column = np.full(len(candidates), -1)
        self.bridge_column[self.bridges] = self._add_bridges()
        self.arcs: Ints | None = None
        if not system.directed and len(system.terminals) > 2 and _many_bridges(candidates):
            self.arcs = self._add_arcs()
        self.model.add_rows(self._row(cut, level) for cut in self._stars() for level in self.levels)

    def separate(self, point: Floats) -> Iterator[Row]:
        """Yield the inequalities that a point violates."""
        built = point[: len(self.candidates)].clip(0)
        terminals = self.candidates.system.terminals
        as_bridge = np.where(self.bridge_column < 0, 0, point[self.bridge_column].clip(0))
        if self.arcs is not None:
            for cut in _violated_cuts(self.candidates.bidirected, terminals, point[self.arcs].clip(0), 1):
                yield cover_row(self.arcs[cut], family="directed")
        for level, values in self.levels.items():
            capacities = values * built + as_bridge
            for cut in _violated_cuts(self.candidates.graph, terminals, capacities, level):
                yield self._row(cut, level)

    def _row(self, cut: Ints, level: int) -> Row:
        """The rounded inequality, in which a link meets the level alone only as a bridge.

        A link whose coefficient was capped at level - 1 has company, which counts at least 1, or is a bridge.
        """
        bridges = self.bridge_column[cut][self.bridge_column[cut] >= 0]
        values = np.append(self.levels[level][cut], np.ones(len(bridges)))
        return Row(np.append(cut, bridges), values, lower=level, family="rounded")

    def _stars(self) -> Iterator[Ints]:
        """The links out of the root, and those into each other terminal."""
        graph, root = self.candidates.graph, self.candidates.root
        yield graph.link[graph.start[root] : graph.start[root + 1]]
        for terminal in self.candidates.system.terminals[1:].tolist():
            yield graph.entering(terminal)

    def _add_bridges(self) -> Ints:
        count = len(self.bridges)
        failures = self.candidates.cut_failures[self.bridges]
        columns = self.model.add_columns(np.zeros(count))
        self._at_most_built(self.bridges, [columns])
        shares = np.log1p(-failures) / math.log1p(-self.candidates.cut_allowance)
        self.model.add_rows([Row(columns[shares > _NEGLIGIBLE], shares[shares > _NEGLIGIBLE], upper=WHOLE_RISK)])
        return columns

    def _add_arcs(self) -> Ints:
        """Point the links away from the root. Where trees are feasible, undirected cuts lose half the bound."""
        columns = self.model.add_columns(np.zeros(2 * len(self.candidates)), integer=False)
        self._at_most_built(np.arange(len(self.candidates)), np.split(columns, 2))
        return columns

    def _at_most_built(self, links: Ints, uses: list[Ints]) -> None:
        rows = np.tile(np.arange(len(links)), len(uses) + 1)
        signs = np.repeat([-1] + [1] * len(uses), len(links))
        self.model.add_entries(len(links), rows, np.concatenate([links, *uses]), signs, lower=-np.inf, upper=0)


def _violated_cuts(graph: Graph, terminals: Ints, capacities: Floats, least: float) -> list[Ints]:
    """For each terminal with clearly less flow than ``least``, the minimum cuts next to it and next to the root."""
    root, *others = terminals.tolist()
    backwards = graph.reverse()
    enough = least - _VIOLATED
    sides = {}
    for terminal in others:
        value, _, far = max_flow(backwards, capacities, terminal, root, enough)
        if value < enough:
            for side in (~far, max_flow(graph, capacities, root, terminal, enough)[2]):
                sides[side.tobytes()] = side
    return [leaving_links(graph, side) for side in sides.values()]


def _many_bridges(candidates: Candidates) -> bool:
    """Whether the risk would let a third of the best design's links be bridges."""
    search = candidates.search
    return search.design is not None and search.network.failures[search.design].sum() < 3 * candidates.allowance
