"""Linear lower bounds on the probability that a cutset fails, as a function of which of its links are built.

A small LP over the subsets of the fractional links finds the convex envelope at a point. Its duals are then lifted,
one link after another, by dynamic programming over the undominated subsets. Only the lifting has to be right: it takes
each coefficient from the subsets themselves, whatever the LP said.
"""

import math
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.jit import kernel, subroutine
from relinet.tolerances import INTEGRALITY

_MAX_FRACTIONAL = 7
_MAX_PIVOTS = 40
_MAX_SUBSETS = 24
"""Past this many undominated subsets, the two last are replaced by one that dominates both."""
_FORBIDDEN = 3.0
"""What the LP pays for a subset that no feasible design builds. Others cost at most 1."""
_NEGLIGIBLE = 1e-4
_MIN_VIOLATION = 0.02
_PIVOT = 1e-9
_FILLER = 1e-3
"""Unused links enter the LP for a cover with this value, so that they share its right-hand side evenly."""


class Cutsets(NamedTuple):
    """Cutset ``i`` has the links ``links[start[i]:start[i + 1]]``, and others that fail with probability ``known``.

    In a feasible design all its built links fail together with a probability p of at most ``limit``. It is charged p
    times a lower bound on the chance that its shore is strongly connected, which ``cutset_bound.py`` derives from
    ``risk``, ``tree`` and ``split``. With the ``risk`` 0 it is charged p.
    """

    start: Ints
    links: Ints
    known: Floats
    limit: Floats
    risk: Floats
    tree: Floats
    split: Floats


class Bounds(NamedTuple):
    """Cutset ``i`` is charged at least ``constants[i]`` less the ``slopes`` of its built links, in any feasible design.

    ``values`` holds that at the point. If ``is_cover``, the point is no mixture of feasible subsets, and the expression
    is instead at most 0 in any feasible design.
    """

    constants: Floats
    slopes: Floats
    values: Floats
    is_cover: Mask


class _Charge(NamedTuple):
    limit: float
    risk: float
    tree: float
    split: float
    scale: float


class _Space(NamedTuple):
    chosen: Ints
    duals: Floats
    prices: Floats
    reduced: Floats
    inverse: Floats
    basic: Ints
    column: Floats
    subsets: Floats
    merged: Floats
    lifted: Mask


@kernel
def bound_cutsets(cutsets: Cutsets, failures: Floats, point: Floats) -> Bounds:
    """The best linear bound at the point for each cutset; all zero where its charge is negligible."""
    count, size = len(cutsets.known), _MAX_FRACTIONAL + 1
    bounds = Bounds(np.zeros(count), np.zeros(len(cutsets.links)), np.zeros(count), np.zeros(count, np.bool_))
    space = _Space(
        np.empty(size, np.int64),
        np.empty(size),
        np.empty(2**_MAX_FRACTIONAL),
        np.empty(2**_MAX_FRACTIONAL),
        np.empty((size, size + 1)),
        np.empty(size, np.int64),
        np.empty(size),
        np.empty((2 * _MAX_SUBSETS, 2)),
        np.empty((2 * _MAX_SUBSETS, 2)),
        np.empty(len(point), np.bool_),
    )
    for at in range(count):
        links = cutsets.links[cutsets.start[at] : cutsets.start[at + 1]]
        slopes = bounds.slopes[cutsets.start[at] : cutsets.start[at + 1]]
        limit, known = cutsets.limit[at], cutsets.known[at]
        unit = min(limit, 1.0)
        for attempt in range(3):
            is_cover = attempt == 1
            charge = _Charge(
                limit, cutsets.risk[at], cutsets.tree[at], cutsets.split[at], 0.0 if is_cover else 1 / unit
            )
            fractional, value, forbidden = _solve_envelope(space, charge, known, links, failures, point)
            if attempt == 0 and forbidden > _MIN_VIOLATION:
                continue
            constant = 0.0
            for place in range(len(links)):
                slopes[place] = 0.0
            if value > _NEGLIGIBLE:
                constant = value = _lift(space, charge, known, links, failures, point, fractional, slopes)
                for place in range(len(links)):
                    value -= slopes[place] * point[links[place]]
            if not is_cover or value > _MIN_VIOLATION:
                scale = 0.0 if value <= _NEGLIGIBLE else 1 / _FORBIDDEN if is_cover else unit
                bounds.constants[at], bounds.values[at], bounds.is_cover[at] = scale * constant, scale * value, is_cover
                for place in range(len(links)):
                    slopes[place] *= scale
                break
    return bounds


