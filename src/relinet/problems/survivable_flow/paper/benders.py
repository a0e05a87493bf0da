"""The paper's Benders decomposition (Sects. 2 and 3).

The subproblem (9) has no objective, so it yields no optimality cut, and its extreme rays are the s-t cuts.
"""

from collections.abc import Sequence

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.mip.formulation import Formulation, Node, Tuning
from relinet.mip.model import Model, Row
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.problems.survivable_flow.cuts import VISIBLE, Cut, Subproblems, settle_at_once, with_margin
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Outcome, Search

_NO_HEURISTICS = {
    f"mip_heuristic_run_{name}": False for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
}
_MASTER_OPTIONS = {**_NO_HEURISTICS, "mip_allow_restart": False}
"""On a small master that is solved many times, these take more than half the time."""


def benders(instance: SurvivableFlow, search: Search) -> Outcome:
    """The classical loop, for one scenario after another, with the master on HiGHS."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    return _loop(instance, search, Subproblems(instance), 0, [])


def benders_fmin(instance: SurvivableFlow, search: Search) -> Outcome:
    """The classical loop, started from a path and from the scenario with the least minimum cut."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    subproblems = Subproblems(instance)
    graph, source, sink = subproblems.graph, instance.source, instance.sink
    weakest = int(np.argmin([max_flow(graph, row, source, sink, np.inf)[0] for row in instance.capacities]))  # (22)
    return _loop(instance, search, subproblems, weakest, _path_rows(instance, subproblems, weakest))


def _path_rows(instance: SurvivableFlow, subproblems: Subproblems, scenario: int) -> list[Row]:
    """Take the cheapest path as the first design, and return the inequality of the cut at each of its links.

    These lead the master to the destination. Fixing the path's links instead could lose the optimum.
    """
    graph = subproblems.graph
    lengths = np.where(subproblems.shares[scenario] > 0, instance.costs, np.inf)
    _, entered_by = shortest_paths(graph, lengths, instance.source, instance.sink)
    side, rows = np.arange(graph.size) == instance.source, []
    for link in trace_path(graph, entered_by, instance.sink)[::-1]:
        rows.append(subproblems.capacity_row(Cut(scenario, leaving_links(graph, side))))
        side[graph.tails[link]] = side[graph.heads[link]] = True
    return rows


def _loop(
    instance: SurvivableFlow, search: Search, subproblems: Subproblems, first: int, rows: Sequence[Row]
) -> Outcome:
    """Add one cut an iteration, and turn to another scenario once the master's design survives the present one."""
    order = np.array([first, *(at for at in range(len(subproblems.shares)) if at != first)])
    search.details.update(first_scenario=first, scenario_changes=0)

    def subproblem(point: Floats, _: Node) -> list[Row]:
        nonlocal order
        design = point > 0.5
        for place, scenario in enumerate(order.tolist()):
            if (cut := subproblems.short_cut(scenario, design)) is not None:
                order = np.roll(order, -place)
                search.details["scenario_changes"] += place > 0
                row = subproblems.capacity_row(cut)
                return [with_margin(row if row.violation(point) > VISIBLE else subproblems.residual_row(cut, design))]
        # Theorem 2: the optimum under some scenarios is the optimum under all if no other has a short cut.
        return []

    model = Model()
    model.add_columns(instance.costs)
    model.add_rows(map(with_margin, rows))
    master = Formulation(
        model,
        subproblem,
        feasible=lambda point: subproblems.first_short_cut(point > 0.5) is None,
        tuning=Tuning(highs=_MASTER_OPTIONS),
    )
    return resolve_on_highs(master, search, tighten_root=False)
