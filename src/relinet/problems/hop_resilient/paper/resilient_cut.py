"""The paper's model M3 (Sect. 5), whose cuts leave out a failure set, separated by its Algorithm 1."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

from pydantic import Field

from relinet.arrays import Floats
from relinet.mip.formulation import Solver
from relinet.mip.model import Row
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.paper.arcs import arcs_of
from relinet.problems.hop_resilient.paper.cut_heuristics import EXACT_HOPS, with_epsilon, without_failures
from relinet.problems.hop_resilient.paper.cut_search import RootOnly, cut_search, fractional_for
from relinet.problems.hop_resilient.paper.requirement_cuts import Cuts, Separator
from relinet.problems.hop_resilient.preprocessing import start
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Outcome, Search


class Switches(NamedTuple):
    """A row of Table 5."""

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
Epsilon = Annotated[
    bool, Field(description="give links of value zero the weight ε in the capped separation problem, as printed")
]


def resilient_cut(
    instance: HopResilient,
    search: Search,
    *,
    setting: Setting = 12,
    separator: Separator = "mip",
    epsilon: Epsilon = False,
    root_only: RootOnly = None,
    solver: Solver = "scip",
) -> Outcome:
    """Model M3: branch-and-cut on resilient length-bounded cuts."""
    switches = SETTINGS[setting - 1]
    fractional = fractional_for(separator, root_only) if switches.fractional else "nowhere"
    search.details.update({name: int(on) for name, on in switches._asdict().items()}, setting=setting)

    def solve(candidates: Candidates, requirements: list[Requirement]) -> Outcome:
        finders = [
            Cuts(arcs_of(candidates, requirement), search, separator, resilient=True) for requirement in requirements
        ]

        def separate(point: Floats) -> list[Row]:
            rows = [row for cuts in finders for row in _heuristic_rows(cuts, point, switches, epsilon, search)]
            return rows or _exact_rows(finders, point)

        return cut_search(candidates, requirements, separate, search, fractional=fractional, solver=solver)

    return start(instance, search, solve)


def _is_easy(requirement: Requirement) -> bool:
    """Whether a minimum cut separates the requirement exactly."""
    return requirement.hops <= EXACT_HOPS and not requirement.backup


def _heuristic_rows(cuts: Cuts, point: Floats, switches: Switches, epsilon: bool, search: Search) -> Iterator[Row]:
    """Lines 5-12 of Algorithm 1."""
    if search.expired:
        raise OutOfTime
    arcs, values = cuts.arcs, point[cuts.arcs.columns]
    if cuts.satisfied(values):
        return
    padded = with_epsilon(values)
    short = arcs.requirement.hops <= EXACT_HOPS
    if short or switches.minimum_cut:
        cut = cuts.minimum.solve(padded)
        if switches.knapsack and arcs.requirement.backup:
            cut = without_failures(cut, padded, arcs.weights, arcs.budget)
        yield from cuts.violated([cut], values, "lbcut3" if short else "minimum_cut")
    if switches.heuristic_model and not _is_easy(arcs.requirement):
        yield from cuts.violated(cuts.lightest(padded if epsilon else values, capped=True), values, "heuristic_model")


def _exact_rows(finders: list[Cuts], point: Floats) -> list[Row]:
    """Lines 14-18 of Algorithm 1, up to the first requirement that is violated."""
    for cuts in finders:
        if not _is_easy(cuts.arcs.requirement):
            values = point[cuts.arcs.columns]
            if rows := list(cuts.violated(cuts.lightest(values), values, "exact_model")):
                return rows
    return []
