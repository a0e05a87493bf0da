"""Scenarios that must be connected because too many harder ones would fail with them (Sect. 2.4)."""

from collections.abc import Callable
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from relinet.arrays import Floats, Mask
from relinet.failures.scenarios import pack
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.kernels.dominance import dominate_enough
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search

DominanceOption = Annotated[
    bool | None,
    Field(description="use dominance between scenarios; by default, as in the paper, only with over two terminals"),
]

_BATCH = 1024


class Dominance(NamedTuple):
    """One flag a scenario. Every feasible design connects the ``required`` ones, the paper's D.

    The ``implied`` ones, its I, are among them. Feasibility can be judged without them (Proposition 14).
    """

    required: Mask
    implied: Mask


def find_dominance(reduced: ReducedInstance, search: Search) -> Dominance:
    """Compare all scenarios, in O(failures × scenarios / 64), and count the implied ones in the details."""
    scenarios = reduced.scenarios

    def dominating(candidates: Mask, among: Mask) -> Mask:
        flags = np.zeros_like(candidates)
        positions = np.flatnonzero(candidates)
        others = pack(among)
        for first in range(0, len(positions), _BATCH):
            if search.expired:
                break
            batch = positions[first : first + _BATCH]
            flags[batch] = dominate_enough(scenarios.alive, scenarios.weights, reduced.allowance, batch, others)
        return flags

    required = reduced.heavy | dominating(~reduced.heavy, np.ones_like(reduced.heavy))
    implied = dominating(required, ~required)
    search.details.update(required_scenarios=int(required.sum()), implied_scenarios=int(implied.sum()))
    return Dominance(required, implied)


def root_rows(costs: Floats, search: Search, separate: Callable[[Floats], list[Row]]) -> list[Row]:
    """The paper's pre-pass: cut the LP on the links alone until ``separate`` finds no row, and return all it found."""
    model = Model()
    model.add_columns(costs)
    program, rows = Program(model, relax=True), list[Row]()
    while not search.expired and (point := program.solve(search.remaining).point) is not None:
        with search.separating():
            new = separate(point)
        if not new:
            break
        program.add_rows(new)
        rows += new
    search.cuts.update(row.family for row in rows)
    return rows
