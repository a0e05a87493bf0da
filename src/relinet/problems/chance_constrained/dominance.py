"""Scenarios that must be connected because too many harder ones would fail with them (Sect. 2.4)."""

from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from relinet.arrays import Mask
from relinet.failures.scenarios import pack
from relinet.kernels.dominance import dominate_enough
from relinet.problems.chance_constrained.preprocessing import Core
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


def no_dominance(core: Core) -> Dominance:
    """What is known without comparing scenarios: the heavy ones are required."""
    return Dominance(core.heavy, np.zeros_like(core.heavy))


def find_dominance(core: Core, search: Search) -> Dominance:
    """Compare all scenarios, in O(failures × scenarios / 64), and count the implied ones in the details."""
    scenarios = core.scenarios

    def dominating(candidates: Mask, among: Mask) -> Mask:
        flags, positions, others = np.zeros_like(candidates), np.flatnonzero(candidates), pack(among)
        for first in range(0, len(positions), _BATCH):
            if search.expired:
                break
            batch = positions[first : first + _BATCH]
            flags[batch] = dominate_enough(scenarios.alive, scenarios.weights, core.allowance, batch, others)
        return flags

    required = core.heavy | dominating(~core.heavy, np.ones_like(core.heavy))
    implied = dominating(required, ~required)
    search.details.update(required_scenarios=int(required.sum()), implied_scenarios=int(implied.sum()))
    return Dominance(required, implied)
