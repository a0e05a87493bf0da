"""One branch-and-cut tree on the links alone, with the cuts of all scenarios as rows."""

from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Solver, Tuning
from relinet.mip.model import Model, Row
from relinet.problems.survivable_flow.core import Core
from relinet.problems.survivable_flow.cuts import settle_at_once, with_margin
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.problems.survivable_flow.heuristic import Heuristic
from relinet.problems.survivable_flow.separation import Separator
from relinet.search import Outcome, Search

# Strong branching and conflict analysis cost more on these dense LPs than they save.
_PARAMETERS = {"branching/pscost/priority": 100_000, "conflict/enable": False}


def auto(
    instance: SurvivableFlow,
    search: Search,
    *,
    heuristic: Annotated[bool, Field(description="round LP points to designs, and anneal the best")] = True,
    solver: Solver = "scip",
) -> Outcome:
    """Branch-and-cut on minimum cuts, strengthened by flow covers and rounding."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    core = Core(instance, search)
    separator, model = Separator(core), Model()
    links = model.add_columns(instance.costs, upper=core.usable)
    # Branching first on the number of links at each terminal splits the knapsacks there evenly.
    for cut in separator.terminal_cuts:
        count = model.add_columns([0.0], upper=len(cut))
        model.add_rows([Row(np.append(cut, count), np.append(np.ones(len(cut)), -1), lower=0, upper=0)])
    priorities = (np.arange(len(model.costs)) >= len(links)).astype(np.int64)
    formulation = Formulation(
        model,
        separator if solver == "scip" else lambda point, node: map(with_margin, separator(point, node)),
        feasible=lambda point: core.first_short_cut(point[links] > 0.5) is None,
        heuristic=Heuristic(core, instance.costs, search) if heuristic else None,
        tuning=Tuning(priorities=priorities, parameters=_PARAMETERS),
    )
    return branch_and_cut(formulation, search, solver)
