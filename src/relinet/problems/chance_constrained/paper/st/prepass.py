"""The paper's use of dominance (Sect. 4.1): cut the root LP with the implied scenarios, then forget them."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Floats
from relinet.failures.scenarios import ScenarioSet
from relinet.mip.model import Row, cover_row
from relinet.problems.chance_constrained.paper.dominance import find_dominance, root_rows
from relinet.problems.chance_constrained.paper.st.separation import (
    MIN_VIOLATION,
    cuts_by_flow,
    cuts_by_search,
    select,
)
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search


def apply_dominance(reduced: ReducedInstance, search: Search) -> tuple[ReducedInstance, list[Row]]:
    """An equivalent instance without the implied scenarios, in which the required ones are heavy, and first cuts."""
    required, implied = find_dominance(reduced, search)
    rows = _implied_rows(replace(reduced, scenarios=reduced.scenarios.select(implied)), search) if implied.any() else []
    weights = np.where(required & ~reduced.heavy, 2 * reduced.allowance, reduced.scenarios.weights)
    return replace(reduced, scenarios=ScenarioSet(reduced.scenarios.alive, weights).select(~implied)), rows


def _implied_rows(implied: ReducedInstance, search: Search) -> list[Row]:
    """Every cut of a scenario that must be connected is a probabilistic cut."""
    below = np.full(len(implied.scenarios), 1 - MIN_VIOLATION)

    def separate(point: Floats) -> list[Row]:
        sides = cuts_by_flow(cuts_by_search(implied, point), point, below, search)
        found = (cuts.cut(at) for cuts in sides for at in np.flatnonzero(np.isfinite(cuts.values)).tolist())
        return select([cover_row(links, family="dominance") for links in found], point)

    return root_rows(implied.costs, search, separate)
