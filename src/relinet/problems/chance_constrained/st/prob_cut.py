"""Prob s-t: formulation (9), whose only variables are the links."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.problems.chance_constrained.scenario_model import cover_of
from relinet.problems.chance_constrained.st.heuristics import Heuristics
from relinet.problems.chance_constrained.st.pairing import pair_of
from relinet.problems.chance_constrained.st.prepass import apply_dominance
from relinet.problems.chance_constrained.st.separation import TUNING, Schedule, combine_and_reduce, select
from relinet.search import Outcome, Search


def prob_cut(instance: ChanceConstrained, search: Search, *, solver: Solver, dominance: bool) -> Outcome:
    """Branch-and-cut on minimal probabilistic cuts."""
    if (whole := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    core, first_rows = apply_dominance(whole, search) if dominance else (whole, [])
    pair, schedule, below = pair_of(core), Schedule(core, search), np.ones(len(core.scenarios))

    def separate(point: Floats, node: Node) -> list[Row]:
        rows = schedule.separate(point, node, below, lambda cuts: select(combine_and_reduce(pair, cuts, point), point))
        if node.integral and not rows and not core.feasible(point > 0.5):
            return [cover_of(core, point > 0.5)]
        return rows

    model = Model()
    model.add_columns(core.costs)
    model.add_rows(first_rows)
    heuristics = Heuristics(pair, search)
    formulation = Formulation(model, separate, lambda point: core.feasible(point > 0.5), heuristics, tuning=TUNING)
    return branch_and_cut(formulation, search, solver)
