"""A basis of a small LP, and the linear algebra of a pivot: minimise ``costs @ x`` with ``rows @ x >= sides``.

Few variables of a design's LP lie between their bounds. A basis keeps the dense inverse of the matrix in which those
meet the tight rows, so other columns and slack rows cost only their entries.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.jit import kernel, subroutine
from relinet.mip.dense.matrix import Matrix

DUST = 1e-13
"""A smaller rate is taken for zero."""
VIOLATED = 1e-7
MIN_PIVOT = 1e-7
_DUAL_ERROR = 1e-11
"""A column stays at its bound though its reduced cost has the wrong sign by this much."""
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


class Work(NamedTuple):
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
    work, count = new_work(lp, basis), len(lp.costs)
    for row in range(tight):
        express(lp, basis, work, count + row, 1.0)
        entering, largest = -1, MIN_PIVOT
        for column in range(count):
            if basic[column] and basis.place[column] < 0 and abs(work.by_column[column]) > largest:
                entering, largest = column, abs(work.by_column[column])
        if entering >= 0:
            direct(lp, basis, work, entering)
            exchange(basis, work, count, count + row, entering, work.by_column[entering])
    return price(lp, basis, work) > -VIOLATED


@kernel
def new_work(lp: Lp, basis: Basis) -> Work:
    room = len(basis.basic)
    return Work(np.empty(len(lp.costs)), np.empty(room), np.empty(room), np.empty(len(lp.sides)))


@subroutine
def add_multiple(total: Floats, factor: float, values: Floats, size: int) -> None:
    for at in range(size):
        total[at] += factor * values[at]


@subroutine
def add_line(total: Floats, factor: float, matrix: Matrix, line: int) -> None:
    # Without a sign, an index needs no test for counting from the end.
    for entry in range(np.uint64(matrix.start[line]), np.uint64(matrix.start[line + 1])):
        total[np.uint64(matrix.other[entry])] += factor * matrix.value[entry]


@subroutine
def clear(values: Floats) -> None:
    for at in range(len(values)):
        values[at] = 0.0


@subroutine
def price(lp: Lp, basis: Basis, work: Work) -> float:
    """Compute the reduced costs afresh. Returns the least multiplier, and puts 0 in place of a negative one."""
    count, size, duals, least = len(lp.costs), basis.size[0], work.by_row, 0.0
    clear(duals)
    clear(basis.reduced)
    add_multiple(basis.reduced, 1.0, lp.costs, count)
    for line in range(size):
        add_multiple(duals, lp.costs[basis.basic[line]], basis.inverse[line], size)
    for at in range(size):
        least, basis.reduced[count + basis.tight[at]] = min(least, duals[at]), max(duals[at], 0.0)
        add_line(basis.reduced, -duals[at], lp.rows, basis.tight[at])
    return least


@subroutine
def locate(lp: Lp, basis: Basis, work: Work) -> float:
    """Compute the point and the slacks afresh, and return the objective."""
    count, size, values, objective = len(lp.costs), basis.size[0], basis.values, 0.0
    slacks = values[count:]
    for row, side in enumerate(lp.sides):
        slacks[row] = -side
    for column in range(count):
        at_upper = basis.reduced[column] < (_DUAL_ERROR if values[column] == 1 else -_DUAL_ERROR)
        values[column] = 0.0 if basis.place[column] >= 0 else lp.upper[column] if at_upper else lp.lower[column]
        if values[column]:
            add_line(slacks, 1.0, lp.columns, column)
    for at in range(size):
        work.by_row[at] = slacks[basis.tight[at]]
    for line in range(size):
        value = 0.0
        for at in range(size):
            value -= basis.inverse[line, at] * work.by_row[at]
        values[basis.basic[line]] = value
        add_line(slacks, value, lp.columns, basis.basic[line])
    for column in range(count):
        objective += lp.costs[column] * values[column]
    return objective


@subroutine
def express(lp: Lp, basis: Basis, work: Work, leaving: int, sign: float) -> None:
    """Find the rates at which a basic variable, times the sign, moves with each column and each tight row's slack."""
    size, row = basis.size[0], leaving - len(lp.costs)
    clear(work.by_row)
    clear(work.by_column)
    if row < 0:
        add_multiple(work.by_row, sign, basis.inverse[basis.place[leaving]], size)
    else:
        add_line(work.by_column, 1.0, lp.rows, row)
        for line in range(size):
            if work.by_column[basis.basic[line]]:
                add_multiple(work.by_row, work.by_column[basis.basic[line]], basis.inverse[line], size)
    for at in range(size):
        if abs(work.by_row[at]) > DUST:
            add_line(work.by_column, -work.by_row[at], lp.rows, basis.tight[at])
    for line in range(size):
        work.by_column[basis.basic[line]] = 0.0


@subroutine
def direct(lp: Lp, basis: Basis, work: Work, entering: int) -> None:
    """Find the rates at which the basic columns move with the entering variable. A column gets the next line."""
    count, size, moves = len(lp.costs), basis.size[0], work.of_basic
    if entering >= count:
        for line in range(size):
            moves[line] = basis.inverse[line, basis.place[entering]]
        return
    clear(moves)
    for entry in range(lp.columns.start[entering], lp.columns.start[entering + 1]):
        at, value = basis.place[count + lp.columns.other[entry]], lp.columns.value[entry]
        if at >= 0:
            for line in range(size):
                moves[line] -= value * basis.inverse[line, np.uint64(at)]
    basis.basic[size], moves[size] = entering, 1.0
    clear(basis.inverse[size])


@subroutine
def exchange(basis: Basis, work: Work, count: int, leaving: int, entering: int, rate: float) -> None:
    """Update the inverse. The line of a column that leaves becomes zero, and so does the row of a slack that enters."""
    size, inverse, place = basis.size[0], basis.inverse, basis.place
    lines = size + (entering < count)
    new = size if entering < count else place[entering]
    for line in range(lines):
        factor = work.of_basic[line] / rate
        if abs(factor) > DUST:
            add_multiple(inverse[line], -factor, work.by_row, size)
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
