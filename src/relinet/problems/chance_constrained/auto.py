"""Our own method, chosen by the number of terminals."""

from relinet.mip.formulation import Solver
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.search import Outcome, Search


def auto(instance: ChanceConstrained, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Our fastest exact method."""
    if len(instance.terminals) > 2:
        from relinet.problems.chance_constrained.spanning import auto as spanning

        return spanning.auto(instance, search, solver=solver)
    from relinet.problems.chance_constrained.st import auto as st

    return st.auto(instance, search, solver=solver)
