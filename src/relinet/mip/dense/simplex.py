"""A dual simplex method for small LPs: minimise ``costs @ x`` with ``rows @ x >= sides`` and bounds.

Few variables of a design's LP lie between their bounds. The method keeps the dense inverse of the matrix in which those
meet the tight rows, so other columns and slack rows cost only their entries. Nothing here needs to be trusted except
:func:`safe_bound`.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.jit import kernel, subroutine
from relinet.mip.dense.matrix import Matrix

_BOUND_ERROR = 1e-12
"""More than the rounding error of a safe bound, as a share of the multipliers' sum."""
_DUST = 1e-13
"""A smaller rate is taken for zero."""
_VIOLATED = 1e-7
_MIN_PIVOT = 1e-7
_DUAL_SLACK = 1e-13
_DUAL_ERROR = 1e-11
"""A column stays at its bound though its reduced cost has the wrong sign by this much."""
_MAX_WEIGHT = 1e3
"""Devex's estimates only grow. Past this they start anew, or they would overflow and hide violated rows."""
_ROOM = 64
"""For so many more tight rows the inverse has room."""


class Lp(NamedTuple):
    """The costs are about 1 or less and not negative, and the bounds 0 or 1. ``columns`` is ``rows`` transposed."""

    costs: Floats
    lower: Floats
    upper: Floats
    rows: Matrix
    columns: Matrix
    sides: Floats


class Basis(NamedTuple):
    """With n columns, variable n + i is the slack of row i, and its reduced cost is the row's multiplier.

    The first ``size[0]`` entries of ``basic`` are the columns between their bounds, and those of ``tight`` the rows
    without slack. ``place`` is a variable's position there, or -1. ``inverse[j, i]`` is the rate at which the j-th of
    those columns moves with the i-th of those slacks. ``weights`` are Devex's estimates.
    """

    size: Ints
    basic: Ints
    tight: Ints
    inverse: Floats
    place: Ints
    values: Floats
    reduced: Floats
    weights: Floats


class _Work(NamedTuple):
    """The rates of the leaving variable by column and by tight row; the moves of the basic columns and the slacks."""

    by_column: Floats
    by_row: Floats
    of_basic: Floats
    of_slacks: Floats


def first_basis(lp: Lp, room: int = 0) -> Basis:
    """Put every column at its lower bound."""
    nothing, no_numbers = np.zeros(0), np.zeros(0, np.int64)
    empty = Basis(
        np.zeros(1, np.int64), no_numbers, no_numbers, np.zeros((0, 0)), no_numbers, nothing, nothing, nothing
    )
    return with_room(lp, empty, room)


