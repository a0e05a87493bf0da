"""The paper's formulations in link variables alone, chosen by the number of terminals."""

from relinet.mip.formulation import Solver
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.paper.dominance import DominanceOption
from relinet.problems.chance_constrained.paper.spanning import prob_cut as spanning
from relinet.problems.chance_constrained.paper.st import prob_cut as st
from relinet.search import Outcome, Search


def prob_cut(
    instance: ChanceConstrained, search: Search, *, solver: Solver = "scip", dominance: DominanceOption = None
) -> Outcome:
    """Branch-and-cut on probabilistic cuts: the paper's Prob s-t and ProbFull."""
    if len(instance.terminals) > 2:
        return spanning.prob_cut(instance, search, solver=solver, dominance=dominance is not False)
    return st.prob_cut(instance, search, solver=solver, dominance=bool(dominance))
