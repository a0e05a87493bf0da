"""The separation of ``auto``: probabilistic cuts, double cuts and attachment rows."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.flow import max_flow
from relinet.kernels.graph import Graph, build_graph
from relinet.kernels.simplex import Coefficients
from relinet.kernels.st.attachment import attachment_rows
from relinet.kernels.st.pair import Pair
from relinet.kernels.st.probabilistic_cuts import double_cut, minimal_cut

FAMILIES = ("attachment", "probabilistic", "double")
"""The name of a row's family, by its side."""

VIOL = 0.05
AVIOL = 0.05
TRIES = 8
KEEP = 3
NOISE = 0.5
SEEDED = 0.5
CREEP = 0.0
LEVELS = (1, 2)


class Rows(NamedTuple):
    """``coefficients @ x >= sides``."""

    coefficients: Coefficients
    sides: Floats


class _Candidate(NamedTuple):
    violation: float
    side: int
    order: Ints
    coefficients: Ints


class Separator:
    """Finds rows that all minimal feasible designs meet, among those that contain the ``built`` links."""

    def __init__(self, pair: Pair, built: Mask, rng: np.random.Generator) -> None:
        self.pair = pair
        self.built = built
        self.rng = rng
        self.targets = _attachment_targets(pair)

    def __call__(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        point = np.where(point > 1e-6, point, 0.0)
        capacities = point + 1e-4 * (usable & (reduced_costs < CREEP))
        blocks = [attachment_rows(graph, point, capacities, terminal, AVIOL) for graph, terminal in self.targets]
        sides = [0] * sum(map(len, blocks))
        support = np.flatnonzero((point > 0) | self.built)
        unused = np.flatnonzero(usable & (point == 0) & ~self.built)
        # The links that the LP would take next go first, so that they are likeliest to stay out of the row.
        unused = unused[np.argsort(reduced_costs[unused], kind="stable")]
        for _, side, order, coefficients in self._candidates(support, point[support])[:KEEP]:
            inside = coefficients[order] == 0
            links = np.concatenate([support[order[inside]], support[order[~inside]], unused])
            row = _cut(self.pair, side, links, np.count_nonzero(inside), point)
            if row @ point < side * (1 - VIOL):
                blocks.append(row.astype(np.int8)[np.newaxis])
                sides.append(side)
        return Rows(np.concatenate(blocks), np.array(sides, dtype=np.float64))

    def _candidates(self, support: Ints, point: Floats) -> list[_Candidate]:
        """Grow designs within the point's support in several orders. Returns the violated rows, deepest first."""
        pair, built = self.pair.restrict(support), self.built[support]
        graph, given = pair.graph, np.count_nonzero(built)
        keys = point * np.exp(NOISE * self.rng.standard_normal((TRIES, len(point))))
        keys[:2] = point
        found = {}
        for at, key in enumerate(keys):
            key[built] = 1e3
            if at % 2 == 0:
                capacities = key if at % 4 == 0 else np.where(built, self.rng.random(len(key)), key)
                flow, _, near = max_flow(graph, capacities, pair.source, pair.sink, 1e2)
                at_tail, at_head = near[graph.tails], near[graph.heads]
                key -= 1e2 * (at_tail > at_head if graph.directed else at_tail != at_head)
            order = np.argsort(-key, kind="stable")
            for side in LEVELS:
                row = _cut(pair, side, order, given, point)
                if len(row) == len(point) and (violation := 1 - row @ point / side) > VIOL:
                    found[side, row.tobytes()] = _Candidate(violation, side, order, row)
        return sorted(found.values(), key=lambda candidate: -candidate.violation)


def _cut(pair: Pair, side: int, order: Ints, given: int, point: Floats) -> Ints:
    return minimal_cut(pair, order, given) if side == 1 else double_cut(pair, order, given, point)


def _attachment_targets(pair: Pair) -> list[tuple[Graph, int]]:
    graph = pair.graph
    if graph.directed:
        return [(graph, pair.sink), (graph.reverse(), pair.source)]
    tails, heads = (np.where(ends == pair.sink, pair.source, ends) for ends in (graph.tails, graph.heads))
    return [(build_graph(graph.size, tails, heads, directed=False), pair.source)]
