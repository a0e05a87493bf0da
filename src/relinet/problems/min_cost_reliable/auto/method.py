"""Branch-and-cut on cut sets, with exact evaluation of integer designs."""

from functools import partial

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.mip.model import Row
from relinet.problems.min_cost_reliable.auto.cases import solve_by_cases
from relinet.problems.min_cost_reliable.auto.cutsets import CutsetInequalities
from relinet.problems.min_cost_reliable.auto.failure_events import event_inequalities
from relinet.problems.min_cost_reliable.auto.isolation import IsolationInequalities
from relinet.problems.min_cost_reliable.auto.repair import exchange, repair
from relinet.problems.min_cost_reliable.auto.tight_cutsets import no_design_has_tight_cutset, without_tight_cutsets
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.min_cost_reliable.preprocessing import run_on_candidates
from relinet.search import Outcome, Search

_ROUNDS_BELOW_ROOT = 3
_ROUNDS_A_REPAIR, _NODES_A_REPAIR = 3, 10
_LEFT_OUT = 0.9


def auto(instance: MinCostReliable, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Branch-and-cut on rounded cuts and on the events in which a design fails."""
    return run_on_candidates(instance, search, partial(_solve, solver=solver))


def _solve(candidates: Candidates, solver: Solver) -> Outcome:
    if len(candidates.system.terminals) == 2:
        return solve_by_cases(candidates, partial(_branch_and_cut, solver=solver))
    if candidates.is_infeasible(patient=False):
        return Outcome.COMPLETE
    repair(candidates, candidates.costs == 0, candidates.costs)
    if candidates.is_infeasible():
        return Outcome.COMPLETE
    exchange(candidates)
    return _branch_and_cut(
        without_tight_cutsets(candidates) if no_design_has_tight_cutset(candidates) else candidates, solver
    )


def _branch_and_cut(candidates: Candidates, solver: Solver) -> Outcome:
    if candidates.fails_cut_bound():
        return Outcome.COMPLETE
    callbacks = _Callbacks(candidates)
    tuning = Tuning(solver_cuts=callbacks.isolation is not None)
    formulation = Formulation(
        callbacks.cuts.model, callbacks.separate, callbacks.feasible, callbacks.heuristic, candidates.links, tuning
    )
    return branch_and_cut(formulation, candidates.search, solver)


class _Callbacks:
    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self.cuts = CutsetInequalities(candidates)
        many_terminals = len(candidates.system.terminals) > 2
        self.isolation = IsolationInequalities(candidates, self.cuts.model) if many_terminals else None

    def feasible(self, point: Floats) -> bool:
        return self.candidates.feasible(point[: len(self.candidates)] > 0.5)

    def separate(self, point: Floats, node: Node) -> list[Row]:
        if node.integral and self.feasible(point):
            return []
        if not node.integral and node.depth and node.round >= _ROUNDS_BELOW_ROOT:
            return []
        rows = list(self.cuts.separate(point))
        if self.isolation is not None and not rows:
            rows += self.isolation.separate(point)
        if node.integral or not rows:
            built = point[: len(self.candidates)]
            rows += event_inequalities(self.candidates, _nearly_all(built), built, integral=node.integral)
        return rows

    def heuristic(self, point: Floats, node: Node) -> None:
        due_at_root = not node.depth and (node.round + 1) % _ROUNDS_A_REPAIR == 0
        if due_at_root or (node.round == 0 and node.number % _NODES_A_REPAIR == 0):
            built = point[: len(self.candidates)].clip(0, 1)
            repair(self.candidates, built > 0.5, self.candidates.costs * (1.01 - built))


def _nearly_all(built: Floats) -> Mask:
    """The smallest design that leaves out less than one link's worth of a point, which so violates its inequalities."""
    order = np.argsort(built)
    design = np.ones(len(built), dtype=np.bool_)
    design[order[built[order].cumsum() < _LEFT_OUT]] = False
    return design
