"""The one entry point for solving a formulation."""

import numpy as np

from relinet.mip.formulation import Formulation, Solver, outside_tree
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.mip.scip import solve_on_scip
from relinet.search import Outcome, Search


def branch_and_cut(formulation: Formulation, search: Search, solver: Solver = "scip") -> Outcome:
    """Look for designs better than the search's best, reporting them, bounds and counters to it.

    A compact model is a formulation with no separator, or with one that only guards against the solver's
    tolerances, and runs with ``solver="highs"``.
    """
    if search.closed:
        return Outcome.COMPLETE
    if search.expired:
        return Outcome.STOPPED
    if not len(formulation.model.costs):
        return _solve_without_columns(formulation, search)
    return (solve_on_scip if solver == "scip" else resolve_on_highs)(formulation, search)


def _solve_without_columns(formulation: Formulation, search: Search) -> Outcome:
    model, point = formulation.model, np.zeros(0)
    meets_rows = all(np.all((block.lower <= 0) & (block.upper >= 0)) for block in model.blocks)
    if meets_rows and formulation.accepts(point, outside_tree(model, point), search):
        formulation.offer(point, search)
    return Outcome.COMPLETE
