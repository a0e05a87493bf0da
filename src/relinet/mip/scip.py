"""Branch-and-cut on SCIP, through one constraint handler that serves every formulation."""

import math
from collections.abc import Callable
from functools import wraps
from typing import Any

import numpy as np
import pyscipopt as scip
from pyscipopt import SCIP_PARAMSETTING, SCIP_RESULT
from pyscipopt.scip import Term

from relinet.arrays import Floats
from relinet.mip.formulation import Formulation, Node, Tuning, outside_tree
from relinet.mip.model import Model, Row
from relinet.mip.objective import Objective, in_stages
from relinet.mip.scip_arrays import Columns, make_removable
from relinet.search import Outcome, Search

_VIOLATED = 2e-6
"""A row must be missed by more than this share of its side, or the LP may return the same point."""

_PARAMETERS: dict[str, bool | int | float | str] = {
    # Symmetry, components and restarts all reason from the rows that SCIP sees, which are not all there are.
    "misc/usesymmetry": 0,
    "constraints/components/maxprerounds": 0,
    "constraints/components/propfreq": -1,
    "presolving/maxrestarts": 0,
    "estimation/restarts/restartpolicy": "n",
    "misc/catchctrlc": False,
    "timing/statistictiming": False,
    # SCIP would round the cutoff to the costs' common divisor, with a tolerance in that divisor's units.
    "misc/scaleobj": False,
    # The separator decides when a node has had enough rounds.
    "separating/maxstallroundsroot": -1,
    "separating/maxstallrounds": -1,
    "separating/maxaddrounds": -1,
}

Answer = dict[str, Any]


def solve_on_scip(formulation: Formulation, search: Search) -> Outcome:
    """Run one branch-and-cut tree, and another only if a new incumbent calls for a finer scale."""
    return in_stages(formulation.model, search, lambda objective: _solve_stage(formulation, objective, search))


def _solve_stage(formulation: Formulation, objective: Objective, search: Search) -> Outcome:
    solver = scip.Model()
    solver.hideOutput()
    try:
        variables = _load(solver, objective.model)
        handler = _Handler(formulation, objective, search, variables)
        # After integrality (priority 0) and the linear rows, so the separator sees only points that meet those.
        late = -5_000_000
        solver.includeConshdlr(
            handler,
            "relinet",
            "separated rows",
            enfopriority=late,
            chckpriority=late,
            sepafreq=1,
            eagerfreq=-1,
        )
        # Without a constraint of its own the handler is not asked to lock, and presolving removes optima.
        solver.addPyCons(solver.createCons(handler, "separated", propagate=False))
        _tune(solver, formulation.tuning, variables)
        solver.setParam("randomization/randomseedshift", search.seed)
        return _optimise(solver, handler, search)
    finally:
        solver.free()


def _optimise(solver: Any, handler: "_Handler", search: Search) -> Outcome:
    handler.update_cutoff()
    while True:
        handler.update_time_limit()
        solver.optimize()
        if handler.error is not None:
            raise handler.error
        status = solver.getStatus()
        if status != "timelimit" or search.expired:
            break
    handler.report()
    if status == "memlimit":
        raise MemoryError("SCIP ran out of memory")
    if status not in ("optimal", "infeasible", "timelimit", "userinterrupt", "nodelimit", "gaplimit"):
        raise RuntimeError(f"SCIP ended with the status {status!r}")
    return Outcome.COMPLETE if status in ("optimal", "infeasible") else Outcome.STOPPED


def _finite(side: float) -> float | None:
    return side if math.isfinite(side) else None


def _load(solver: Any, model: Model) -> list[Any]:
    columns = zip(model.costs.tolist(), model.lower.tolist(), model.upper.tolist(), model.integer, strict=True)
    variables = []
    for cost, lower, upper, integer in columns:
        kind = "C" if not integer else "B" if lower >= 0 and upper <= 1 else "I"
        variables.append(solver.addVar(vtype=kind, lb=_finite(lower), ub=_finite(upper), obj=cost))
    terms = [Term(variable) for variable in variables]
    for block in model.blocks:
        entries = [terms[column] for column in block.columns.tolist()]
        values, starts = block.coefficients.tolist(), block.starts.tolist()
        for first, end, lower, upper in zip(starts, starts[1:], block.lower, block.upper, strict=False):
            total = scip.Expr(dict(zip(entries[first:end], values[first:end], strict=True)))
            solver.addCons(scip.ExprCons(total, lhs=_finite(lower), rhs=_finite(upper)))
    return variables


