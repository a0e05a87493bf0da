"""Two terminals: the designs with no tight cutset, and those with each promising one, best bound first."""

import heapq
import math
from collections.abc import Callable
from dataclasses import replace

from relinet.problems.capped_search import CappedSearch
from relinet.problems.min_cost_reliable.auto.corridor import Corridor, along_flows, along_paths, look_for_designs
from relinet.problems.min_cost_reliable.auto.tight_cutsets import (
    promising_tight_cutsets,
    with_tight_cutset,
    without_tight_cutsets,
)
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.search import Outcome

Solve = Callable[[Candidates], Outcome]


def solve_by_cases(candidates: Candidates, solve: Solve) -> Outcome:
    """Narrow each case to its corridor, and ``solve`` those that may still hold a better design."""
    search = candidates.search
    whole = along_paths(candidates)
    search.prove(min(whole.bound, search.objective))
    if not whole.promising or candidates.is_infeasible():
        return Outcome.COMPLETE
    whole = whole.narrowed()
    usual = along_flows(whole._replace(candidates=without_tight_cutsets(whole.candidates)))
    look_for_designs(usual)
    if (cutsets := promising_tight_cutsets(whole.candidates)) is None:
        usual, cutsets = along_flows(whole), []
    # A tight cutset waits under its quick bound, and gets its corridor only if its turn comes.
    corridors = {-1: usual}
    queue = sorted([(usual.bound, -1), *((bound, at) for at, (bound, _) in enumerate(cutsets))])
    while queue and candidates.promising(queue[0][0]):
        bound, at = heapq.heappop(queue)
        search.prove(bound)
        if search.expired:
            return Outcome.STOPPED
        if at not in corridors:
            corridor = along_flows(whole._replace(candidates=with_tight_cutset(whole.candidates, cutsets[at][1])))
            if corridor.promising:
                corridors[at] = corridor.narrowed()
                heapq.heappush(queue, (max(bound, corridor.bound), at))
        elif _solve_case(corridors.pop(at), queue[0][0] if queue else math.inf, solve) is Outcome.STOPPED:
            return Outcome.STOPPED
    return Outcome.COMPLETE


def _solve_case(corridor: Corridor, other_cases: float, solve: Solve) -> Outcome:
    search = CappedSearch(corridor.candidates.search, lambda: other_cases)
    search.prove(corridor.bound)
    try:
        return solve(replace(corridor.narrowed().candidates, search=search))
    finally:
        search.pass_on()
