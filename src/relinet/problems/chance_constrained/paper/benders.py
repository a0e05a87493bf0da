"""The paper's formulations with a variable for each scenario, chosen by the number of terminals."""

from relinet.mip.formulation import Solver
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.paper.dominance import DominanceOption
from relinet.problems.chance_constrained.paper.spanning import benders as spanning
from relinet.problems.chance_constrained.paper.st import benders as st
from relinet.search import Outcome, Search


def benders(
    instance: ChanceConstrained, search: Search, *, solver: Solver = "scip", dominance: DominanceOption = None
) -> Outcome:
    """Branch-and-cut on the cuts of single scenarios: the paper's Benders and BendersFull."""
    return _solve(instance, search, plus=False, solver=solver, dominance=dominance)


def benders_plus(
    instance: ChanceConstrained, search: Search, *, solver: Solver = "scip", dominance: DominanceOption = None
) -> Outcome:
    """The same with probabilistic cuts as well: the paper's Benders+ and BendersFull+."""
    return _solve(instance, search, plus=True, solver=solver, dominance=dominance)


def _solve(
    instance: ChanceConstrained, search: Search, *, plus: bool, solver: Solver, dominance: bool | None
) -> Outcome:
    if len(instance.terminals) > 2:
        return spanning.benders(instance, search, plus=plus, solver=solver, dominance=dominance is not False)
    return st.benders(instance, search, plus=plus, solver=solver, dominance=bool(dominance))
