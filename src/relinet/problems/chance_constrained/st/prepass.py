"""The paper's use of dominance (Sect. 4.1): cut the root LP with the implied scenarios, then forget them."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Floats
from relinet.failures.scenarios import ScenarioSet
from relinet.mip.model import Row, cover_row
from relinet.problems.chance_constrained.dominance import find_dominance, root_rows
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.problems.chance_constrained.st.separation import LEAST_VIOLATION, cuts_by_flow, cuts_by_search, select
from relinet.search import Search


def apply_dominance(core: Core, search: Search) -> tuple[Core, list[Row]]:
    """An equivalent instance without the implied scenarios, in which the required ones are heavy, and first rows."""
    required, implied = find_dominance(core, search)
    rows = _implied_rows(replace(core, scenarios=core.scenarios.select(implied)), search) if implied.any() else []
    weights = np.where(required & ~core.heavy, 2 * core.allowance, core.scenarios.weights)
    return replace(core, scenarios=ScenarioSet(core.scenarios.alive, weights).select(~implied)), rows


def _implied_rows(implied: Core, search: Search) -> list[Row]:
    """Every cut of a scenario that must be connected is a probabilistic cut."""
    below = np.full(len(implied.scenarios), 1 - LEAST_VIOLATION)

    def separate(point: Floats) -> list[Row]:
        cuts = cuts_by_flow(cuts_by_search(implied, point), point, below, search)
        found = (cuts.cut(scenario) for scenario in np.flatnonzero(np.isfinite(cuts.values)).tolist())
        return select([cover_row(links, family="dominance") for links in found], point)

    return root_rows(implied.costs, search, separate)
