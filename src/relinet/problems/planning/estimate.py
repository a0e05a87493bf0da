"""A linear lower bound on each requirement's unreliability, and the inequalities that follow from it."""

from dataclasses import dataclass, field

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.mip.model import Row
from relinet.problems.planning.kernels.envelope import Bounds, Cutsets, add_up
from relinet.problems.planning.plan import Plan

WHOLE_RISK = 1 + 1e-7
"""A requirement's allowance, with room for the rounding error of a bound."""
_MIN_COEFFICIENT = 1e-5
"""Smaller shares of a right-hand side are raised to this, which only weakens an inequality."""


@dataclass(eq=False)
class Estimate:
    """In any feasible design, requirement k uses at least ``constants[k] - slopes[k] @ x`` of its allowance.

    ``covers`` are the violated inequalities of single cutsets that were met on the way.
    """

    constants: Floats
    slopes: Floats
    covers: list[Row] = field(default_factory=list)

    @classmethod
    def empty(cls, plan: Plan) -> "Estimate":
        return cls(np.zeros(len(plan.terminals)), np.zeros((len(plan.terminals), len(plan.network.links))))

    def add(self, cutsets: Cutsets, bounds: Bounds, weights: Floats) -> None:
        """Count each cutset against the requirements, by ``weights[cutset, requirement]``."""
        add_up(cutsets, bounds, weights, self.constants, self.slopes)
        for at in np.flatnonzero(bounds.is_cover).tolist():
            slots = slice(*cutsets.start[at : at + 2])
            self.covers.append(knapsack(cutsets.links[slots], bounds.slopes[slots], bounds.constants[at], "cutset"))

    def shares(self, point: Floats) -> Floats:
        return self.constants - self.slopes @ point

    def inequalities(self, point: Floats, margin: float, family: str, room: Floats | float = WHOLE_RISK) -> list[Row]:
        """The covers, and a knapsack inequality for each requirement that exceeds its ``room`` by the margin."""
        links, excess = np.arange(len(point)), self.constants - room
        violated = np.flatnonzero(excess > 0).tolist()
        rows = (knapsack(links, self.slopes[at], excess[at], family) for at in violated)
        return [
            *self.covers,
            *(row for row, at in zip(rows, violated, strict=True) if _cuts(row, point, margin, excess[at])),
        ]


def knapsack(links: Ints, slopes: Floats, side: float, family: str) -> Row:
    """Scale ``slopes @ x >= side`` to the side 1. A link that meets it alone needs no larger coefficient."""
    used = slopes > 0
    return Row(links[used], np.clip(slopes[used] / side, _MIN_COEFFICIENT, 1), lower=1, family=family)


def _cuts(row: Row, point: Floats, margin: float, side: float) -> bool:
    """The margin is a share of the side or of the allowance, whichever is less."""
    return row.violation(point) > margin / max(side, 1)