def _tune(solver: Any, tuning: Tuning, variables: list[Any]) -> None:
    if not tuning.presolve:
        solver.setPresolve(SCIP_PARAMSETTING.OFF)
    if not tuning.solver_cuts:
        solver.setSeparating(SCIP_PARAMSETTING.OFF)
    if not tuning.solver_heuristics:
        solver.setHeuristics(SCIP_PARAMSETTING.OFF)
    solver.setParams({**_PARAMETERS, "constraints/relinet/sepafreq": 1, **tuning.parameters})
    if tuning.removable_columns:
        make_removable(variables)
    if tuning.priorities is not None:
        for variable, priority in zip(variables, tuning.priorities.tolist(), strict=True):
            solver.chgVarBranchPriority(variable, priority)


def _guarded(fallback: int) -> Callable[[Callable[..., int]], Callable[..., Answer]]:
    """Keep an exception from crossing into SCIP, which would go on: stop the solve and raise it afterwards.

    Stop it too once the search has expired, which SCIP's own clock cannot tell if the user asked for it,
    or once the objective is outdated.
    """

    def decorate(callback: Callable[..., int]) -> Callable[..., Answer]:
        @wraps(callback)
        def guarded(handler: "_Handler", *arguments: Any) -> Answer:
            if handler.error is None:
                try:
                    answer = {"result": callback(handler, *arguments)}
                    handler.update_time_limit()
                    ends = handler.search.expired or handler.objective.outdated
                    if ends and handler.model.getStage() == scip.SCIP_STAGE.SOLVING:
                        handler.model.interruptSolve()
                    return answer
                except BaseException as error:
                    handler.error = error
                    handler.model.interruptSolve()
            return {"result": fallback}

        return guarded

    return decorate


