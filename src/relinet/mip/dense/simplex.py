"""A dense dual simplex method for small LPs: minimise ``costs @ x`` with ``x @ rows >= sides`` and bounds.

A basis is a list of tight constraints, one for each variable. Only the variables that are not at a bound have a
line in the tableau, so a slack row costs nothing but its pricing. Nothing here needs to be trusted except
:func:`safe_bound`.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Coefficients, Floats, Ints
from relinet.kernels.jit import kernel, subroutine

_BOUND_ERROR = 1e-12
"""More than the rounding error of a safe bound, as a share of the multipliers' sum."""
_MIN_FACTOR = 1e-13
"""A line of the tableau that moves by less in a pivot stays as it is."""


_VIOLATED = 1e-7
_MIN_PIVOT = 1e-7
_DUAL_SLACK = 1e-13
_MAX_WEIGHT = 1e3
"""Devex's estimates only grow. Past this they start anew, or they would overflow and hide violated rows."""


class Lp(NamedTuple):
    """The costs are about 1 or less and not negative, and the bounds 0 or 1. ``rows`` is indexed by variable first."""

    costs: Floats
    lower: Floats
    upper: Floats
    rows: Coefficients | Floats
    sides: Floats


class Basis(NamedTuple):
    """With n variables, constraint j is the lower bound of variable j, n + j its upper bound, and 2n + i row i.

    ``tight[p]`` is the constraint at place p, and ``duals[p]`` its multiplier. The variables between their bounds
    are listed in ``basic`` up to the first -1; ``tableau[k, p]`` is the rate at which the k-th of them moves with
    the slack at place p. ``weights`` holds Devex's estimates for the variables and then for the rows.
    """

    point: Floats
    tight: Ints
    duals: Floats
    basic: Ints
    tableau: Floats
    weights: Floats


def first_basis(lp: Lp) -> Basis:
    """Put every variable at its lower bound."""
    count = len(lp.costs)
    empty = Basis(
        lp.lower.copy(), np.arange(count), lp.costs.copy(), np.full(count + 2, -1), np.empty((0, count)), np.ones(count)
    )
    return with_new_rows(lp, empty)


def with_new_rows(lp: Lp, basis: Basis) -> Basis:
    """Make room for the rows that were appended to the LP."""
    count, lines = len(lp.costs), int(basis.basic.argmin())
    tableau = np.empty((min(count, len(lp.sides)) + 1, count))
    tableau[:lines] = basis.tableau[:lines]
    lengths = np.square(lp.rows[:, len(basis.weights) - count :], dtype=np.float64).sum(axis=0)
    return basis._replace(tableau=tableau, weights=np.concatenate([basis.weights, lengths + 1.0]))


@kernel
def optimise(lp: Lp, basis: Basis, cutoff: float, most_pivots: int) -> tuple[float, bool]:
    """Pivot until the point is optimal or its objective exceeds the cutoff.

    Returns the objective, which is infinite if the LP seems infeasible, and whether the pivots were enough.
    """
    rates, column, slacks = np.empty(len(lp.costs)), np.empty(len(lp.sides)), np.empty(len(lp.sides))
    objective = 0.0
    for row in range(len(slacks)):
        slacks[row] = -lp.sides[row]
    for variable, value in enumerate(basis.point):
        if value:
            objective += lp.costs[variable] * value
            _add_multiple(slacks, value, lp.rows[variable])
    for _ in range(most_pivots):
        constraint, violation = _most_violated(lp, basis, slacks)
        if constraint < 0 or objective > cutoff:
            return objective, True
        _express(lp, basis, constraint, rates)
        place = _ratio_test(basis.duals, rates)
        if place < 0:
            return np.inf, True
        objective += violation * basis.duals[place] / rates[place]
        _pivot(lp, basis, constraint, violation, rates, place, column)
        _add_multiple(slacks, violation, column)
    return objective, False


@subroutine
def _add_multiple(total: Floats, factor: float, values: Floats) -> None:
    for at in range(len(total)):
        total[at] += factor * values[at]


@subroutine
def _most_violated(lp: Lp, basis: Basis, slacks: Floats) -> tuple[int, float]:
    count = len(lp.costs)
    best = -1
    violation = 0.0
    score = 0.0
    for variable in basis.basic:
        if variable < 0:
            break
        below, above = lp.lower[variable] - basis.point[variable], basis.point[variable] - lp.upper[variable]
        missed = max(below, above)
        if missed > _VIOLATED and missed**2 > score * basis.weights[variable]:
            best = variable if below > above else count + variable
            violation, score = missed, missed**2 / basis.weights[variable]
    for row, slack in enumerate(slacks):
        if slack < -_VIOLATED and slack**2 > score * basis.weights[count + row]:
            best, violation, score = 2 * count + row, -slack, slack**2 / basis.weights[count + row]
    return best, violation


