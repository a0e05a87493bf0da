"""The paper's model M3 (Sect. 5), whose cuts leave out a failure set, separated by its Algorithm 1."""

from collections.abc import Iterator
from itertools import islice
from typing import Annotated, NamedTuple

from pydantic import Field

from relinet.arrays import Floats
from relinet.mip.formulation import Solver
from relinet.mip.model import Row
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.paper.arcs import arcs_of
from relinet.problems.hop_resilient.paper.cut_heuristics import EXACT_HOPS, with_epsilon, without_failures
from relinet.problems.hop_resilient.paper.cut_search import Cuts, cut_search
from relinet.problems.hop_resilient.preprocessing import start
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Outcome, Search

_HEURISTIC_SECONDS = 0.1


class Switches(NamedTuple):
    """An inequality of Table 5."""

    fractional: bool
    heuristic_model: bool
    minimum_cut: bool
    knapsack: bool


SETTINGS = [
    Switches(fractional, heuristic_model, minimum_cut, knapsack)
    for fractional in (False, True)
    for heuristic_model in (False, True)
    for minimum_cut, knapsack in ((False, False), (True, False), (True, True))
]
Setting = Annotated[int, Field(ge=1, le=len(SETTINGS), description="a row of the paper's Table 5")]


def resilient_cut(instance: HopResilient, search: Search, *, setting: Setting = 12, solver: Solver = "scip") -> Outcome:
    """Model M3: branch-and-cut on resilient length-bounded cuts."""
    switches = SETTINGS[setting - 1]
    search.details.update({name: int(on) for name, on in switches._asdict().items()}, setting=setting)

    def solve(candidates: Candidates, requirements: list[Requirement]) -> Outcome:
        finders = [Cuts(arcs_of(candidates, requirement), search, resilient=True) for requirement in requirements]

        def separate(point: Floats) -> list[Row]:
            rows = [row for cuts in finders for row in _heuristic_rows(cuts, point, switches, search)]
            return rows or list(islice((row for cuts in finders for row in _exact_rows(cuts, point)), 1))

        return cut_search(candidates, requirements, separate, search, fractional=switches.fractional, solver=solver)

    return start(instance, search, solve)


def _is_easy(requirement: Requirement) -> bool:
    """Whether a minimum cut separates the requirement exactly."""
    return requirement.hops <= EXACT_HOPS and not requirement.backup


def _heuristic_rows(cuts: Cuts, point: Floats, switches: Switches, search: Search) -> Iterator[Row]:
    """Lines 5-12 of Algorithm 1."""
    if search.expired:
        raise OutOfTime
    arcs, values = cuts.arcs, point[cuts.arcs.columns]
    padded = with_epsilon(values)
    short = arcs.requirement.hops <= EXACT_HOPS
    if short or switches.minimum_cut:
        cut = cuts.minimum.solve(padded)
        if switches.knapsack and arcs.requirement.backup:
            cut = without_failures(cut, padded, arcs.weights, arcs.budget)
        yield from cuts.violated(cut, values, "lbcut3" if short else "minimum_cut")
    if switches.heuristic_model and not _is_easy(arcs.requirement):
        found = cuts.model.solve(padded, min(_HEURISTIC_SECONDS, search.remaining))
        yield from cuts.violated(found, values, "heuristic_model")


def _exact_rows(cuts: Cuts, point: Floats) -> Iterator[Row]:
    """Lines 14-18 of Algorithm 1."""
    if not _is_easy(cuts.arcs.requirement):
        values = point[cuts.arcs.columns]
        yield from cuts.violated(cuts.exact(values), values, "exact_model")