class _Handler(scip.Conshdlr):  # type: ignore[misc]
    """Passes SCIP's points to a formulation's callbacks, and their rows back."""

    def __init__(self, formulation: Formulation, objective: Objective, search: Search, variables: list[Any]) -> None:
        self.formulation = formulation
        self.search = search
        self.originals = variables
        self.variables: list[Any] = []
        self.columns: Columns
        self.objective = objective
        self.error: BaseException | None = None
        self.cutoff = self.offered = math.inf
        self.earlier_nodes = search.nodes
        self.current = -1
        self.round = 0

    def conslock(self, constraint: Any, locktype: int, positive: int, negative: int) -> None:
        # Any variable may turn up in a row with either sign.
        original = constraint is None or constraint.isOriginal()
        for variable in self.originals:
            locked = variable if original else self.model.getTransformedVar(variable)
            self.model.addVarLocksType(locked, locktype, positive + negative, positive + negative)

    def consinitsol(self, _constraints: Any) -> None:
        self.variables = [self.model.getTransformedVar(variable) for variable in self.originals]
        self.columns = Columns(self.model, self.variables)

    @_guarded(SCIP_RESULT.INFEASIBLE)
    def conscheck(self, _constraints: Any, solution: Any, *_flags: bool) -> Any:
        point = self._point(solution)
        model = self.objective.model
        settles = self.objective.settles(model.value(point), model.rounded(point))
        return SCIP_RESULT.FEASIBLE if settles and self._accepts(point) else SCIP_RESULT.INFEASIBLE

    @_guarded(SCIP_RESULT.CUTOFF)
    def consenfops(self, *_arguments: Any) -> Any:
        point = self._point(None)
        return SCIP_RESULT.FEASIBLE if self._accepts(point) and not self._no_goods(point) else SCIP_RESULT.INFEASIBLE

    @_guarded(SCIP_RESULT.CUTOFF)
    def consenfolp(self, *_arguments: Any) -> Any:
        point = self.columns.lp_point()
        rows = self._separate(self.formulation.model.rounded(point), integral=True) or self._no_goods(point)
        if not rows:
            return SCIP_RESULT.FEASIBLE
        # Where the rows are violated by less than the LP can see, branching settles the point.
        return self._add(rows, point) or SCIP_RESULT.INFEASIBLE

    @_guarded(SCIP_RESULT.DIDNOTRUN)
    def conssepalp(self, *_arguments: Any) -> Any:
        point, model = self.columns.lp_point(), self.formulation.model
        if self.search.expired or model.is_integral(point):
            return SCIP_RESULT.DIDNOTRUN
        rows = self._separate(point, integral=False)
        return self._add([] if self.search.expired else rows, point) or SCIP_RESULT.DIDNOTFIND

    def update_cutoff(self) -> None:
        """Prune by the search's best design, wherever it came from."""
        if (cutoff := self.objective.cutoff) < self.cutoff:
            self.cutoff = cutoff
            self.model.setObjlimit(cutoff)

    def update_time_limit(self) -> None:
        """SCIP's clock also runs while a kernel compiles. A limit that came early would cut a node's rounds short."""
        self.model.setRealParam("limits/time", min(self.model.getSolvingTime() + self.search.remaining, 1e20))

    def report(self) -> None:
        """Tell the search SCIP's best design, bound and node count."""
        model = self.formulation.model
        if self.model.getNSols():
            best = self.model.getBestSol()
            if (value := self.model.getSolObjVal(best)) < self.offered:
                self.formulation.offer(model.rounded(self._point(best)), self.search)
                self.offered = value
        self.search.nodes = self.earlier_nodes + self.model.getNTotalNodes()
        bound = self.model.getDualbound()
        if not self.model.isInfinity(abs(bound)):
            self.search.prove(self.objective.bound(bound))

    def _point(self, solution: Any) -> Floats:
        return np.array([self.model.getSolVal(solution, variable) for variable in self.originals])

    def _no_goods(self, point: Floats) -> list[Row]:
        """Offer a feasible point's design and cut it off, unless the point settles its node."""
        design = self.formulation.model.rounded(point)
        if self.objective.settles(self.objective.model.value(point), design):
            return []
        self.formulation.offer(design, self.search)
        return [self.objective.no_good(design)]

    def _accepts(self, point: Floats) -> bool:
        model = self.formulation.model
        if not model.is_integral(point):
            return False
        point = model.rounded(point)
        return self.formulation.accepts(point, outside_tree(model, point), self.search)

    def _separate(self, point: Floats, *, integral: bool) -> list[Row]:
        current = self.model.getCurrentNode().getNumber()
        depth = self.model.getDepth()
        self.round = self.round + 1 if current == self.current else 0
        self.current = current
        if depth and self.search.root_seconds is None:
            self.search.prove(self.objective.bound(self.model.getDualboundRoot()))
            self.search.leave_root()
        self.report()
        value = self.formulation.model.value(point)
        # An LP that lacks columns bounds nothing until they are priced, and then SCIP's own bound says as much.
        if not depth and not integral and self.model.allColsInLP():
            self.search.prove(self.objective.bound(self.objective.model.value(point)))
        number = self.model.getNNodes()
        node = Node(integral, depth, number, self.round, value, self._reduced_costs)
        if self.formulation.heuristic is not None:
            self.formulation.heuristic(point, node)
        rows = self.formulation.rows_at(point, node, self.search)
        self.update_cutoff()
        return rows

    def _reduced_costs(self) -> Floats:
        costs = [self.model.getVarRedcost(variable) if variable.isInLP() else 0.0 for variable in self.variables]
        return self.objective.rates(np.array(costs))

    def _add(self, rows: list[Row], point: Floats) -> Any:
        """Add the rows that the point violates. Returns SCIP's word for the effect, or None if there is none."""
        effect = None
        for row in rows:
            side = row.lower if math.isfinite(row.lower) else row.upper
            if row.violation(point) <= _VIOLATED * max(1.0, abs(side)):
                continue
            if not len(row.columns):
                return SCIP_RESULT.CUTOFF
            self.search.cuts[row.family] += 1
            if self.columns.add_row(row):
                return SCIP_RESULT.CUTOFF
            effect = SCIP_RESULT.SEPARATED
        return effect
