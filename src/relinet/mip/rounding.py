"""Rounded valid inequalities for cuts whose built links must outweigh a budget."""

import numpy as np

from relinet.arrays import Floats, Ints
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
