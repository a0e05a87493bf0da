"""The paper's use of dominance (Sects. 3.4 and 4.1): cut the root LP with the implied scenarios, then forget them."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.mip.model import Row, cover_row
from relinet.problems.chance_constrained.kernels.spanning.scenario_cuts import EXACT
from relinet.problems.chance_constrained.paper.dominance import find_dominance, root_rows
from relinet.problems.chance_constrained.paper.spanning.separation import MIN_VIOLATION, Separation
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search


def apply_dominance(reduced: ReducedInstance, search: Search) -> tuple[ReducedInstance, Mask, list[Row]]:
    """An equivalent instance without the implied scenarios, its required scenarios, and first inequalities."""
    required, implied = find_dominance(reduced, search)
    search.details["implied_weight"] = float(reduced.scenarios.weights[implied].sum())
    rows = _implied_rows(replace(reduced, scenarios=reduced.scenarios.select(implied)), search) if implied.any() else []
    return replace(reduced, scenarios=reduced.scenarios.select(~implied)), required[~implied], rows


def _implied_rows(implied: ReducedInstance, search: Search) -> list[Row]:
    """Every partition of a scenario that must be connected gives a probabilistic partition inequality."""
    separation = Separation(implied, search)

    def separate(point: Floats) -> list[Row]:
        cuts = separation.scenario_cuts(point, np.ones(len(implied.scenarios)), MIN_VIOLATION, EXACT)
        chosen = cuts.deep_and_diverse(cuts.levels - cuts.values, MIN_VIOLATION, with_z=False)
        return [cover_row(np.flatnonzero(cuts.links[at]), cuts.levels[at], "dominance") for at in chosen]

    return root_rows(implied.costs, search, separate)
