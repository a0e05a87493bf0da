"""Branch-and-cut's second opinion: HiGHS takes no rows during its search, so solve, separate and solve again."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.formulation import Formulation, Node, outside_tree
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row
from relinet.mip.objective import Objective, in_stages
from relinet.search import Outcome, Search

_VIOLATED = 1e-5
_MAX_LP_ROUNDS = 500


def resolve_on_highs(
    formulation: Formulation, search: Search, *, tighten_root: bool = True, patience: int | None = None
) -> Outcome:
    """Alternate between the MIP and the separator, and count the MIPs in the detail ``iterations``.

    With ``tighten_root`` the separator first works on the LP relaxation; a classical Benders loop does not.
    With a ``patience``, a MIP is stopped after that many nodes unless its best point is feasible, and every point that
    it found on the way is separated. Only the last MIP has to be solved to the end.
    """
    tighten_root = tighten_root and formulation.separate is not None
    return in_stages(
        formulation.model, search, lambda stage: _solve_stage(formulation, stage, search, tighten_root, patience)
    )


def _solve_stage(
    formulation: Formulation, objective: Objective, search: Search, tighten_root: bool, patience: int | None
) -> Outcome:
    options = {"random_seed": search.seed, **formulation.tuning.highs}
    program = Program(objective.model, relax=tighten_root, scale=False, **options)
    if tighten_root:
        _tighten_root(formulation, objective, program, search)
        program.make_integer(np.flatnonzero(formulation.model.integer))
    iteration = 0
    while not search.closed:
        if search.expired or objective.outdated:
            return Outcome.STOPPED
        search.details["iterations"] = iteration = iteration + 1
        if (outcome := _iterate(formulation, objective, program, search, iteration, patience)) is not None:
            return outcome
    return Outcome.COMPLETE


def _tighten_root(formulation: Formulation, objective: Objective, program: Program, search: Search) -> None:
    model = formulation.model
    for round_ in range(_MAX_LP_ROUNDS):
        solution = program.solve(search.remaining)
        if solution.status != "optimal" or solution.point is None:
            return
        search.prove(bound := objective.bound(solution.bound))
        integral = model.is_integral(solution.point)
        point = model.rounded(solution.point) if integral else solution.point
        node = Node(integral, 0, 1, round_, bound, lambda: objective.rates(program.reduced_costs()))
        if formulation.heuristic is not None:
            formulation.heuristic(point, node)
        if search.closed or not _add(program, formulation.rows_at(point, node, search), point, search):
            return


def _iterate(
    formulation: Formulation,
    objective: Objective,
    program: Program,
    search: Search,
    iteration: int,
    patience: int | None,
) -> Outcome | None:
    """Solve the MIP once and add the rows that its optimum violates. Returns None if there were some."""
    model, earlier_nodes = formulation.model, search.nodes
    rejected: list[Floats] = []
    best_is_rejected = False

    def on_point(point: Floats) -> None:
        nonlocal best_is_rejected
        point = model.rounded(point)
        best_is_rejected = not formulation.accepts(point, outside_tree(model, point), search)
        if not best_is_rejected:
            formulation.offer(point, search)
        elif patience is not None:
            rejected.append(point)

    def on_progress(bound: float, nodes: int) -> bool:
        if nodes:
            search.leave_root()
        search.nodes = earlier_nodes + nodes
        if np.isfinite(bound):
            search.prove(objective.bound(bound))
        impatient = patience is not None and best_is_rejected and nodes >= patience
        return impatient or search.expired or search.closed or objective.outdated

    solution = program.solve(search.remaining, on_point=on_point, on_progress=on_progress)
    search.nodes = earlier_nodes + solution.nodes
    if solution.status == "infeasible":
        return Outcome.COMPLETE
    search.prove(objective.bound(solution.bound))
    if solution.point is None or (solution.status == "stopped" and (search.expired or not rejected)):
        return None
    point = model.rounded(solution.point)
    node = outside_tree(model, point, iteration)
    if formulation.heuristic is not None:
        formulation.heuristic(point, node)
    rows = formulation.rows_at(point, node, search)
    if not rows:
        formulation.offer(point, search)
        if solution.status == "stopped":
            _cut_off(formulation, program, rejected, [], search)
            return None
        if objective.settles(solution.bound, point):
            return Outcome.COMPLETE
        rows = [objective.no_good(point)]
    elif solution.bound > objective.cutoff:
        return Outcome.COMPLETE
    if not _add(program, rows, solution.point, search):
        program.add_rows([_exclude(model, point)])
    _cut_off(formulation, program, rejected, rows, search)
    return None


def _cut_off(
    formulation: Formulation, program: Program, points: list[Floats], added: list[Row], search: Search
) -> None:
    """Separate the points that a MIP found on its way, the best first, unless a row just added cuts them off."""
    for point in reversed(points):
        if all(row.violation(point) <= _VIOLATED for row in added):
            rows = formulation.rows_at(point, outside_tree(formulation.model, point), search)
            _add(program, rows, point, search)
            added = added + rows


def _add(program: Program, rows: list[Row], point: Floats, search: Search) -> bool:
    violated = [row for row in rows if row.violation(point) > _VIOLATED]
    program.add_rows(violated)
    search.cuts.update(row.family for row in violated)
    return bool(violated)


def _exclude(model: Model, point: Floats) -> Row:
    """Cut off one binary point, whose own rows are violated by less than HiGHS can see."""
    if not np.all(model.integer & (model.lower >= 0) & (model.upper <= 1)):
        raise ArithmeticError("the separator rejects a point by less than the solver's tolerance")
    return Row(np.arange(len(point)), 1 - 2 * point, lower=1 - point.sum())
