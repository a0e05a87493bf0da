"""One branch-and-cut tree on the links alone, with the cuts of all scenarios as inequalities."""

from dataclasses import replace
from functools import partial
from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.dense.part import formulate
from relinet.mip.dense.tree import Tree
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Row
from relinet.problems.survivable_flow.auto.active_scenarios import ActiveScenarios
from relinet.problems.survivable_flow.auto.heuristic import Heuristic
from relinet.problems.survivable_flow.auto.part import FlowPart
from relinet.problems.survivable_flow.cuts import settle_at_once, share_row, with_margin
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Outcome, Search

_MAX_DENSE_LINKS = 10_000
"""Past this a dense LP is no faster than SCIP's, and takes far more memory."""


def auto(
    instance: SurvivableFlow,
    search: Search,
    *,
    heuristic: Annotated[bool, Field(description="round LP points to designs, and anneal the best")] = True,
    solver: Annotated[
        Solver | None, Field(description="scip or highs; by default our own tree, up to 10,000 links")
    ] = None,
) -> Outcome:
    """Branch-and-cut on minimum cuts, strengthened by flow covers and rounding."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    active = ActiveScenarios(instance, search)
    designer = Heuristic(active, search) if heuristic else None
    links = np.flatnonzero(active.usable)
    if designer is not None:
        designer.follow(np.zeros(len(active.costs)), 0)
    part_of = partial(FlowPart, active, designer)
    if solver is None and len(links) <= _MAX_DENSE_LINKS:
        return Tree(active.costs, part_of, search).solve(links)
    solver = solver or "scip"
    formulation = formulate(part_of(links, np.zeros(len(links), dtype=np.bool_)), links, search)
    return branch_and_cut(_within_tolerances(formulation, solver), search, solver)


def _within_tolerances(formulation: Formulation, solver: Solver) -> Formulation:
    """Relax the knapsack inequalities so that the solver mistakes no part of them for noise."""

    def separate(point: Floats, node: Node) -> list[Row]:
        assert formulation.separate is not None
        rows = formulation.separate(point, node)
        rows = [share_row(row.columns, row.coefficients, row.family) if row.lower else row for row in rows]
        return rows if solver == "scip" else [with_margin(row) for row in rows]

    return replace(formulation, separate=separate)
