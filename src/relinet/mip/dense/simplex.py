"""A dual simplex method: which pivots to make, and what they prove. Only :func:`safe_bound` needs to be trusted."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.jit import kernel, subroutine
from relinet.mip.dense.basis import (
    DUST,
    MIN_PIVOT,
    VIOLATED,
    Basis,
    Lp,
    Work,
    add_line,
    add_multiple,
    clear,
    direct,
    exchange,
    express,
    locate,
    new_work,
    price,
)

_BOUND_ERROR = 1e-12
"""More than the rounding error of a safe bound, as a share of the multipliers' sum."""
_DUAL_SLACK = 1e-13
_MAX_WEIGHT = 1e3
"""Devex's estimates only grow. Past this they start anew, or they would overflow and hide violated rows."""


@kernel
def optimise(lp: Lp, basis: Basis, cutoff: float, most_pivots: int) -> tuple[float, bool]:
    """Pivot until the point is optimal or its objective exceeds the cutoff.

    Returns the objective, which is infinite if the LP seems infeasible, and whether the pivots and the room sufficed.
    """
    work = new_work(lp, basis)
    price(lp, basis, work)
    return _iterate(lp, basis, work, locate(lp, basis, work), cutoff, most_pivots)


@kernel
def safe_bound(lp: Lp, basis: Basis) -> tuple[float, Floats]:
    """The Lagrangian bound and reduced costs of the basis's multipliers, valid however wrong those are."""
    count = len(lp.costs)
    reduced, bound, size = lp.costs.copy(), 0.0, 1.0
    for row, side in enumerate(lp.sides):
        dual = basis.reduced[count + row]
        if 0 < dual < 1e6:
            bound, size = bound + dual * side, size + dual
            add_line(reduced, -dual, lp.rows, row)
    for column in range(count):
        bound += reduced[column] * (lp.lower[column] if reduced[column] > 0 else lp.upper[column])
    return bound - _BOUND_ERROR * size, reduced


@kernel
def probe(lp: Lp, basis: Basis, columns: Ints, cutoff: float, most_pivots: int) -> Floats:
    """Estimate the objective, up to the cutoff, with each of these fractional columns at 0 and at 1."""
    objectives, inverse, work = np.empty((len(columns), 2)), np.empty_like(basis.inverse), new_work(lp, basis)
    size, basic, tight, _, place, values, reduced, weights = basis
    objective = 0.0
    for column, cost in enumerate(lp.costs):
        objective += cost * values[column]
    for at, column in enumerate(columns):
        for value in range(2):
            for line in range(size[0]):
                for other in range(size[0]):
                    inverse[line, other] = basis.inverse[line, other]
            trial = Basis(
                size.copy(),
                basic.copy(),
                tight.copy(),
                inverse,
                place.copy(),
                values.copy(),
                reduced.copy(),
                weights.copy(),
            )
            lp.lower[column] = lp.upper[column] = value
            objectives[at, value] = min(_iterate(lp, trial, work, objective, cutoff, most_pivots)[0], cutoff)
        lp.lower[column], lp.upper[column] = 0.0, 1.0
    return objectives


@subroutine
def _iterate(lp: Lp, basis: Basis, work: Work, objective: float, cutoff: float, most: int) -> tuple[float, bool]:
    count = len(lp.costs)
    for _ in range(most):
        leaving, missing = _most_violated(lp, basis)
        if leaving < 0 or objective > cutoff:
            return objective, True
        if basis.size[0] + 2 > len(basis.basic):
            break
        sign = 1.0 if missing > 0 else -1.0
        express(lp, basis, work, leaving, sign)
        entering, rate = _ratio_test(lp, basis, work)
        if entering < 0:
            # The multipliers follow the ray until they prove that no design is within the cutoff.
            _move_duals(basis, work, leaving, sign, 2 * (min(cutoff, 1.0) - objective) / abs(missing))
            return np.inf, True
        step = max(basis.reduced[entering] / rate, 0.0)
        objective += step * abs(missing)
        _move_duals(basis, work, leaving, sign, step)
        basis.reduced[entering] = 0.0
        direct(lp, basis, work, entering)
        _move_point(lp, basis, work, leaving, entering, abs(missing) / rate, rate)
        exchange(basis, work, count, leaving, entering, rate)
    return objective, False