def with_room(lp: Lp, basis: Basis, room: int = 0) -> Basis:
    """Make room for the rows that were appended to the LP, and for more tight ones."""
    size, basic, tight, inverse, place, values, _, weights = basis
    if (needed := size[0] + room + _ROOM // 2) > len(basic):
        basic, tight = np.empty((2, needed + _ROOM // 2), np.int64)
        inverse, kept = np.empty((len(basic), len(basic))), slice(size[0])
        basic[kept], tight[kept], inverse[kept, kept] = basis.basic[kept], basis.tight[kept], basis.inverse[kept, kept]
    new = len(lp.costs) + len(lp.sides) - len(place)
    place, weights = np.concatenate([place, np.full(new, -1)]), np.concatenate([weights, np.ones(new)])
    return Basis(
        size, basic, tight, inverse, place, np.concatenate([values, np.zeros(new)]), np.zeros(len(place)), weights
    )


@kernel
def restore(lp: Lp, basis: Basis, basic: Mask, tight: int) -> bool:
    """Pivot these columns into a first basis, on the first ``tight`` rows. Returns whether it is dual feasible."""
    work, count = _new_work(lp, basis), len(lp.costs)
    for row in range(tight):
        _express(lp, basis, work, count + row, 1.0)
        entering, largest = -1, _MIN_PIVOT
        for column in range(count):
            if basic[column] and basis.place[column] < 0 and abs(work.by_column[column]) > largest:
                entering, largest = column, abs(work.by_column[column])
        if entering >= 0:
            _direct(lp, basis, work, entering)
            _exchange(basis, work, count, count + row, entering, work.by_column[entering])
    return _price(lp, basis, work) > -_VIOLATED


@kernel
def optimise(lp: Lp, basis: Basis, cutoff: float, most_pivots: int) -> tuple[float, bool]:
    """Pivot until the point is optimal or its objective exceeds the cutoff.

    Returns the objective, which is infinite if the LP seems infeasible, and whether the pivots and the room sufficed.
    """
    work = _new_work(lp, basis)
    _price(lp, basis, work)
    return _iterate(lp, basis, work, _locate(lp, basis, work), cutoff, most_pivots)


@kernel
def safe_bound(lp: Lp, basis: Basis) -> tuple[float, Floats]:
    """The Lagrangian bound and reduced costs of the basis's multipliers, valid however wrong those are."""
    count = len(lp.costs)
    reduced, bound, size = lp.costs.copy(), 0.0, 1.0
    for row, side in enumerate(lp.sides):
        dual = basis.reduced[count + row]
        if 0 < dual < 1e6:
            bound, size = bound + dual * side, size + dual
            _add_line(reduced, -dual, lp.rows, row)
    for column in range(count):
        bound += reduced[column] * (lp.lower[column] if reduced[column] > 0 else lp.upper[column])
    return bound - _BOUND_ERROR * size, reduced


@kernel
def probe(lp: Lp, basis: Basis, columns: Ints, cutoff: float, most_pivots: int) -> Floats:
    """Estimate the objective, up to the cutoff, with each of these fractional columns at 0 and at 1."""
    objectives, inverse, work = np.empty((len(columns), 2)), np.empty_like(basis.inverse), _new_work(lp, basis)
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


@kernel
def _new_work(lp: Lp, basis: Basis) -> _Work:
    room = len(basis.basic)
    return _Work(np.empty(len(lp.costs)), np.empty(room), np.empty(room), np.empty(len(lp.sides)))


@subroutine
def _add_multiple(total: Floats, factor: float, values: Floats, size: int) -> None:
    for at in range(size):
        total[at] += factor * values[at]


@subroutine
def _add_line(total: Floats, factor: float, matrix: Matrix, line: int) -> None:
    # Without a sign, an index needs no test for counting from the end.
    for entry in range(np.uint64(matrix.start[line]), np.uint64(matrix.start[line + 1])):
        total[np.uint64(matrix.other[entry])] += factor * matrix.value[entry]


@subroutine
def _clear(values: Floats) -> None:
    for at in range(len(values)):
        values[at] = 0.0


@subroutine
def _price(lp: Lp, basis: Basis, work: _Work) -> float:
    """Compute the reduced costs afresh. Returns the least multiplier, and puts 0 in place of a negative one."""
    count, size, duals, least = len(lp.costs), basis.size[0], work.by_row, 0.0
    _clear(duals)
    _clear(basis.reduced)
    _add_multiple(basis.reduced, 1.0, lp.costs, count)
    for line in range(size):
        _add_multiple(duals, lp.costs[basis.basic[line]], basis.inverse[line], size)
    for at in range(size):
        least, basis.reduced[count + basis.tight[at]] = min(least, duals[at]), max(duals[at], 0.0)
        _add_line(basis.reduced, -duals[at], lp.rows, basis.tight[at])
    return least


@subroutine
def _locate(lp: Lp, basis: Basis, work: _Work) -> float:
    """Compute the point and the slacks afresh, and return the objective."""
    count, size, values, objective = len(lp.costs), basis.size[0], basis.values, 0.0
    slacks = values[count:]
    for row, side in enumerate(lp.sides):
        slacks[row] = -side
    for column in range(count):
        at_upper = basis.reduced[column] < (_DUAL_ERROR if values[column] == 1 else -_DUAL_ERROR)
        values[column] = 0.0 if basis.place[column] >= 0 else lp.upper[column] if at_upper else lp.lower[column]
        if values[column]:
            _add_line(slacks, 1.0, lp.columns, column)
    for at in range(size):
        work.by_row[at] = slacks[basis.tight[at]]
    for line in range(size):
        value = 0.0
        for at in range(size):
            value -= basis.inverse[line, at] * work.by_row[at]
        values[basis.basic[line]] = value
        _add_line(slacks, value, lp.columns, basis.basic[line])
    for column in range(count):
        objective += lp.costs[column] * values[column]
    return objective


@subroutine
def _iterate(lp: Lp, basis: Basis, work: _Work, objective: float, cutoff: float, most: int) -> tuple[float, bool]:
    count = len(lp.costs)
    for _ in range(most):
        leaving, missing = _most_violated(lp, basis)
        if leaving < 0 or objective > cutoff:
            return objective, True
        if basis.size[0] + 2 > len(basis.basic):
            break
        sign = 1.0 if missing > 0 else -1.0
        _express(lp, basis, work, leaving, sign)
        entering, rate = _ratio_test(lp, basis, work)
        if entering < 0:
            # The multipliers follow the ray until they prove that no design is within the cutoff.
            _move_duals(basis, work, leaving, sign, 2 * (min(cutoff, 1.0) - objective) / abs(missing))
            return np.inf, True
        step = max(basis.reduced[entering] / rate, 0.0)
        objective += step * abs(missing)
        _move_duals(basis, work, leaving, sign, step)
        basis.reduced[entering] = 0.0
        _direct(lp, basis, work, entering)
        _move_point(lp, basis, work, leaving, entering, abs(missing) / rate, rate)
        _exchange(basis, work, count, leaving, entering, rate)
    return objective, False


@subroutine
def _most_violated(lp: Lp, basis: Basis) -> tuple[int, float]:
    """The variable that is furthest out of its bounds for its weight, and by how much it must rise."""
    count, values, weights = len(lp.costs), basis.values, basis.weights
    best, missing, score = -1, 0.0, 0.0
    for column in basis.basic[: basis.size[0]]:
        rise = min(max(values[column], lp.lower[column]), lp.upper[column]) - values[column]
        if abs(rise) > _VIOLATED and rise**2 > score * weights[column]:
            best, missing, score = column, rise, rise**2 / weights[column]
    for at, slack in enumerate(values[count:]):
        if slack < -_VIOLATED and slack**2 > score * weights[count + at] and basis.place[count + at] < 0:
            best, missing, score = count + at, -slack, slack**2 / weights[count + at]
    return best, missing


@subroutine
def _express(lp: Lp, basis: Basis, work: _Work, leaving: int, sign: float) -> None:
    """Find the rates at which a basic variable, times the sign, moves with each column and each tight row's slack."""
    size, row = basis.size[0], leaving - len(lp.costs)
    _clear(work.by_row)
    _clear(work.by_column)
    if row < 0:
        _add_multiple(work.by_row, sign, basis.inverse[basis.place[leaving]], size)
    else:
        _add_line(work.by_column, 1.0, lp.rows, row)
        for line in range(size):
            if work.by_column[basis.basic[line]]:
                _add_multiple(work.by_row, work.by_column[basis.basic[line]], basis.inverse[line], size)
    for at in range(size):
        if abs(work.by_row[at]) > _DUST:
            _add_line(work.by_column, -work.by_row[at], lp.rows, basis.tight[at])
    for line in range(size):
        work.by_column[basis.basic[line]] = 0.0


@subroutine
def _ratio_test(lp: Lp, basis: Basis, work: _Work) -> tuple[int, float]:
    """Of the variables whose reduced costs reach zero first, give or take rounding, that with the largest rate."""
    count, limit = len(lp.costs), 1e100
    best, best_rate, largest = -1, 0.0, _MIN_PIVOT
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
def _move_duals(basis: Basis, work: _Work, leaving: int, sign: float, step: float) -> None:
    count = len(work.by_column)
    _add_multiple(basis.reduced, -step, work.by_column, count)
    for at in range(basis.size[0]):
        basis.reduced[count + basis.tight[at]] -= step * work.by_row[at]
    basis.reduced[leaving] = sign * step


@subroutine
def _direct(lp: Lp, basis: Basis, work: _Work, entering: int) -> None:
    """Find the rates at which the basic columns move with the entering variable. A column gets the next line."""
    count, size, moves = len(lp.costs), basis.size[0], work.of_basic
    if entering >= count:
        for line in range(size):
            moves[line] = basis.inverse[line, basis.place[entering]]
        return
    _clear(moves)
    for entry in range(lp.columns.start[entering], lp.columns.start[entering + 1]):
        at, value = basis.place[count + lp.columns.other[entry]], lp.columns.value[entry]
        if at >= 0:
            for line in range(size):
                moves[line] -= value * basis.inverse[line, np.uint64(at)]
    basis.basic[size], moves[size] = entering, 1.0
    _clear(basis.inverse[size])


@subroutine
def _move_point(lp: Lp, basis: Basis, work: _Work, leaving: int, entering: int, step: float, rate: float) -> None:
    count, values, weights = len(lp.costs), basis.values, basis.weights
    if weights[leaving] > _MAX_WEIGHT:
        for at in range(len(weights)):
            weights[at] = 1.0
    weight = weights[leaving] / rate**2
    _clear(work.of_slacks)
    for line in range(basis.size[0] + (entering < count)):
        column, move = basis.basic[line], work.of_basic[line]
        if abs(move) > _DUST:
            values[column] += step * move
            weights[column] = max(weights[column], move**2 * weight)
            _add_line(work.of_slacks, move, lp.columns, column)
    slacks, of_rows = values[count:], weights[count:]
    for row in range(len(slacks)):
        slacks[row] += step * work.of_slacks[row]
        of_rows[row] = max(of_rows[row], work.of_slacks[row] ** 2 * weight)
    values[leaving], weights[entering] = np.rint(values[leaving]), max(weight, 1.0)


@subroutine
def _exchange(basis: Basis, work: _Work, count: int, leaving: int, entering: int, rate: float) -> None:
    """Update the inverse. The line of a column that leaves becomes zero, and so does the row of a slack that enters."""
    size, inverse, place = basis.size[0], basis.inverse, basis.place
    lines = size + (entering < count)
    new = size if entering < count else place[entering]
    for line in range(lines):
        factor = work.of_basic[line] / rate
        if abs(factor) > _DUST:
            _add_multiple(inverse[line], -factor, work.by_row, size)
        # A slack that leaves takes the place of one that enters. Otherwise the last one does.
        inverse[line, new] = factor if leaving >= count else inverse[line, size - 1]
    place[entering] = size if entering < count else -1
    if leaving >= count:
        basis.tight[new], place[leaving], basis.size[0] = leaving - count, new, lines
        return
    if new < size - 1:
        basis.tight[new], place[count + basis.tight[size - 1]] = basis.tight[size - 1], new
    line, last = place[leaving], lines - 1
    for at in range(last):
        inverse[line, at] = inverse[last, at]
    basis.basic[line], place[basis.basic[last]] = basis.basic[last], line
    place[leaving], basis.size[0] = -1, last
