"""The paper's use of dominance (Sect. 4.1): cut the root LP with the implied scenarios, then forget them."""

from dataclasses import replace

import numpy as np

from relinet.failures.scenarios import ScenarioSet
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row, cover_row
from relinet.problems.chance_constrained.dominance import find_dominance
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.problems.chance_constrained.st.separation import LEAST_VIOLATION, cuts_by_flow, cuts_by_search, select
from relinet.search import Search


def apply_dominance(core: Core, search: Search) -> tuple[Core, list[Row]]:
    """An equivalent instance without the implied scenarios, in which the required ones are heavy, and first rows."""
    required, implied = find_dominance(core, search)
    rows = _root_rows(replace(core, scenarios=core.scenarios.select(implied)), search) if implied.any() else []
    weights = np.where(required & ~core.heavy, 2 * core.allowance, core.scenarios.weights)
    return replace(core, scenarios=ScenarioSet(core.scenarios.alive, weights).select(~implied)), rows


def _root_rows(implied: Core, search: Search) -> list[Row]:
    """Every cut of a scenario that must be connected is a probabilistic cut."""
    model = Model()
    model.add_columns(implied.costs)
    program, below = Program(model, relax=True), np.full(len(implied.scenarios), 1 - LEAST_VIOLATION)
    rows: list[Row] = []
    while not search.expired and (point := program.solve(search.remaining).point) is not None:
        with search.separating():
            cuts = cuts_by_flow(cuts_by_search(implied, point), point, below, search)
            found = (cuts.cut(scenario) for scenario in np.flatnonzero(np.isfinite(cuts.values)).tolist())
            new = select([cover_row(links, family="dominance") for links in found], point)
        if not new:
            break
        program.add_rows(new)
        rows += new
    search.cuts.update(row.family for row in rows)
    return rows
