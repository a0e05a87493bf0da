"""Finding violated inequalities of the bridge formulation."""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.rooted_cuts import violated_cuts
from relinet.mip.formulation import Node
from relinet.mip.model import Row
from relinet.problems.chance_constrained.auto.spanning.bridge_model import BridgeModel
from relinet.problems.chance_constrained.cover import cover_of
from relinet.problems.chance_constrained.kernels.spanning.bridge_cuts import open_cycles, outage_cuts, outage_partitions
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search

_LP_NOISE = 1e-9
"""Smaller values are zero, so that the flows and partitions pass their links by."""
_ROOT_MARGIN, _TREE_MARGIN = 0.02, 0.05
"""By how much an inequality must be violated."""
_TREE_ROUNDS = 3
_MAX_ROWS, _MAX_CANDIDATES = 30, 200
"""How many inequalities a round takes from outages, and from how many violated partitions it chooses them."""
_OUTAGES_AT_ONCE = 2048


class BridgeSeparator:
    """Separates every family exactly, but for a margin and a limit on the inequalities of one round."""

    def __init__(self, reduced: ReducedInstance, bridges: BridgeModel, search: Search) -> None:
        self.reduced = reduced
        self.bridges = bridges
        self.search = search
        self.rng = np.random.default_rng(search.seed)

    def feasible(self, point: Floats) -> bool:
        return self.reduced.feasible(point[self.bridges.built] > 0.5)

    def __call__(self, point: Floats, node: Node) -> list[Row]:
        if (node.integral and self.feasible(point)) or (
            not node.integral and node.depth and node.round >= _TREE_ROUNDS
        ):
            return []
        point = np.where(np.abs(point) < _LP_NOISE, 0.0, point)
        margin = _TREE_MARGIN if node.depth else _ROOT_MARGIN
        rows = [*self._bridge_rows(point, margin), *self._outage_rows(point, margin)]
        if node.integral:
            # This inequality rejects the design even if the others are violated by less than the margin.
            rows.append(cover_of(self.reduced, point[self.bridges.built] > 0.5))
        return rows

    def _bridge_rows(self, point: Floats, margin: float) -> Iterator[Row]:
        """The inequalities that make b tell the bridges, and charge the scenarios for them."""
        bridges, graph = self.bridges, self.reduced.graph
        halves = bridges.bridge_capacities(point)
        yield from map(
            bridges.bridge_row, violated_cuts(bridges.inward, halves, self.reduced.terminals, 1 - margin / 2)
        )
        if not graph.directed:
            on_cycles = np.maximum(point[bridges.built] - point[bridges.bridge], 0.0)
            yield from map(bridges.cycle_row, *open_cycles(graph, on_cycles, margin))
        bridge, lost = point[bridges.implications].T
        yield from map(bridges.implication_row, bridges.implications[bridge > lost + margin])

    def _outage_rows(self, point: Floats, margin: float) -> list[Row]:
        """A round may end before it has seen all outages, so each takes them in another order."""
        graph = self.reduced.graph
        order = self.rng.permutation(len(self.bridges.outages.indicator))
        separate = self._cuts if graph.directed or len(self.reduced.terminals) < graph.size else self._partitions
        for first in range(0, len(order), _OUTAGES_AT_ONCE):
            if not self.search.expired and (rows := separate(point, order[first : first + _OUTAGES_AT_ONCE], margin)):
                return rows
        return []

    def _cuts(self, point: Floats, order: Ints, margin: float) -> list[Row]:
        bridges, terminals = self.bridges, self.reduced.terminals
        capacities = bridges.outage_capacities(point)
        found = outage_cuts(bridges.inward, capacities, terminals, bridges.outages, point, order, margin, _MAX_ROWS)
        return list(map(bridges.outage_row, *found))

    def _partitions(self, point: Floats, order: Ints, margin: float) -> list[Row]:
        bridges = self.bridges
        terms, sides, depths = outage_partitions(bridges.graph, bridges.outages, point, order, margin, _MAX_CANDIDATES)
        deepest = np.argsort(-depths, kind="stable")[:_MAX_ROWS]
        return list(map(bridges.partition_row, terms[deepest], sides[deepest]))
