"""The paper's model M2 (Sect. 4): length-bounded cuts, separated for one failure set after another."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from relinet.arrays import Floats
from relinet.mip.formulation import Solver
from relinet.mip.model import Row
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.failure_sets import list_failure_sets
from relinet.problems.hop_resilient.kernels.distances import end_distances
from relinet.problems.hop_resilient.paper.arcs import Arcs, arcs_of
from relinet.problems.hop_resilient.paper.cut_heuristics import EXACT_HOPS, with_epsilon
from relinet.problems.hop_resilient.paper.cut_model import LIGHT
from relinet.problems.hop_resilient.paper.cut_search import Cuts, cut_search
from relinet.problems.hop_resilient.preprocessing import start
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Outcome, Search

_MAX_ROWS = 50
"""For one requirement in one round. There may be millions of failure sets."""


def lbcut(instance: HopResilient, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Model M2: branch-and-cut on length-bounded cuts, for every failure set."""

    def solve(candidates: Candidates, requirements: list[Requirement]) -> Outcome:
        finders = [Cuts(arcs_of(candidates, requirement), search, resilient=False) for requirement in requirements]

        def separate(point: Floats) -> list[Row]:
            rows = [row for cuts in finders for row in islice(_rows(cuts, point, search, exact=False), _MAX_ROWS)]
            hard = (cuts for cuts in finders if cuts.arcs.requirement.hops > EXACT_HOPS)
            return rows or list(islice((row for cuts in hard for row in _rows(cuts, point, search, exact=True)), 1))

        return cut_search(candidates, requirements, separate, search, fractional=True, solver=solver)

    return start(instance, search, solve)


def _rows(cuts: Cuts, point: Floats, search: Search, *, exact: bool) -> Iterator[Row]:
    """Separate (12) or (13), by the MIP or by minimum cuts. A link of value zero need not fail to be cut."""
    arcs, values = cuts.arcs, point[cuts.arcs.columns]
    for failed in list_failure_sets(np.where(values > 0, arcs.weights, np.inf), arcs.budget):
        if search.expired:
            raise OutOfTime
        left = values.copy() if exact else with_epsilon(values)
        left[failed] = 0.0
        if _has_whole_path(arcs, left):
            continue
        if (cut := cuts.exact(left) if exact else cuts.minimum.solve(left)) is not None:
            yield from cuts.violated(np.setdiff1d(cut, failed), values, "exact_model" if exact else "minimum_cut")


def _has_whole_path(arcs: Arcs, values: Floats) -> bool:
    """Whether the links of value 1 hold a short path, so that no cut is violated."""
    source, sink, hops = arcs.requirement.route
    behind, _ = end_distances(arcs.graph, (values >= LIGHT)[arcs.owners].astype(np.float64), source, sink, hops)
    return bool(behind[sink] <= hops)