@subroutine
def _most_violated(lp: Lp, basis: Basis) -> tuple[int, float]:
    """The variable that is furthest out of its bounds for its weight, and by how much it must rise."""
    count, values, weights = len(lp.costs), basis.values, basis.weights
    best, missing, score = -1, 0.0, 0.0
    for column in basis.basic[: basis.size[0]]:
        rise = min(max(values[column], lp.lower[column]), lp.upper[column]) - values[column]
        if abs(rise) > VIOLATED and rise**2 > score * weights[column]:
            best, missing, score = column, rise, rise**2 / weights[column]
    for at, slack in enumerate(values[count:]):
        if slack < -VIOLATED and slack**2 > score * weights[count + at] and basis.place[count + at] < 0:
            best, missing, score = count + at, -slack, slack**2 / weights[count + at]
    return best, missing


@subroutine
def _ratio_test(lp: Lp, basis: Basis, work: Work) -> tuple[int, float]:
    """Of the variables whose reduced costs reach zero first, give or take rounding, that with the largest rate."""
    count, limit = len(lp.costs), 1e100
    best, best_rate, largest = -1, 0.0, MIN_PIVOT
    for choosing in (False, True):
        for column, rate in enumerate(work.by_column):
            # A column at its upper bound has to fall, and one that is fixed stays.
            way = (lp.upper[column] - lp.lower[column]) * (1 - 2 * basis.values[column])
            reduced, pivot = way * basis.reduced[column], way * rate
            if (reduced <= limit * pivot) & (pivot > largest):
                if choosing:
                    best, best_rate, largest = column, rate, pivot
                else:
                    limit = min(limit, (max(reduced, 0.0) + _DUAL_SLACK) / pivot)
        for at in range(basis.size[0]):
            reduced, pivot = basis.reduced[count + basis.tight[at]], work.by_row[at]
            if (reduced <= limit * pivot) & (pivot > largest):
                if choosing:
                    best, best_rate, largest = count + basis.tight[at], pivot, pivot
                else:
                    limit = min(limit, (max(reduced, 0.0) + _DUAL_SLACK) / pivot)
    return best, best_rate


@subroutine
def _move_duals(basis: Basis, work: Work, leaving: int, sign: float, step: float) -> None:
    count = len(work.by_column)
    add_multiple(basis.reduced, -step, work.by_column, count)
    for at in range(basis.size[0]):
        basis.reduced[count + basis.tight[at]] -= step * work.by_row[at]
    basis.reduced[leaving] = sign * step


@subroutine
def _move_point(lp: Lp, basis: Basis, work: Work, leaving: int, entering: int, step: float, rate: float) -> None:
    count, values, weights = len(lp.costs), basis.values, basis.weights
    if weights[leaving] > _MAX_WEIGHT:
        for at in range(len(weights)):
            weights[at] = 1.0
    weight = weights[leaving] / rate**2
    clear(work.of_slacks)
    for line in range(basis.size[0] + (entering < count)):
        column, move = basis.basic[line], work.of_basic[line]
        if abs(move) > DUST:
            values[column] += step * move
            weights[column] = max(weights[column], move**2 * weight)
            add_line(work.of_slacks, move, lp.columns, column)
    slacks, of_rows = values[count:], weights[count:]
    for row in range(len(slacks)):
        slacks[row] += step * work.of_slacks[row]
        of_rows[row] = max(of_rows[row], work.of_slacks[row] ** 2 * weight)
    values[leaving], weights[entering] = np.rint(values[leaving]), max(weight, 1.0)
