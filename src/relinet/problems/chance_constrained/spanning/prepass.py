"""The paper's use of dominance (Sects. 3.4 and 4.1): cut the root LP with the implied scenarios, then forget them."""

from dataclasses import replace

import numpy as np

from relinet.arrays import Mask
from relinet.kernels.spanning.scenario_cuts import EXACT
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row, cover_row
from relinet.problems.chance_constrained.dominance import find_dominance
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.problems.chance_constrained.spanning.separation import LEAST_VIOLATION, Separation
from relinet.search import Search


def apply_dominance(core: Core, search: Search) -> tuple[Core, Mask, list[Row]]:
    """An equivalent instance without the implied scenarios, its required scenarios, and first rows."""
    required, implied = find_dominance(core, search)
    search.details["implied_weight"] = float(core.scenarios.weights[implied].sum())
    rows = _root_rows(replace(core, scenarios=core.scenarios.select(implied)), search) if implied.any() else []
    return replace(core, scenarios=core.scenarios.select(~implied)), required[~implied], rows


def _root_rows(implied: Core, search: Search) -> list[Row]:
    """Every partition of a scenario that must be connected gives a probabilistic partition inequality."""
    model = Model()
    model.add_columns(implied.costs)
    program, separation = Program(model, relax=True), Separation(implied, search)
    rows: list[Row] = []
    while not search.expired and (point := program.solve(search.remaining).point) is not None:
        with search.separating():
            cuts = separation.scenario_cuts(point, np.ones(len(implied.scenarios)), LEAST_VIOLATION, EXACT)
            chosen = cuts.deep_and_diverse(cuts.levels - cuts.values, LEAST_VIOLATION, with_z=False)
        if not chosen:
            break
        new = [cover_row(np.flatnonzero(cuts.links[at]), cuts.levels[at], "dominance") for at in chosen]
        program.add_rows(new)
        rows += new
    search.cuts.update(row.family for row in rows)
    return rows
