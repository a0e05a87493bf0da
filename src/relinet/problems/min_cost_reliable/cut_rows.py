"""The model, and the rows that single cuts give.

Besides a column for each link there is one for each link that may be a *bridge*, whose failure alone separates
the terminals. Bridges fail independently, so together they must fit in the risk.
"""

import math
from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import Graph, build_graph
from relinet.mip.model import Model, Row, cover_row
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.problems.min_cost_reliable.rounding import rounded_coefficients

_VIOLATED = 0.02


class CutRows:
    """Builds ``model`` and separates its cut rows by maximum flows."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates, self.model = candidates, Model()
        self.model.add_columns(candidates.costs)
        self.levels = rounded_coefficients(candidates)
        system = candidates.system
        self.bridges = np.flatnonzero(self.levels[2] == 2)
        self.bridge_column = np.full(len(candidates), -1)
        self.bridge_column[self.bridges] = self._add_bridges()
        self.arcs: Ints | None = None
        if len(self.bridges) and not system.directed and len(system.terminals) > 2:
            self.arcs = self._add_arcs()
            ends = np.concatenate([system.tails, system.heads]), np.concatenate([system.heads, system.tails])
            self.digraph = build_graph(system.size, *ends, directed=True)
        self.model.add_rows(self._row(cut, level) for cut in self._stars() for level in self.levels)

    def separate(self, point: Floats) -> Iterator[Row]:
        """Yield violated rows of the first level that has some."""
        built = point[: len(self.candidates)].clip(0)
        as_bridge = np.where(self.bridge_column < 0, 0, point[self.bridge_column].clip(0))
        if self.arcs is not None:
            for cut in self._thin_cuts(self.digraph, point[self.arcs].clip(0), 1):
                yield cover_row(self.arcs[cut], family="directed")
        for level, coefficients in self.levels.items():
            capacities = np.minimum(coefficients, level - 1) * built + as_bridge
            for cut in self._thin_cuts(self.candidates.graph, capacities, level):
                yield self._row(cut, level)

    def _row(self, cut: Ints, level: int) -> Row:
        """The rounded row, in which a link meets the level alone only as a bridge."""
        bridges = self.bridge_column[cut][self.bridge_column[cut] >= 0]
        coefficients = np.concatenate([np.minimum(self.levels[level][cut], level - 1), np.ones(len(bridges))])
        return Row(np.concatenate([cut, bridges]), coefficients, lower=level, family="rounded")

    def _thin_cuts(self, graph: Graph, capacities: Floats, least: float) -> list[Ints]:
        """For each terminal with too little flow, the minimum cuts next to it and next to the root."""
        root, backwards, enough = self.candidates.root, graph.reverse(), least - _VIOLATED
        sides = {}
        for terminal in self.candidates.system.terminals[1:].tolist():
            value, _, far = max_flow(backwards, capacities, terminal, root, enough)
            if value < enough:
                for side in (~far, max_flow(graph, capacities, root, terminal, enough)[2]):
                    sides[side.tobytes()] = side
        return [leaving_links(graph, side) for side in sides.values()]

    def _stars(self) -> Iterator[Ints]:
        """The links out of the root, and those into each other terminal."""
        graph, root = self.candidates.graph, self.candidates.root
        yield graph.link[graph.start[root] : graph.start[root + 1]]
        for terminal in self.candidates.system.terminals[1:].tolist():
            yield graph.in_link[graph.in_start[terminal] : graph.in_start[terminal + 1]]

    def _add_bridges(self) -> Ints:
        count, failures = len(self.bridges), self.candidates.system.failures[self.bridges]
        columns = self.model.add_columns(np.zeros(count))
        self._at_most_built(self.bridges, [columns])
        # The slack keeps the solver's tolerances from cutting off a design that meets the risk exactly.
        shares = np.log1p(-failures) / math.log1p(-self.candidates.allowance)
        self.model.add_rows([Row(columns[shares > 1e-6], shares[shares > 1e-6], upper=1 + 1e-5)])
        return columns

    def _add_arcs(self) -> Ints:
        """Point the links away from the root. Where trees are feasible, undirected cuts lose half the bound."""
        columns = self.model.add_columns(np.zeros(2 * len(self.candidates)), integer=False)
        self._at_most_built(np.arange(len(self.candidates)), np.split(columns, 2))
        return columns

    def _at_most_built(self, links: Ints, uses: list[Ints]) -> None:
        rows, signs = np.tile(np.arange(len(links)), len(uses) + 1), np.repeat([-1] + [1] * len(uses), len(links))
        self.model.add_entries(len(links), rows, np.concatenate([links, *uses]), signs, lower=-np.inf, upper=0)
