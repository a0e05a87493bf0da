"""Two terminals: lower bounds from cheapest flows.

A design that meets the rounded inequalities of a level L carries L units, with the coefficients as capacities, by the
max-flow min-cut theorem. For any node potentials π, that flow gains L (π_t - π_s), and on each link at most its
capacity times the rise of π. So the design costs at least L (π_t - π_s) plus its links' costs less those products,
the reduced costs. The potentials of a cheapest flow give the best such bound.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.problems.min_cost_reliable.auto.rounding import coefficients
from relinet.problems.min_cost_reliable.candidates import Candidates

_CANCELLATION = 1e-13
"""Differences of potentials can be off by this share of the largest."""


class FlowBound(NamedTuple):
    """No design that needs a link costs less than the link's ``through``. The flow uses the links ``carrying``."""

    through: Floats
    carrying: Mask


def flow_bound(candidates: Candidates, level: int) -> FlowBound | None:
    """Bound designs by the dual of the cheapest flow; None if there is no such flow."""
    capacities = coefficients(candidates, level) + candidates.may_bridge
    costs = np.where(candidates.forced, 0, candidates.costs)
    if (cheapest := _cheapest_flow(candidates, costs / capacities, capacities, level)) is None:
        return None
    (flow, potentials), graph = cheapest, candidates.graph
    source, sink = candidates.system.terminals
    rises = potentials[graph.heads] - potentials[graph.tails]
    reduced = costs - capacities * (np.maximum(rises, 0) if graph.directed else np.abs(rises))
    bound = level * (potentials[sink] - potentials[source]) + reduced[reduced < 0].sum()
    bound += candidates.costs[candidates.forced].sum() - _CANCELLATION * level * potentials[sink]
    # A link that is needed lies on a path between the terminals, whose reduced costs come on top.
    reduced = np.maximum(reduced, 0)
    return FlowBound(bound + reduced + candidates.approaches(reduced), candidates.forced | (flow != 0))


def _cheapest_flow(
    candidates: Candidates, unit_costs: Floats, capacities: Floats, units: int
) -> tuple[Floats, Floats] | None:
    """The flow and the node potentials, by successive shortest paths."""
    count = len(candidates)
    residual = candidates.bidirected
    source, sink = candidates.system.terminals.tolist()
    prices = np.tile(unit_costs, 2)
    most = np.concatenate([capacities, np.zeros(count) if candidates.system.directed else capacities])
    flow, potentials = np.zeros(2 * count), np.zeros(residual.size)
    while units:
        room = np.where(flow < 0, 0, most) - flow
        lengths = np.where(flow < 0, -prices, prices) + potentials[residual.tails] - potentials[residual.heads]
        lengths = np.where(room > 0, np.maximum(lengths, 0), np.inf)
        distances, entered_by = shortest_paths(residual, lengths, source, sink)
        if np.isinf(distances[sink]):
            return None
        path = trace_path(residual, entered_by, sink)
        amount = min(int(room[path].min()), units)
        flow[path] += amount
        flow[(path + count) % (2 * count)] -= amount
        potentials += np.minimum(distances, distances[sink])
        units -= amount
    return flow[:count], potentials