@subroutine
def _express(lp: Lp, basis: Basis, constraint: int, rates: Floats) -> None:
    """Find the rate at which a constraint's slack moves with that at each place; 0 where a variable is fixed."""
    count = len(rates)
    row = constraint - 2 * count
    for place, tight in enumerate(basis.tight):
        variable, sign = (tight, 1.0) if tight < count else (tight - count, -1.0)
        rates[place] = sign * lp.rows[variable, row] if row >= 0 and variable < count else 0.0
    for line, variable in enumerate(basis.basic):
        if variable < 0:
            break
        if row >= 0 and lp.rows[variable, row]:
            _add_multiple(rates, float(lp.rows[variable, row]), basis.tableau[line])
        elif constraint in (variable, count + variable):
            _add_multiple(rates, 1.0 if constraint < count else -1.0, basis.tableau[line])
    for place, tight in enumerate(basis.tight):
        variable = tight if tight < count else tight - count
        if variable < count and lp.lower[variable] == lp.upper[variable]:
            rates[place] = 0.0


@subroutine
def _ratio_test(duals: Floats, rates: Floats) -> int:
    """Of the places whose multipliers reach zero first, give or take rounding, that with the largest pivot."""
    limit, best, pivot = 1e100, -1, _MIN_PIVOT
    for place, rate in enumerate(rates):
        if duals[place] + _DUAL_SLACK < limit * rate and rate > _MIN_PIVOT:
            limit = (duals[place] + _DUAL_SLACK) / rate
    for place, rate in enumerate(rates):
        if duals[place] <= limit * rate and rate > pivot:
            best, pivot = place, rate
    return best


@subroutine
def _pivot(lp: Lp, basis: Basis, constraint: int, violation: float, rates: Floats, place: int, column: Floats) -> None:
    """Put the constraint at the place. ``column`` gets the rates at which the rows then move with its slack."""
    point, tight, duals, basic, tableau, weights = basis
    count = len(point)
    pivot = rates[place]
    lines = _free_place(basis, place)
    weight = weights[constraint if constraint < count else constraint - count]
    if weight > _MAX_WEIGHT:
        weight = 1.0
        for at in range(len(weights)):
            weights[at] = 1.0
    for row in range(len(column)):
        column[row] = 0.0
    for line in range(lines):
        factor, variable = tableau[line, place] / pivot, basic[line]
        if abs(factor) > _MIN_FACTOR:
            point[variable] += factor * violation
            weights[variable] = max(weights[variable], factor**2 * weight)
            _add_multiple(tableau[line], -factor, rates)
            _add_multiple(column, factor, lp.rows[variable])
            tableau[line, place] = factor
    for row in range(len(column)):
        weights[count + row] = max(weights[count + row], column[row] ** 2 * weight)
    step = duals[place] / pivot
    for other in range(count):
        duals[other] = max(duals[other] - step * rates[other], 0.0)
    duals[place], tight[place] = step, constraint
    for line in range(lines if constraint < 2 * count else 0):
        if basic[line] == constraint % count:
            point[basic[line]] = np.rint(point[basic[line]])
            for other in range(count):
                tableau[line, other] = tableau[lines - 1, other]
            basic[line], basic[lines - 1] = basic[lines - 1], -1


@subroutine
def _free_place(basis: Basis, place: int) -> int:
    """If a bound holds the place, give its variable a line. Returns the number of lines."""
    count = len(basis.point)
    tight = basis.tight[place]
    lines = 0
    while basis.basic[lines] >= 0:
        lines += 1
    if tight >= 2 * count:
        return lines
    for other in range(count):
        basis.tableau[lines, other] = 0.0
    basis.basic[lines], basis.tableau[lines, place] = tight % count, 1.0 if tight < count else -1.0
    return lines + 1


@kernel
def safe_bound(lp: Lp, basis: Basis) -> tuple[float, Floats]:
    """The Lagrangian bound and reduced costs of the basis's multipliers, valid however wrong those are."""
    count = len(lp.costs)
    reduced, bound, size = lp.costs.copy(), 0.0, 1.0
    for place in range(count):
        row, dual = basis.tight[place] - 2 * count, basis.duals[place]
        if row >= 0 and 0 < dual < 1e6:
            bound, size = bound + dual * lp.sides[row], size + dual
            for variable in range(count):
                reduced[variable] -= dual * lp.rows[variable, row]
    for variable in range(count):
        bound += reduced[variable] * (lp.lower[variable] if reduced[variable] > 0 else lp.upper[variable])
    return bound - _BOUND_ERROR * size, reduced


@kernel
def probe(lp: Lp, basis: Basis, variables: Ints, cutoff: float, most_pivots: int) -> Floats:
    """Estimate the objective, up to the cutoff, with each of these fractional variables at 0 and at 1."""
    objectives, tableau = np.empty((len(variables), 2)), np.empty_like(basis.tableau)
    for at, variable in enumerate(variables):
        for value in range(2):
            for line in range(len(tableau)):
                for place in range(len(lp.costs) if basis.basic[line] >= 0 else 0):
                    tableau[line, place] = basis.tableau[line, place]
            point, tight, duals, basic, _, weights = basis
            trial = Basis(point.copy(), tight.copy(), duals.copy(), basic.copy(), tableau, weights.copy())
            lp.lower[variable] = lp.upper[variable] = value
            objectives[at, value] = min(optimise(lp, trial, cutoff, most_pivots)[0], cutoff)
        lp.lower[variable], lp.upper[variable] = 0.0, 1.0
    return objectives