@subroutine
def _price(charge: _Charge, failure: float) -> float:
    """The scaled charge of a cutset that fails with this probability. It never falls as that rises."""
    if failure > charge.limit:
        return np.inf
    connected = 1.0
    if charge.risk > 0:
        whole = 1 - (charge.risk - failure) / (2 * (math.sqrt(failure) - failure))
        connected = max(min(whole, 1.0) ** 2, charge.tree) if whole > 0 else charge.tree * (failure > charge.split)
    return charge.scale * failure * connected


@subroutine
def _solve_envelope(
    space: _Space, charge: _Charge, known: float, links: Ints, failures: Floats, point: Floats
) -> tuple[int, float, float]:
    """Mix subsets of the fractional links, within the point, at the least price. The whole links are in all of them.

    Returns how many links were ``chosen``, the price, and the share of the forbidden subsets. Row 0 of the basis asks
    for a total of 1, and its last column holds the values.
    """
    chosen, inverse, basic, prices, count = space.chosen, space.inverse, space.basic, space.prices, 0
    for place in range(len(links)):
        value = point[links[place]]
        if value > 1 - INTEGRALITY:
            known *= failures[links[place]]
        elif value > INTEGRALITY or not charge.scale:
            at, count = count, min(count + 1, _MAX_FRACTIONAL)
            while at and point[links[chosen[at - 1]]] < value:
                chosen[at], at = chosen[at - 1], at - 1
            chosen[at] = place
    space.reduced[0], last = known, count + 1
    for at in range(count):
        for subset in range(1 << at):
            space.reduced[subset + (1 << at)] = space.reduced[subset] * failures[links[chosen[at]]]
    for subset in range(1 << count):
        prices[subset] = min(_price(charge, space.reduced[subset]), _FORBIDDEN)
    for row in range(last):
        for other in range(last):
            inverse[row, other] = row == other
        basic[row] = -row
        inverse[row, last] = max(point[links[chosen[row - 1]]], _FILLER * (not charge.scale)) if row else 1.0
    for _ in range(_MAX_PIVOTS):
        if not _pivot(space, count):
            break
    value = forbidden = 0.0
    for row in range(last):
        if basic[row] >= 0:
            value += prices[basic[row]] * inverse[row, last]
            forbidden += (prices[basic[row]] == _FORBIDDEN) * inverse[row, last]
    return count, value, forbidden


@subroutine
def _pivot(space: _Space, count: int) -> bool:
    """Compute the duals, and bring in a subset or a slack, ``-row``, if one improves. Says whether one did."""
    duals, inverse, basic, reduced, column = space.duals, space.inverse, space.basic, space.reduced, space.column
    for other in range(count + 1):
        duals[other] = 0.0
        for row in range(count + 1):
            duals[other] += space.prices[basic[row]] * inverse[row, other] if basic[row] >= 0 else 0.0
    reduced[0], entering, least = duals[0], 0, 0.0
    for at in range(count):
        if -duals[at + 1] < least:
            entering, least = -at - 1, -duals[at + 1]
        for subset in range(1 << at):
            reduced[subset + (1 << at)] = reduced[subset] + duals[at + 1]
    for subset in range(1 << count):
        if space.prices[subset] - reduced[subset] < least:
            entering, least = subset, space.prices[subset] - reduced[subset]
    if least > -_PIVOT:
        return False
    leaving, step = -1, np.inf
    for row in range(count + 1):
        column[row] = inverse[row, max(-entering, 0)]
        for at in range(count if entering > 0 else 0):
            column[row] += inverse[row, at + 1] * (entering >> at & 1)
        if column[row] > _PIVOT and inverse[row, count + 1] < step * column[row]:
            leaving, step = row, inverse[row, count + 1] / column[row]
    if leaving < 0:
        return False
    basic[leaving] = entering
    for other in range(count + 2):
        ratio = inverse[leaving, other] / column[leaving]
        for row in range(count + 1):
            inverse[row, other] = ratio if row == leaving else inverse[row, other] - ratio * column[row]
    return True


