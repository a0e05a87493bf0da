"""ProbFull: formulation (17), whose only variables are the links."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.cover import cover_of
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.paper.heuristics import TreeHeuristics
from relinet.problems.chance_constrained.paper.spanning.prepass import apply_dominance
from relinet.problems.chance_constrained.paper.spanning.separation import (
    MIN_VIOLATION,
    Separation,
    effort_at,
    require_full_connectivity,
    select,
)
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Outcome, Search


def prob_cut(instance: ChanceConstrained, search: Search, *, solver: Solver, dominance: bool) -> Outcome:
    """Branch-and-cut on probabilistic partition inequalities."""
    require_full_connectivity(instance)
    if (whole := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    reduced, _, first_rows = apply_dominance(whole, search) if dominance else (whole, whole.heavy, [])
    separation = Separation(reduced, search)
    connected = np.ones(len(reduced.scenarios))

    def feasible(point: Floats) -> bool:
        return reduced.feasible(point > 0.5)

    def separate(point: Floats, node: Node) -> list[Row]:
        if node.integral and feasible(point):
            return []
        cuts = separation.scenario_cuts(point, connected, MIN_VIOLATION, effort_at(node))
        rows = select(separation.combine_and_reduce(cuts, point) + separation.greedy(point), point)
        return [cover_of(reduced, point > 0.5)] if node.integral and not rows else rows

    model = Model()
    model.add_columns(reduced.costs)
    model.add_rows(first_rows)
    formulation = Formulation(model, separate, feasible, TreeHeuristics(reduced, search))
    return branch_and_cut(formulation, search, solver)
