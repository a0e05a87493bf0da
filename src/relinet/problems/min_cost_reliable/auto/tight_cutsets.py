"""Tight cutsets, which fail with just the probability that is allowed, such as two links of 1e-3 at the risk 1e-6.

With round numbers they are common. The cutset inequalities must admit them, and are far weaker for it. Yet if one
fails with the probability p, a cutset that shares no link with it fails independently, and so with at most
(risk - p) / (1 - p): next to nothing. Few tight cutsets can pay, and those are searched as cases of their own.
"""

import math
from dataclasses import replace

import numpy as np

from relinet.arrays import Floats, Ints, flagged
from relinet.instance import PRODUCT_TOLERANCE
from relinet.problems.min_cost_reliable.candidates import MIN_ALLOWANCE, Candidates

_PRODUCT_ERROR = 1e-14
"""More than the relative error of a cutset's probability."""
_LEFT = 3 * PRODUCT_TOLERANCE
"""A tight cutset leaves less than this share of the allowance."""

_MAX_TRIED = 5_000_000


def without_tight_cutsets(candidates: Candidates) -> Candidates:
    """The case that no cutset is tight."""
    return replace(candidates, cut_allowance=candidates.allowance * (1 - _LEFT))


def with_tight_cutset(candidates: Candidates, cutset: Ints) -> Candidates:
    """The case that these links alone form a cut."""
    forced = flagged(cutset, len(candidates))
    chance = float(candidates.system.failures[cutset].prod())
    # The difference is not accurate, so it is rounded up.
    left = (candidates.allowance * (1 + _PRODUCT_ERROR) - chance) / (1 - chance)
    return replace(candidates, forced=forced, cut_allowance=min(max(left, MIN_ALLOWANCE), candidates.allowance))


def promising_tight_cutsets(candidates: Candidates) -> list[tuple[float, Ints]] | None:
    """The tight cutsets that a better s-t design may have, with a bound for each; None if they are too many."""
    shores = _cost_of_shores(candidates)
    members = np.flatnonzero(candidates.promising(candidates.costs + shores))
    costs, shores, weights = candidates.costs[members], shores[members], candidates.weights[members]
    heaviest = -math.log(without_tight_cutsets(candidates).cut_allowance)
    cutsets: list[tuple[float, Ints]] = []
    # Sets grow by one member at a time, in increasing order, while there is room for one.
    sets = np.arange(len(members))[:, None]
    while len(sets):
        weight = weights[sets].sum(axis=1)
        bounds = costs[sets].sum(axis=1) + shores[sets].max(axis=1)
        complete = (weight > candidates.budget) & (weight <= heaviest)
        cutsets += zip(bounds[complete].tolist(), members[sets[complete]], strict=True)
        room = weight + weights.min() <= heaviest
        sets, weight = sets[room], weight[room, None]
        if len(cutsets) > len(candidates) or sets.size * len(members) > _MAX_TRIED:
            return None
        bounds = costs[sets].sum(axis=1)[:, None] + costs + np.maximum(shores[sets].max(axis=1)[:, None], shores)
        fits = (sets[:, -1:] < np.arange(len(members))) & (weight + weights <= heaviest)
        parents, added = np.nonzero(fits & candidates.promising(bounds))
        sets = np.column_stack([sets[parents], added])
    return cutsets


def _cost_of_shores(candidates: Candidates) -> Floats:
    """The least cost of reaching each link and of going on from it, if it is in a tight cutset.

    Its other links fail and it works with the probability p (1 - q) / q. It is then a bridge, and the rest may fail
    with only ``left``. A cutset of k links fails with at least the k-th power of the least q, so by Menger's theorem
    each shore holds so many disjoint paths.
    """
    failures = candidates.system.failures
    left = np.maximum(2 * _LEFT * failures / (1 - failures), MIN_ALLOWANCE)
    paths = np.ceil(np.log(left) / math.log(max(failures.min(), MIN_ALLOWANCE)))
    return np.maximum(paths, 1) * candidates.approaches(candidates.costs)
