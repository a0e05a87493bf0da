"""The paper's model M2 (Sect. 4): length-bounded cuts, separated for one failure set after another."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from relinet.arrays import Floats
from relinet.mip.formulation import Solver
from relinet.mip.model import Row
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.failure_sets import list_failure_sets
from relinet.problems.hop_resilient.paper.arcs import arcs_of
from relinet.problems.hop_resilient.paper.cut_search import RootOnly, cut_search, fractional_for
from relinet.problems.hop_resilient.paper.requirement_cuts import Cuts, Separator
from relinet.problems.hop_resilient.preprocessing import start
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Outcome, Search

_MAX_ROWS = 30
"""For one requirement in one round. There may be millions of failure sets."""


def lbcut(
    instance: HopResilient,
    search: Search,
    *,
    separator: Separator = "mip",
    root_only: RootOnly = None,
    solver: Solver = "scip",
) -> Outcome:
    """Model M2: branch-and-cut on length-bounded cuts, for every failure set."""

    def solve(candidates: Candidates, requirements: list[Requirement]) -> Outcome:
        finders = [Cuts(arcs_of(candidates, each), search, separator, resilient=False) for each in requirements]

        def separate(point: Floats) -> list[Row]:
            return [row for cuts in finders for row in islice(_rows(cuts, point, search), _MAX_ROWS)]

        fractional = fractional_for(separator, root_only)
        return cut_search(candidates, requirements, separate, search, fractional=fractional, solver=solver)

    return start(instance, search, solve)


def _rows(cuts: Cuts, point: Floats, search: Search) -> Iterator[Row]:
    """Separate (12) or (13). A link of value zero need not fail to be cut.

    The links of each cut that is found count as built from then on, so that other failure sets do not give it again.
    """
    arcs, values = cuts.arcs, point[cuts.arcs.columns]
    raised = values.copy()
    for failed in list_failure_sets(np.where(values > 0, arcs.weights, np.inf), arcs.budget):
        if search.expired:
            raise OutOfTime
        left = raised.copy()
        left[failed] = 0.0
        found = [np.setdiff1d(cut, failed, assume_unique=True) for cut in cuts.lightest(left)]
        yield from cuts.violated(found, values, "exact_model")
        for cut in found:
            raised[cut] = 1.0
