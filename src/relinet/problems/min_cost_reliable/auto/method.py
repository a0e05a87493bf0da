"""Our method. Two terminals with independent links have a search of their own, and all else is a plan."""

from functools import partial

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Row
from relinet.mip.rounding import nearly_all
from relinet.problems.min_cost_reliable.auto.cases import solve_by_cases
from relinet.problems.min_cost_reliable.auto.cutsets import CutsetInequalities
from relinet.problems.min_cost_reliable.auto.failure_events import event_inequalities
from relinet.problems.min_cost_reliable.auto.repair import repair
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.min_cost_reliable.preprocessing import run_on_candidates
from relinet.problems.planning.cheapest import cheapest_design
from relinet.problems.planning.obstacle import obstacle
from relinet.problems.planning.plan import plan_of
from relinet.search import Outcome, Search

_ROUNDS_BELOW_ROOT = 3
_ROUNDS_A_REPAIR, _NODES_A_REPAIR = 3, 10
_LEFT_OUT = 0.9


def auto(instance: MinCostReliable, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Branch-and-cut on the cutsets and the events in which a design fails."""
    if instance.is_plain and len(instance.terminals) == 2:
        return run_on_candidates(
            instance, search, partial(solve_by_cases, solve=partial(_branch_and_cut, solver=solver))
        )
    search.prove(0.0)
    if (plan := plan_of(instance.network, instance.failure_model, instance.requirements)) is None:
        search.offer(instance.network.is_existing)
        return Outcome.COMPLETE
    outcome = cheapest_design(plan, search, solver)
    return (
        search.infeasible(obstacle(plan, search)) if outcome is Outcome.COMPLETE and search.design is None else outcome
    )


def _branch_and_cut(candidates: Candidates, solver: Solver) -> Outcome:
    if candidates.fails_cut_bound():
        return Outcome.COMPLETE
    callbacks = _Callbacks(candidates)
    formulation = Formulation(
        callbacks.cuts.model, callbacks.separate, callbacks.feasible, callbacks.heuristic, candidates.links
    )
    return branch_and_cut(formulation, candidates.search, solver)


class _Callbacks:
    def __init__(self, candidates: Candidates) -> None:
        self.candidates = candidates
        self.cuts = CutsetInequalities(candidates)

    def feasible(self, point: Floats) -> bool:
        return self.candidates.feasible(point[: len(self.candidates)] > 0.5)

    def separate(self, point: Floats, node: Node) -> list[Row]:
        if node.integral and self.feasible(point):
            return []
        if not node.integral and node.depth and node.round >= _ROUNDS_BELOW_ROOT:
            return []
        rows = list(self.cuts.separate(point))
        if node.integral or not rows:
            built = point[: len(self.candidates)]
            rows += event_inequalities(self.candidates, nearly_all(built, _LEFT_OUT), built, integral=node.integral)
        return rows

    def heuristic(self, point: Floats, node: Node) -> None:
        due_at_root = not node.depth and (node.round + 1) % _ROUNDS_A_REPAIR == 0
        if due_at_root or (node.round == 0 and node.number % _NODES_A_REPAIR == 0):
            built = point[: len(self.candidates)].clip(0, 1)
            repair(self.candidates, built > 0.5, self.candidates.costs * (1.01 - built))
