"""The paper's Benders decomposition (Sects. 2 and 3).

The subproblem (9) has no objective, so it yields no optimality cut, and its extreme rays are the s-t cuts.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.arrays import Floats, Mask
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import LIGHT_STRONG_BRANCHING, POOL_AT_EVERY_NODE, Formulation, Node, Solver, Tuning
from relinet.mip.model import Model, Row
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.problems.survivable_flow.cuts import VISIBLE, Cut, Subproblems, settle_at_once, with_margin
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Outcome, Search

Accelerated = Annotated[
    bool,
    Field(description="cut the LP first, and stop a master early once its design fails; false is the printed loop"),
]

_MIN_VIOLATION = 0.01
"""The share of the demand by which a fractional point must miss a cut."""
_PATIENCE = 200
"""The nodes after which a master is stopped if its best design fails the subproblem."""
_TUNING = Tuning(
    # On a small master that is solved many times, what is switched off here takes most of the time.
    highs={
        **{f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")},
        "mip_heuristic_effort": 0.0,
        "mip_allow_restart": False,
        "mip_allow_cut_separation_at_nodes": False,
        "mip_detect_symmetry": False,
        "mip_pool_soft_limit": 10,
        "mip_pscost_minreliable": 0,
    },
    # The cuts (14) are knapsack inequalities, whose LP is weak until they are rounded.
    parameters={
        **LIGHT_STRONG_BRANCHING,
        **POOL_AT_EVERY_NODE,
        **{f"separating/{name}/freq": 0 for name in ("aggregation", "cmir", "knapsackcover")},
        "separating/maxstallroundsroot": 5,
    },
)


def benders(
    instance: SurvivableFlow, search: Search, *, accelerated: Accelerated = True, solver: Solver = "highs"
) -> Outcome:
    """The classical loop, for one scenario after another, with the master on HiGHS."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    return _solve(instance, _Scenarios(Subproblems(instance), 0, search), [], accelerated, solver)


def benders_fmin(
    instance: SurvivableFlow, search: Search, *, accelerated: Accelerated = True, solver: Solver = "highs"
) -> Outcome:
    """The classical loop, started from a path and from the scenario with the least minimum cut."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    subproblems = Subproblems(instance)
    graph, source, sink = subproblems.graph, instance.source, instance.sink
    weakest = int(np.argmin([max_flow(graph, row, source, sink, np.inf)[0] for row in instance.capacities]))  # (22)
    first_rows = _path_rows(instance, subproblems, weakest)
    return _solve(instance, _Scenarios(subproblems, weakest, search), first_rows, accelerated, solver)


def _path_rows(instance: SurvivableFlow, subproblems: Subproblems, scenario: int) -> list[Row]:
    """Take the cheapest path as the first design, and return the inequalities of the cuts at each of its links.

    These lead the master from either end to the other. Fixing the path's links instead could lose the optimum.
    """
    graph = subproblems.graph
    lengths = np.where(subproblems.shares[scenario] > 0, instance.costs, np.inf)
    _, entered_by = shortest_paths(graph, lengths, instance.source, instance.sink)
    path, cuts = trace_path(graph, entered_by, instance.sink), {}
    for terminal, links in ((instance.source, path[::-1]), (instance.sink, path)):
        passed = np.arange(graph.size) == terminal
        for link in links:
            cut = leaving_links(graph, passed if terminal == instance.source else ~passed)
            cuts[cut.tobytes()] = Cut(scenario, cut)
            passed[graph.tails[link]] = passed[graph.heads[link]] = True
    return [subproblems.capacity_row(cut) for cut in cuts.values()]


class _Scenarios:
    """The subproblems in the paper's order: one scenario until a design survives it, and then the next."""

    def __init__(self, subproblems: Subproblems, first: int, search: Search) -> None:
        self.subproblems, self.search = subproblems, search
        self.order = np.array([first, *(at for at in range(len(subproblems.shares)) if at != first)])
        search.details.update(first_scenario=first, scenario_changes=0)

    def feasible(self, point: Floats) -> bool:
        return self.subproblems.first_short_cut(point > 0.5) is None

    def in_turn(self, point: Floats, node: Node) -> list[Row]:
        """The cuts of the first scenario that a design fails. A fractional point sees only the present scenario."""
        if not node.integral:
            return self._fractional_rows(point, self.order[:1].tolist())
        design = point > 0.5
        for place, scenario in enumerate(self.order.tolist()):
            if cuts := self.subproblems.short_cuts(scenario, design):
                self.order = np.roll(self.order, -place)
                self.search.details["scenario_changes"] += place > 0
                return [self._feasibility_cut(cut, design) for cut in cuts]
        # Theorem 2: the optimum under some scenarios is the optimum under all if no other has a short cut.
        return []

    def in_tree(self, point: Floats, node: Node) -> list[Row]:
        """The same, but a fractional point sees all scenarios: at the root, and once at every other node."""
        if node.integral:
            return self.in_turn(point, node)
        return [] if node.depth and node.round else self._fractional_rows(point, self.order.tolist())

    def _fractional_rows(self, point: Floats, scenarios: list[int]) -> list[Row]:
        built = np.maximum(point, 0.0)
        cuts = (cut for at in scenarios if not self.search.expired for cut in self.subproblems.short_cuts(at, built))
        rows = map(self.subproblems.capacity_row, cuts)
        return [with_margin(row) for row in rows if row.violation(point) > _MIN_VIOLATION]

    def _feasibility_cut(self, cut: Cut, design: Mask) -> Row:
        """The cut (14), or a stronger one if the solver would not see that the design violates it."""
        row = self.subproblems.capacity_row(cut)
        visible = row.violation(design.astype(np.float64)) > VISIBLE
        return with_margin(row if visible else self.subproblems.residual_row(cut, design))


def _solve(
    instance: SurvivableFlow, scenarios: _Scenarios, rows: Sequence[Row], accelerated: bool, solver: Solver
) -> Outcome:
    model = Model()
    model.add_columns(instance.costs)
    model.add_rows(map(with_margin, rows))
    separate = scenarios.in_tree if solver == "scip" else scenarios.in_turn
    master = Formulation(model, separate, scenarios.feasible, tuning=_TUNING)
    if solver == "scip":
        return branch_and_cut(master, scenarios.search, solver)
    patience = _PATIENCE if accelerated else None
    return resolve_on_highs(master, scenarios.search, tighten_root=accelerated, patience=patience)
