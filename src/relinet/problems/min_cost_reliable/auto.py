"""Branch-and-cut on cut sets, with exact evaluation of integer designs."""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.mip.model import Row
from relinet.problems.min_cost_reliable.candidates import Candidates, hopeless, run_on_candidates
from relinet.problems.min_cost_reliable.corridor import Flows
from relinet.problems.min_cost_reliable.cut_rows import CutRows
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.min_cost_reliable.event_rows import event_rows
from relinet.problems.min_cost_reliable.repair import repair
from relinet.problems.min_cost_reliable.rounding import rounded_coefficients
from relinet.search import Outcome, Search
import os, json
X = json.loads(os.environ.get("RELX", "{}"))

def auto(instance: MinCostReliable, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Branch-and-cut on rounded cuts and failure events."""
    return run_on_candidates(instance, search, lambda candidates: _solve(candidates, solver))


def _solve(candidates: Candidates, solver: Solver) -> Outcome:
    search = candidates.search
    if len(candidates.system.terminals) == 2:
        if (corridor := _corridor(candidates)) is None:
            return Outcome.COMPLETE
        candidates = corridor
    if hopeless(candidates):
        return Outcome.COMPLETE
    if search.design is None:
        repair(candidates, candidates.costs == 0, candidates.costs)
    search.details["candidate_links"] = len(candidates)
    search.details["first"] = search.objective, search.bound
    return branch_and_cut(_formulate(candidates), search, solver)


def _corridor(candidates: Candidates) -> Candidates | None:
    """Keep the links that a design better than the flows' repairs may need; None if there is no such design."""
    search = candidates.search
    for level in rounded_coefficients(candidates):
        flow = Flows(candidates).bound(rounded_coefficients(candidates, [level])[level], level)
        if flow is None:
            return None
        search.prove(flow.bound)
        repair(candidates, flow.carrying, candidates.costs)
        if search.closed:
            return None
        candidates = candidates.narrowed(flow.through < search.objective * (1 - 1e-12))
    return candidates


def _formulate(candidates: Candidates) -> Formulation:
    cuts, count = CutRows(candidates), len(candidates)

    def separate(point: Floats, node: Node) -> Iterator[Row]:
        built = point[:count]
        if node.integral and candidates.feasible(built > 0.5):
            return
        if not node.integral and node.depth and node.round >= X.get("rounds", 3):
            return
        rows = list(cuts.separate(point))
        yield from rows
        if not rows or X.get("always"):
            order = np.argsort(built)
            design = np.ones(count, dtype=np.bool_)
            design[order[built[order].cumsum() < 0.9]] = False
            yield from event_rows(candidates, design, built, integral=node.integral)

    def heuristic(point: Floats, node: Node) -> None:
        if (node.depth == 0 and node.round % X.get("hr", 3) == 2) or (node.round == 0 and node.number % X.get("hn", 10) == 0):
            built = point[:count].clip(0, 1)
            repair(candidates, built > 0.5, candidates.costs * (1.01 - built))

    return Formulation(
        cuts.model, separate, lambda point: candidates.feasible(point[:count] > 0.5), heuristic, candidates.links,
        Tuning(parameters=X.get("p", {}), solver_cuts=X.get("cuts", False)),
    )
