"""The rows of `auto`: minimum cuts, their flow covers, the roundings of both, and rows against dead ends."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.capacity.flow_covers import flow_cover_row, improve_side, node_capacities
from relinet.kernels.capacity.rounding import best_rounding
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import Graph, build_graph
from relinet.mip.formulation import Node
from relinet.mip.model import Row
from relinet.problems.survivable_flow.core import Core
from relinet.problems.survivable_flow.cuts import share_row

_ROUNDS_BELOW_ROOT = 2
_STALL_ROUNDS, _STALL_GAIN = 10, 1e-3
_SCENARIOS_A_ROUND = 4
_ROWS_A_ROUND = 6
_NEARLY_TIGHT = 1.15
"""A row with more slack than this seldom has a violated rounding."""
_LEAST_VIOLATION = 2e-3
_LEAST_DEPTH = 0.02
_LEAST_DEAD_END = 0.02
_USED = 1e-6


class Knapsack(NamedTuple):
    """The valid row ``weights @ y[links] >= 1``."""

    links: Ints
    weights: Floats
    family: str


class Separator:
    """Finds few and deep rows, since they are dense and the LP takes most of the time."""

    def __init__(self, core: Core) -> None:
        self.core = core
        graph, nodes = core.graph, np.arange(core.graph.size)
        self.terminal_cuts = leaving_links(graph, nodes == core.source), leaving_links(graph, nodes != core.sink)
        self._root_bounds: list[float] = []

    def __call__(self, point: Floats, node: Node) -> list[Row]:
        values = np.clip(point[: len(self.core.usable)], 0, 1)
        if node.integral:
            if (cut := self.core.first_short_cut(design := values > 0.5)) is None:
                return []
            return [self.core.residual_row(cut, design), *self._deepest_rows(values)]
        if self._has_had_enough(node):
            return []
        return [*self._dead_end_rows(values), *self._deepest_rows(values)]

    def _has_had_enough(self, node: Node) -> bool:
        if node.depth:
            return node.round >= _ROUNDS_BELOW_ROOT
        bounds = self._root_bounds
        bounds.append(node.bound)
        return len(bounds) > _STALL_ROUNDS and bounds[-1] - bounds[-_STALL_ROUNDS] <= _STALL_GAIN * bounds[-1]

    def _deepest_rows(self, point: Floats) -> list[Row]:
        # Equal rows come from several scenarios and from both ends, and their depth tells them apart.
        by_depth: dict[float, Knapsack] = {}
        for knapsack in (*self._terminal_knapsacks(point), *self._cut_knapsacks(point)):
            links, weights, _ = knapsack
            values = point[links]
            if (violation := 1 - weights @ values) > _LEAST_VIOLATION:
                by_depth.setdefault(_depth(violation, weights, values), knapsack)
            rounded, depth = best_rounding(weights, values)
            if depth > _LEAST_DEPTH:
                by_depth.setdefault(_depth(1 - rounded @ values, rounded, values), Knapsack(links, rounded, "rounded"))
        return [share_row(*by_depth[depth]) for depth in sorted(by_depth, reverse=True)[:_ROWS_A_ROUND]]

    def _terminal_knapsacks(self, point: Floats) -> Iterator[Knapsack]:
        """The cuts round the source and the sink, which are short and round well."""
        for links in self.terminal_cuts:
            shares = self.core.working[:, links]
            for scenario in np.flatnonzero(shares @ point[links] < _NEARLY_TIGHT):
                yield Knapsack(links, shares[scenario], "capacity")

    def _cut_knapsacks(self, point: Floats) -> Iterator[Knapsack]:
        """The minimum cuts of the thinnest scenarios, as seen from either terminal, and their flow covers."""
        core, order = self.core, np.argsort(-point, kind="stable")
        values, used = point[order], int(np.count_nonzero(point > _USED))
        whole, support = core.graph.restrict(order), core.graph.restrict(order[:used])
        views = (
            (whole, support, core.source, core.sink),
            (whole.reverse(), support.reverse(), core.sink, core.source),
        )
        for scenario, sides in self._thin_sides(support, core.working.take(order[:used], axis=1), values[:used]):
            shares = core.working[scenario, order]
            for (graph, used_graph, start, end), side in zip(views, sides, strict=True):
                side[start], side[end] = True, False
                links = leaving_links(graph, side)
                yield Knapsack(order[links], shares[links], "capacity")
                improve_side(used_graph, shares[:used], values[:used], start, end, side)
                coefficients, constant = flow_cover_row(graph, shares, values, start, side)
                if constant < 1 - _LEAST_VIOLATION:
                    links = np.flatnonzero(coefficients)
                    yield Knapsack(order[links], np.minimum(coefficients[links] / (1 - constant), 1), "flow-cover")

    def _thin_sides(self, support: Graph, shares: Floats, point: Floats) -> Iterator[tuple[int, tuple[Mask, Mask]]]:
        """The source's and the sink's side of a minimum cut when nodes have capacities too, by scenario.

        Node ``v`` is split into an arc from ``v`` to ``v + n``. One that is cut belongs to both sides.
        """
        size, nodes = support.size, np.arange(support.size)
        tails = np.concatenate([_origins(support) + size, nodes])
        split = build_graph(2 * size, tails, np.concatenate([support.neighbour, nodes + size]), True)
        source, sink, thin = self.core.source + size, self.core.sink, []
        for scenario, row in enumerate(shares):
            capacities = np.concatenate([(row * point)[support.link], node_capacities(support, row, point)])
            value, _, side = max_flow(split, capacities, source, sink, _NEARLY_TIGHT)
            if value < _NEARLY_TIGHT:
                thin.append((value, scenario, side, capacities))
        for _, scenario, side, capacities in sorted(thin)[:_SCENARIOS_A_ROUND]:
            yield scenario, (side[:size], max_flow(split.reverse(), capacities, sink, source, np.inf)[2][size:])

    def _dead_end_rows(self, point: Floats) -> Iterator[Row]:
        """In a design with no spare link, a link that enters a node other than a terminal has a sequel.

        The same holds backwards. These rows cut off feasible designs, but not every optimal one.
        """
        core = self.core
        for graph in (core.graph, core.graph.reverse()) if core.graph.directed else (core.graph,):
            origins, values = _origins(graph), point[graph.link]
            leaving = np.bincount(origins, values, graph.size)
            leaving[[core.source, core.sink]] = np.inf
            onward = leaving[graph.neighbour] - (0 if graph.directed else values)
            for slot in np.flatnonzero(values > onward + _LEAST_DEAD_END):
                steps = slice(graph.start[graph.neighbour[slot]], graph.start[graph.neighbour[slot] + 1])
                sequels = graph.link[steps][graph.neighbour[steps] != origins[slot]]
                columns, signs = np.append(sequels, graph.link[slot]), np.append(np.ones(len(sequels)), -1)
                yield Row(columns, signs, lower=0, family="dead-end")


def _origins(graph: Graph) -> Ints:
    return np.repeat(np.arange(graph.size), np.diff(graph.start))


def _depth(violation: float, weights: Floats, values: Floats) -> float:
    """The distance of the point from the row, among the links that the point uses."""
    return round(float(violation) / (float(weights**2 @ (values > _USED)) + 1e-9) ** 0.5, 9)