@subroutine
def _lift(
    space: _Space,
    charge: _Charge,
    known: float,
    links: Ints,
    failures: Floats,
    point: Floats,
    fractional: int,
    slopes: Floats,
) -> float:
    """Give every link its slope, and return the constant.

    Throughout, the price of each feasible subset of the links lifted so far, together with the whole links that are
    not, is at least the constant less its slopes. Unused links are lifted up, and then whole links down.
    """
    subsets, count, pending = space.subsets, 1, known
    subsets[0, 0], subsets[0, 1] = 0.0, 1.0
    for place in range(len(links)):
        space.lifted[place] = False
        pending *= failures[links[place]] if point[links[place]] > 1 - INTEGRALITY else 1.0
    floor = min(charge.limit, 1.0) * _NEGLIGIBLE / known
    for at in range(fractional):
        place = space.chosen[at]
        slopes[place], space.lifted[place] = max(-space.duals[at + 1], 0.0), True
        count = _extend(space, count, slopes[place], failures[links[place]], floor)
    constant = min(space.duals[0], _cheapest(space, count, charge, pending))
    for place in range(len(links)):
        if not space.lifted[place] and point[links[place]] <= 1 - INTEGRALITY:
            failure = failures[links[place]]
            slopes[place] = max(constant - _cheapest(space, count, charge, pending * failure), 0.0)
            count = _extend(space, count, slopes[place], failure, floor)
    for place in range(len(links)):
        if point[links[place]] > 1 - INTEGRALITY:
            pending = known
            for later in links[place + 1 :]:
                pending *= failures[later] if point[later] > 1 - INTEGRALITY else 1.0
            slopes[place] = min(max(_cheapest(space, count, charge, pending) - constant, 0.0), _FORBIDDEN)
            constant += slopes[place]
            count = _extend(space, count, slopes[place], failures[links[place]], floor)
    return constant


@subroutine
def _cheapest(space: _Space, count: int, charge: _Charge, pending: float) -> float:
    least = np.inf
    for at in range(count):
        least = min(least, space.subsets[at, 0] + _price(charge, pending * space.subsets[at, 1]))
    return least


@subroutine
def _extend(space: _Space, count: int, slope: float, failure: float, floor: float) -> int:
    """Add a link to the subsets, kept by rising slope and falling probability. Below ``floor`` that counts as 0."""
    subsets, merged = space.subsets, space.merged
    without = within = kept = 0
    while within < count:
        if without < count and subsets[without, 0] < subsets[within, 0] + slope:
            total, chance = subsets[without, 0], subsets[without, 1]
            without += 1
        else:
            total, chance = subsets[within, 0] + slope, subsets[within, 1] * failure
            within += 1
        chance = chance if chance > floor else 0.0
        if kept and chance >= merged[kept - 1, 1]:
            continue
        if kept < _MAX_SUBSETS and not (kept and total <= merged[kept - 1, 0] + _PIVOT):
            merged[kept, 0] = total
            kept += 1
        merged[kept - 1, 1] = chance
    for at in range(kept):
        subsets[at, 0], subsets[at, 1] = merged[at, 0], merged[at, 1]
    return kept


@kernel
def add_up(cutsets: Cutsets, bounds: Bounds, weights: Floats, constants: Floats, slopes: Floats) -> None:
    """Add to each requirement's constant and slopes those of the cutsets, by ``weights[cutset, requirement]``."""
    for at in range(len(weights)):
        for requirement in range(len(constants) if bounds.values[at] > 0 and not bounds.is_cover[at] else 0):
            weight = weights[at, requirement]
            if weight > 0:
                constants[requirement] += weight * bounds.constants[at]
                for slot in range(cutsets.start[at], cutsets.start[at + 1]):
                    slopes[requirement, cutsets.links[slot]] += weight * bounds.slopes[slot]
