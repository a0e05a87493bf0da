"""The rounded cut inequalities: at ``level``, the coefficients of the built links of each cut add up to ``level``."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.rounding import rounded_row
from relinet.problems.min_cost_reliable.candidates import Candidates

_MIN_GAIN = 1e-9
"""A level that lowers the shares by less differs from the chosen ones only by rounding."""
WHOLE_RISK = 1 + 1e-5
"""The side of a cut that shares the risk out. The slack keeps a solver from losing a design that meets it exactly."""
_HIGHEST_LEVEL = 12
_MAX_LEVELS = 4


def coefficients(candidates: Candidates, level: int) -> Floats:
    """The links' coefficients. One that is alone in a cut is a bridge, and as such counts one more."""
    row = rounded_row(np.arange(len(candidates)), candidates.weights, candidates.budget, level)
    return np.minimum(row.coefficients, level - 1)


def strong_levels(candidates: Candidates) -> list[int]:
    """A few levels, each of which gives some links a smaller share of a cut than all that were chosen before."""
    levels = np.arange(2, _HIGHEST_LEVEL + 1)[:, None]
    shares = np.minimum(np.ceil((levels - 1) * np.unique(candidates.weights) / candidates.budget) / levels, 1)
    chosen, least = [2], shares[0]
    while len(chosen) < _MAX_LEVELS and (gains := np.maximum(least - shares, 0).sum(axis=1)).max() > _MIN_GAIN:
        chosen.append(int(gains.argmax()) + 2)
        least = np.minimum(least, shares[gains.argmax()])
    return sorted(chosen)
