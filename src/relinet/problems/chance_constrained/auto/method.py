"""Our own method, chosen by the number of terminals."""

from typing import Annotated

from pydantic import Field

from relinet.mip.formulation import Solver
from relinet.problems.chance_constrained.auto.spanning import search as spanning
from relinet.problems.chance_constrained.auto.st import search as st
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.search import Outcome, Search

_SolverOption = Annotated[
    Solver | None, Field(description="scip or highs; by default our own tree for two terminals, and scip for more")
]


def auto(
    instance: ChanceConstrained,
    search: Search,
    *,
    solver: _SolverOption = None,
    enumeration: Annotated[bool, Field(description="first try a search without an LP")] = True,
) -> Outcome:
    """Our fastest exact method."""
    if len(instance.terminals) > 2:
        return spanning.auto(instance, search, solver=solver or "scip", enumeration=enumeration)
    return st.auto(instance, search, solver=solver, enumeration=enumeration)
