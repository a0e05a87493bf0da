"""Rounding: of the inequality that a cut's built links outweigh a budget, and of a point up to a design."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.mip.model import Row


def rounded_row(cut: Ints, weights: Floats, budget: float, level: int, family: str = "rounded") -> Row:
    """The Chvátal-Gomory rounding of ``sum(weights[cut] * x[cut]) > budget`` whose right-hand side is ``level``.

    Scaled by (level - 1) / budget and rounded up, the sum is a whole number above level - 1.
    The inequality is strict and the budget positive: for ``>=``, pass a budget that is a hair smaller.
    A weight may be infinite, and ``level`` is at least 2.
    """
    # A link that outweighs the budget meets the row alone, so a larger coefficient only weakens it.
    coefficients = np.minimum(np.ceil((level - 1) * weights[cut] / budget), level)
    return Row(cut[coefficients > 0], coefficients[coefficients > 0], lower=level, family=family)


def nearly_all(built: Floats, left_out: float) -> Mask:
    """The smallest design that leaves out less than so much of a point. Below 1, the point violates its cover."""
    order = np.argsort(built)
    design = np.ones(len(built), dtype=np.bool_)
    design[order[built[order].cumsum() < left_out]] = False
    return design
