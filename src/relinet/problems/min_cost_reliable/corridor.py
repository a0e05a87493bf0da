"""Two terminals: lower bounds from cheapest flows, which confine good designs to a corridor."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.graph import build_graph
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.problems.min_cost_reliable.candidates import Candidates


class FlowBound(NamedTuple):
    """No design costs less than ``bound``, and none that needs a link less than that link's ``through``."""

    bound: float
    through: Floats
    carrying: Mask


class Flows:
    """A design that meets the rounded rows of a level carries that many units, with coefficients as capacities."""

    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        system = candidates.system
        self.source, self.sink = system.terminals.tolist()
        self.origins = np.concatenate([system.tails, system.heads])
        self.ends = np.concatenate([system.heads, system.tails])
        self.residual = build_graph(system.size, self.origins, self.ends, directed=True)

    def bound(self, capacities: Floats, units: int) -> FlowBound | None:
        """Bound designs by the dual of the cheapest flow; None if there is no such flow."""
        if (cheapest := self._cheapest_flow(capacities, units)) is None:
            return None
        (flow, potentials), graph = cheapest, self.candidates.graph
        rises = potentials[graph.heads] - potentials[graph.tails]
        reduced = self.candidates.costs - capacities * (np.maximum(rises, 0) if graph.directed else np.abs(rises))
        bound = float(units * (potentials[self.sink] - potentials[self.source]) + reduced[reduced < 0].sum())
        # A link that is needed lies on a path between the terminals, whose reduced costs come on top.
        reduced = np.maximum(reduced, 0)
        before = shortest_paths(graph, reduced, self.source, -1)[0]
        after = shortest_paths(graph.reverse(), reduced, self.sink, -1)[0]
        around = before[graph.tails] + after[graph.heads]
        if not graph.directed:
            around = np.minimum(around, before[graph.heads] + after[graph.tails])
        return FlowBound(bound, bound + reduced + around, flow != 0)

    def _cheapest_flow(self, capacities: Floats, units: int) -> tuple[Floats, Floats] | None:
        """The flow and the node potentials, by successive shortest paths, with a link's cost spread over its units."""
        count, directed = len(capacities), self.candidates.system.directed
        prices = np.tile(self.candidates.costs / capacities, 2)
        most = np.concatenate([capacities, np.zeros(count) if directed else capacities])
        flow, potentials = np.zeros(2 * count), np.zeros(self.residual.size)
        while units:
            room = np.where(flow < 0, 0, most) - flow
            lengths = np.where(flow < 0, -prices, prices) + potentials[self.origins] - potentials[self.ends]
            lengths = np.where(room > 0, np.maximum(lengths, 0), np.inf)
            distances, entered_by = shortest_paths(self.residual, lengths, self.source, self.sink)
            if np.isinf(distances[self.sink]):
                return None
            path = trace_path(self.residual, entered_by, self.sink)
            amount = min(int(room[path].min()), units)
            flow[path] += amount
            flow[(path + count) % (2 * count)] -= amount
            potentials += np.minimum(distances, distances[self.sink])
            units -= amount
        return flow[:count], potentials
