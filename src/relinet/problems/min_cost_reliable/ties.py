"""Ties: cuts that fail with just the probability that is allowed, such as two links of 1e-3 at the risk 1e-6.

With round numbers they are common. The cut rows must admit them, and are far weaker for it. Yet a design with a
tie has next to nothing left for all its other cuts, so few ties can pay, and those are cases of their own.
"""

import math
from dataclasses import replace

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.instance import PRODUCT_TOLERANCE
from relinet.problems.min_cost_reliable.candidates import LEAST_ALLOWANCE, Candidates
from relinet.problems.min_cost_reliable.flow_bound import approaches

_LEFT = 3 * PRODUCT_TOLERANCE
"""A tie leaves less than this share of the allowance."""

_MOST_TRIED = 5_000_000


def without_ties(candidates: Candidates) -> Candidates:
    """The case that no cut is a tie."""
    return replace(candidates, cut_allowance=candidates.allowance * (1 - _LEFT))


def with_tie(candidates: Candidates, tie: Ints) -> Candidates:
    """The case that these links alone form a cut."""
    forced = np.zeros(len(candidates), dtype=np.bool_)
    forced[tie] = True
    chance = float(candidates.system.failures[tie].prod())
    # The difference is not accurate, so it is rounded up.
    left = (candidates.allowance * (1 + 1e-14) - chance) / (1 - chance)
    return replace(candidates, forced=forced, cut_allowance=min(max(left, LEAST_ALLOWANCE), candidates.allowance))


def ties_are_infeasible(candidates: Candidates) -> bool:
    """Whether more terminals are cut off too often for what a tie leaves than a tie's links can touch."""
    graph, failures = candidates.graph, candidates.system.failures
    left = _LEFT * candidates.allowance / (1 - candidates.allowance)
    stars = (graph.in_link[graph.in_start[node] : graph.in_start[node + 1]] for node in candidates.system.terminals[1:])
    exposed = sum(failures[star].prod() > left for star in stars)
    return bool(exposed * candidates.weights.min(initial=math.inf) > 2 * candidates.budget + 1e-6)


def promising_ties(candidates: Candidates) -> list[tuple[float, Ints]] | None:
    """The ties that a better design for two terminals may have, with a bound for each; None if they are too many."""
    sides = _cost_of_sides(candidates)
    members = np.flatnonzero(candidates.promising(candidates.costs + sides))
    costs, sides, weights = candidates.costs[members], sides[members], candidates.weights[members]
    heaviest = -math.log(without_ties(candidates).cut_allowance)
    ties: list[tuple[float, Ints]] = []
    # Sets grow by one member at a time, in increasing order, while there is room for one.
    sets = np.arange(len(members))[:, None]
    while len(sets):
        weight, bounds = weights[sets].sum(axis=1), costs[sets].sum(axis=1) + sides[sets].max(axis=1)
        complete = (weight > candidates.budget) & (weight <= heaviest)
        ties += zip(bounds[complete].tolist(), members[sets[complete]], strict=True)
        room = weight + weights.min() <= heaviest
        sets, weight = sets[room], weight[room, None]
        if len(ties) > len(candidates) or sets.size * len(members) > _MOST_TRIED:
            return None
        bounds = costs[sets].sum(axis=1)[:, None] + costs + np.maximum(sides[sets].max(axis=1)[:, None], sides)
        fits = (sets[:, -1:] < np.arange(len(members))) & (weight + weights <= heaviest)
        parents, added = np.nonzero(fits & candidates.promising(bounds))
        sets = np.column_stack([sets[parents], added])
    return ties


def _cost_of_sides(candidates: Candidates) -> Floats:
    """The least cost of reaching each link and of going on from it, if it is part of a tie.

    When the tie's other links fail this one is a bridge, and leaves so little that its sides need several paths.
    """
    failures = candidates.system.failures
    left = np.maximum(2 * _LEFT * failures / (1 - failures), LEAST_ALLOWANCE)
    paths = np.ceil(np.log(left) / math.log(max(failures.min(), LEAST_ALLOWANCE)))
    return np.maximum(paths, 1) * approaches(candidates, candidates.costs)
