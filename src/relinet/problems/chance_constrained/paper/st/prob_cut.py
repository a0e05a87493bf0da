"""Prob s-t: formulation (9), whose only variables are the links."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.cover import cover_of
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.designs import pair_of
from relinet.problems.chance_constrained.paper.heuristics import PathHeuristics
from relinet.problems.chance_constrained.paper.st.prepass import apply_dominance
from relinet.problems.chance_constrained.paper.st.separation import TUNING, Schedule, combine_and_reduce, select
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Outcome, Search


def prob_cut(instance: ChanceConstrained, search: Search, *, solver: Solver, dominance: bool) -> Outcome:
    """Branch-and-cut on minimal probabilistic cuts."""
    if (whole := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    reduced, first_rows = apply_dominance(whole, search) if dominance else (whole, [])
    pair = pair_of(reduced)
    schedule = Schedule(reduced, search)
    below = np.ones(len(reduced.scenarios))

    def separate(point: Floats, node: Node) -> list[Row]:
        rows = schedule.separate(point, node, below, lambda cuts: select(combine_and_reduce(pair, cuts, point), point))
        if node.integral and not rows and not reduced.feasible(point > 0.5):
            return [cover_of(reduced, point > 0.5)]
        return rows

    model = Model()
    model.add_columns(reduced.costs)
    model.add_rows(first_rows)
    heuristics = PathHeuristics(reduced, search)
    formulation = Formulation(model, separate, lambda point: reduced.feasible(point > 0.5), heuristics, tuning=TUNING)
    return branch_and_cut(formulation, search, solver)
