"""Our method: branch-and-cut on rounded length-bounded cuts, one independent part after another."""

from contextlib import suppress
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.dense.part import formulate
from relinet.mip.dense.tree import Tree
from relinet.mip.formulation import Solver
from relinet.problems.hop_resilient.auto.heuristic import Designer
from relinet.problems.hop_resilient.auto.part_search import add_up, part_searches
from relinet.problems.hop_resilient.auto.reduction import Component, split
from relinet.problems.hop_resilient.auto.separation import HopPart
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.preprocessing import start
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Outcome, Search


def auto(
    instance: HopResilient,
    search: Search,
    *,
    solver: Annotated[Solver | None, Field(description="scip or highs; by default our own tree")] = None,
) -> Outcome:
    """Branch-and-cut on rounded length-bounded cuts, with no enumeration and no MIP in separation."""

    def solve(candidates: Candidates, requirements: list[Requirement]) -> Outcome:
        parts = split(candidates, requirements, search)
        search.details["parts"] = len(parts)
        return _solve_parts(parts, search, solver)

    return start(instance, search, solve)


def _solve_parts(parts: list[Component], whole: Search, solver: Solver | None) -> Outcome:
    """Give every part a design, and then an equal share of the time that is left until all are closed."""
    searches = part_searches(parts, whole)
    waiting = [(part, search, Designer(part, search)) for part, search in zip(parts, searches, strict=True)]
    for part, _, designer in waiting:
        designer.construct(np.zeros(len(part.candidates.links)))
    while waiting and not whole.expired:
        for at, (part, search, designer) in enumerate(waiting):
            search.take_turn(1 / (len(waiting) - at))
            with suppress(OutOfTime):
                if _solve_part(part, search, designer, solver) is Outcome.COMPLETE:
                    search.prove(search.objective)
            search.leave_root()
            add_up(searches, whole)
            whole.message = search.message or whole.message
        # A solver that gave up has said why, and would give up again.
        waiting = [
            (part, search, designer) for part, search, designer in waiting if not (search.closed or search.message)
        ]
    return Outcome.COMPLETE if all(search.closed for search in searches) else Outcome.STOPPED


def _solve_part(part: Component, search: Search, designer: Designer, solver: Solver | None) -> Outcome:
    links, part_of = part.candidates.links, partial(HopPart, part, designer, search)
    if solver is None:
        return Tree(search.network.costs, part_of, search).solve(links)
    return branch_and_cut(formulate(part_of(links, np.zeros(len(links), np.bool_)), links, search), search, solver)
