"""BendersFull and BendersFull+: formulation (13), with a continuous variable z for each scenario."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Node, Solver
from relinet.mip.model import Row
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.paper.heuristics import TreeHeuristics
from relinet.problems.chance_constrained.paper.scenario_model import benders_formulation
from relinet.problems.chance_constrained.paper.spanning.prepass import apply_dominance
from relinet.problems.chance_constrained.paper.spanning.separation import (
    ScenarioCuts,
    Separation,
    effort_at,
    require_full_connectivity,
    select,
)
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Outcome, Search
from relinet.tolerances import LAZY_VIOLATION

_MIN_VIOLATION = 0.2
"""The paper's δ."""


def benders(instance: ChanceConstrained, search: Search, *, plus: bool, solver: Solver, dominance: bool) -> Outcome:
    """Branch-and-cut on the scenario-based partition inequalities (14), and with ``plus`` on (17b) as well."""
    require_full_connectivity(instance)
    if (whole := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    reduced, required, first_rows = apply_dominance(whole, search) if dominance else (whole, whole.heavy, [])
    separation = Separation(reduced, search)
    links = len(reduced.costs)

    def separate(point: Floats, node: Node) -> list[Row]:
        built, connected = point[:links], point[links:]
        least_violation = LAZY_VIOLATION if node.integral else _MIN_VIOLATION
        cuts = separation.scenario_cuts(built, connected, least_violation, effort_at(node))
        chosen = cuts.deep_and_diverse(cuts.levels * connected - cuts.values, least_violation, with_z=True)
        rows = [_partition_row(cuts, scenario) for scenario in chosen]
        if plus:
            rows += select(separation.combine_and_reduce(cuts, built), point)
        return rows

    formulation = benders_formulation(reduced, required, first_rows, separate)
    return branch_and_cut(replace(formulation, heuristic=TreeHeuristics(reduced, search)), search, solver)


def _partition_row(cuts: ScenarioCuts, scenario: int) -> Row:
    cut = np.flatnonzero(cuts.links[scenario])
    coefficients = np.append(np.ones(len(cut)), -cuts.levels[scenario])
    return Row(np.append(cut, cuts.links.shape[1] + scenario), coefficients, lower=0.0, family="partition")
