"""The rounded cut rows: at ``level``, the coefficients of the built links of each cut add up to ``level``."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.rounding import rounded_row
from relinet.problems.min_cost_reliable.candidates import Candidates

_HIGHEST_LEVEL = 12
_MOST_LEVELS = 4


def rounded_coefficients(candidates: Candidates, only=None) -> dict[int, Floats]:
    """The links' coefficients at those levels that no lower one dominates, up to a few."""
    links, weights = np.arange(len(candidates)), candidates.weights
    samples = np.unique(weights)
    levels = np.arange(2, _HIGHEST_LEVEL + 1)[:, None]
    shares = np.minimum(np.ceil((levels - 1) * samples / candidates.budget) / levels, 1)
    # A level is kept if it gives some links a smaller share of the row than all that were kept before it.
    chosen, least = [2], shares[0]
    while len(chosen) < _MOST_LEVELS and (gains := np.maximum(least - shares, 0).sum(axis=1)).max() > 1e-9:
        chosen.append(int(gains.argmax()) + 2)
        least = np.minimum(least, shares[gains.argmax()])
    return {level: rounded_row(links, weights, candidates.budget, level).coefficients for level in only or sorted(chosen)}
