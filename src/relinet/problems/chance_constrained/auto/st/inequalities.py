"""The separation of ``auto``: double cuts and attachment inequalities.

A double cut is to a probabilistic cut what two disjoint paths are to one. It starts from an infeasible design and
asks for either one link that would make it feasible, or two that would not.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import Graph, build_graph
from relinet.mip.dense.part import Rows
from relinet.problems.chance_constrained.kernels.st.attachment import attachment_inequalities
from relinet.problems.chance_constrained.kernels.st.pair import Pair
from relinet.problems.chance_constrained.kernels.st.probabilistic_cuts import double_cut
from relinet.tolerances import INTEGRALITY

_CREEP = 1e-4
"""The capacity of a link that the LP would take next, which keeps it out of a minimum cut if it can."""
_MIN_VIOLATION = 0.04
"""As a share of the flow that an inequality asks for."""
_TRIES = 10
_MAX_DOUBLE_CUTS = 5
_NOISE = 0.6
_FIRST = 1e3
"""A rank, and a capacity, far above any LP value."""


class Separator:
    """Finds inequalities that hold for all minimal feasible designs that contain the ``built`` links.

    At an integral point that is not feasible it always finds one.
    """

    def __init__(self, pair: Pair, built: Mask, rng: np.random.Generator) -> None:
        self.pair = pair
        self.built = built
        self.rng = rng
        self.targets = _attachment_targets(pair)

    def __call__(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        """The reduced costs are shares of a design's cost. They keep what the LP would take next out of the cuts."""
        point = np.where(point > INTEGRALITY, point, 0.0)
        capacities = point + _CREEP * (usable & (reduced_costs < 0.003))
        attachments = [
            attachment_inequalities(graph, point, capacities, end, _MIN_VIOLATION) for graph, end in self.targets
        ]
        support = np.flatnonzero((point > 0) | self.built)
        unused = np.flatnonzero(usable & (point == 0) & ~self.built)
        unused = unused[np.argsort(reduced_costs[unused], kind="stable")]
        doubles = [
            double_cut(self.pair, np.concatenate([support[order], unused]), given, point)
            for order, given in self._promising_orders(support, point[support])
        ]
        coefficients = np.vstack([*attachments, *doubles], dtype=np.int8)
        sides = np.repeat([0.0, 2.0], [len(coefficients) - len(doubles), len(doubles)])
        return Rows(coefficients, sides, ["double" if side else "attachment" for side in sides])

    def _promising_orders(self, support: Ints, point: Floats) -> list[tuple[Ints, int]]:
        """Try several orders on the point's support alone, which is cheap, and keep those of the deepest cuts.

        Each comes with the size of its design, whose links it lists first.
        """
        pair = self.pair.restrict(support)
        built = self.built[support]
        given, found = int(built.sum()), {}
        for attempt in range(_TRIES):
            order = self._order(pair, point, built, attempt)
            row = double_cut(pair, order, given, point)
            if (value := row @ point) < 2 * (1 - _MIN_VIOLATION):
                found[value, row.tobytes()] = order, row[order] > 0
        deepest = (found[key] for key in sorted(found)[:_MAX_DOUBLE_CUTS])
        return [(np.concatenate([order[~cut], order[cut]]), int((~cut).sum())) for order, cut in deepest]

    def _order(self, pair: Pair, point: Floats, built: Mask, attempt: int) -> Ints:
        """The built links, then the others by falling value. Every other attempt puts a minimum cut last."""
        ranks = point * np.exp(_NOISE * self.rng.standard_normal(len(point))) if attempt > 1 else point.copy()
        ranks[built] = _FIRST
        if attempt % 2 == 0:
            # A cut through a built link is of use too, as that link may fail.
            capacities = np.where(built, self.rng.random(len(point)), ranks) if attempt % 4 else ranks
            side = max_flow(pair.graph, capacities, pair.source, pair.sink, _FIRST)[2]
            cut = leaving_links(pair.graph, side)
            ranks[cut[~built[cut]]] -= _FIRST
        return np.lexsort((-ranks, ~built))


def _attachment_targets(pair: Pair) -> list[tuple[Graph, int]]:
    """Arcs lead on to the sink and back to the source. Edges lead both ways to the two, merged into one."""
    graph = pair.graph
    if graph.directed:
        return [(graph, pair.sink), (graph.reverse(), pair.source)]
    tails, heads = (np.where(ends == pair.sink, pair.source, ends) for ends in (graph.tails, graph.heads))
    return [(build_graph(graph.size, tails, heads, directed=False), pair.source)]
