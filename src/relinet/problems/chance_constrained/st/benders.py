"""Benders and Benders+: formulation (4), with a continuous variable z for each scenario."""

import numpy as np

from relinet.arrays import Floats
from relinet.failures.scenarios import pack
from relinet.kernels.st.scenario_cuts import deep_and_diverse
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Row
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.problems.chance_constrained.scenario_model import cover_of, scenario_model
from relinet.problems.chance_constrained.st.heuristics import Heuristics
from relinet.problems.chance_constrained.st.pairing import pair_of
from relinet.problems.chance_constrained.st.prepass import apply_dominance
from relinet.problems.chance_constrained.st.separation import (
    PARALLELISM,
    TUNING,
    ScenarioCuts,
    Schedule,
    combine_and_reduce,
    partial_cuts,
    select,
)
from relinet.search import Outcome, Search

_LEAST_VIOLATION = 0.2
"""The paper's δ."""
_MOST_ROWS = 20
"""The paper's M."""


def benders(instance: ChanceConstrained, search: Search, *, plus: bool, solver: Solver, dominance: bool) -> Outcome:
    """Branch-and-cut on the inequalities (4c), and with ``plus`` on (9b) and (7) as well."""
    if (whole := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    core, first_rows = apply_dominance(whole, search) if dominance else (whole, [])
    pair, schedule, links = pair_of(core), Schedule(core, search), len(core.costs)

    def feasible(point: Floats) -> bool:
        return core.feasible(point[:links] > 0.5)

    def separate(point: Floats, node: Node) -> list[Row]:
        # A feasible design is accepted whatever z says, as z can be set to match it at no cost.
        if node.integral and feasible(point):
            return []
        built, connected = point[:links], point[links:]
        least_violation = 1e-4 if node.integral else _LEAST_VIOLATION

        def rows_from(cuts: ScenarioCuts) -> list[Row]:
            rows = _benders_rows(cuts, connected, least_violation)
            if plus:
                minimal = combine_and_reduce(pair, cuts, built)
                partial = [row for cut in minimal for row in partial_cuts(pair, cut.columns, point)]
                rows += select(minimal, point) + select(partial, point)
            return rows

        below = np.where(connected > _LEAST_VIOLATION, 1.0, 0.0) if plus else connected - _LEAST_VIOLATION
        rows = schedule.separate(built, node, below, rows_from)
        return [cover_of(core, built > 0.5)] if node.integral and not rows else rows

    model, _ = scenario_model(core, core.heavy)
    model.add_rows(first_rows)
    formulation = Formulation(model, separate, feasible, Heuristics(pair, search), tuning=TUNING)
    return branch_and_cut(formulation, search, solver)


def _benders_rows(cuts: ScenarioCuts, connected: Floats, least_violation: float) -> list[Row]:
    violations = connected - cuts.values
    violated = pack(violations > least_violation)
    rows = []
    for scenario in deep_and_diverse(cuts.members, violated, violations, PARALLELISM, _MOST_ROWS).tolist():
        cut = cuts.cut(scenario)
        coefficients = np.append(np.ones(len(cut)), -1.0)
        rows.append(Row(np.append(cut, len(cuts.members) + scenario), coefficients, lower=0.0, family="benders"))
    return rows
