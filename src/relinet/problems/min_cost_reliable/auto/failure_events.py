"""Valid inequalities from designs that pass every single cutset and are still too unreliable.

Factoring lists disjoint events in which such a design fails. Any other design fails in an event too, unless it builds
a further link that leaves the nodes reached in it. So the events that a feasible design's further links leave must
weigh at least the excess over the risk: a knapsack inequality, in which each link has the weight of those it leaves.
"""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.exact.factoring import Factoring
from relinet.evaluation.system import TooLarge
from relinet.failures.scenarios import pack
from relinet.kernels.reach import reach_sets
from relinet.mip.model import Row, cover_row
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.problems.min_cost_reliable.kernels.lifting import alive_in_events, saturate, weigh_exits

_ROUNDING = 1e-12
_MIN_COEFFICIENT = 1e-3


def event_inequalities(candidates: Candidates, design: Mask, point: Floats, *, integral: bool) -> Iterator[Row]:
    """Yield cuts that ask for links beyond a design. At an integral point there is one unless it is feasible."""
    try:
        feasible, events = candidates.examine(design, patient=integral)
    except TooLarge:
        if integral:
            raise
        return
    if feasible:
        return
    # Links that the point uses should stay out of the cuts, and after them the cheap ones, which it would turn to.
    others = np.flatnonzero(~design)
    others = others[np.lexsort((candidates.costs[others], -point[others]))]
    if events.weights.sum() > candidates.allowance * (1 + 2 * _ROUNDING):
        yield from _from_events(candidates, design, events, others)
    elif integral:
        yield cover_row(np.flatnonzero(~_saturate_exactly(candidates, design, others)), family="cover")


def _from_events(candidates: Candidates, design: Mask, events: Factoring, others: Ints) -> Iterator[Row]:
    graph, weights, most = candidates.graph, events.weights, candidates.allowance * (1 + _ROUNDING)
    alive = alive_in_events(len(design), events.starts, events.failed)
    reached = reach_sets(graph, alive, design, candidates.root, pack(weights >= 0))
    shares = weigh_exits(graph, reached, weights)[others] / (weights.sum() - most)
    if np.any((shares > 0) & (shares < 1)):
        yield Row(others[shares > 0], shares[shares > 0].clip(_MIN_COEFFICIENT, 1), lower=1, family="knapsack")
    built = design.copy()
    saturate(graph, alive, built, reached, candidates.system.terminals, weights, others, most)
    yield cover_row(np.flatnonzero(~built), family="cover")


def _saturate_exactly(candidates: Candidates, design: Mask, links: Ints) -> Mask:
    """Add what can be added of ``links`` while the design stays infeasible, trying many at once."""
    if not len(links) or candidates.search.expired:
        return design
    larger = design.copy()
    larger[links] = True
    if not candidates.feasible(larger):
        return larger
    if len(links) > 1:
        for half in np.array_split(links, 2):
            design = _saturate_exactly(candidates, design, half)
    return design
