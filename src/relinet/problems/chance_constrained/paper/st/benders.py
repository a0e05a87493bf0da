"""Benders and Benders+: formulation (4), with a continuous variable z for each scenario."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Floats
from relinet.failures.scenarios import pack
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Node, Solver
from relinet.mip.model import Row
from relinet.mip.selection import select_rows
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.designs import pair_of
from relinet.problems.chance_constrained.kernels.selection import deep_and_diverse
from relinet.problems.chance_constrained.paper.heuristics import PathHeuristics
from relinet.problems.chance_constrained.paper.scenario_model import benders_formulation
from relinet.problems.chance_constrained.paper.st.prepass import apply_dominance
from relinet.problems.chance_constrained.paper.st.separation import (
    PARALLELISM,
    TUNING,
    ScenarioCuts,
    Schedule,
    Sides,
    combine_and_reduce,
    partial_cuts,
    select,
)
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Outcome, Search
from relinet.tolerances import LAZY_VIOLATION

_MIN_VIOLATION = 0.2
"""The paper's δ."""
_MAX_ROWS = 20
"""The paper's M."""


def benders(instance: ChanceConstrained, search: Search, *, plus: bool, solver: Solver, dominance: bool) -> Outcome:
    """Branch-and-cut on the inequalities (4c), and with ``plus`` on (9b) and (7) as well."""
    if (whole := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    reduced, first_rows = apply_dominance(whole, search) if dominance else (whole, [])
    pair = pair_of(reduced)
    schedule = Schedule(reduced, search)
    links = len(reduced.costs)

    def separate(point: Floats, node: Node) -> list[Row]:
        built, connected = point[:links], point[links:]
        least_violation = LAZY_VIOLATION if node.integral else _MIN_VIOLATION

        def rows_from(sides: Sides) -> list[Row]:
            rows = [row for cuts in sides for row in _benders_rows(cuts, connected, least_violation)]
            rows = select_rows(rows, point, least_violation=least_violation, parallelism=PARALLELISM, most=_MAX_ROWS)
            if plus:
                minimal = combine_and_reduce(pair, sides, built)
                partial = [row for cut in minimal for row in partial_cuts(pair, cut.columns, point)]
                rows += select(minimal, point) + select(partial, point)
            return rows

        below = np.where(connected > _MIN_VIOLATION, 1.0, 0.0) if plus else connected - _MIN_VIOLATION
        return schedule.separate(built, node, below, rows_from)

    formulation = benders_formulation(reduced, reduced.heavy, first_rows, separate)
    return branch_and_cut(
        replace(formulation, heuristic=PathHeuristics(reduced, search), tuning=TUNING), search, solver
    )


def _benders_rows(cuts: ScenarioCuts, connected: Floats, least_violation: float) -> list[Row]:
    violations = connected - cuts.values
    violated = pack(violations > least_violation)
    on_z = np.ones(len(connected))
    rows = []
    for scenario in deep_and_diverse(cuts.members, violated, violations, on_z, PARALLELISM, _MAX_ROWS).tolist():
        cut = cuts.cut(scenario)
        coefficients = np.append(np.ones(len(cut)), -1.0)
        rows.append(Row(np.append(cut, len(cuts.members) + scenario), coefficients, lower=0.0, family="benders"))
    return rows
