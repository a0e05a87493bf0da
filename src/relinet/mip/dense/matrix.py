"""The rows of an LP in compressed form, as they are added, dropped and read by column."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.jit import kernel


class Matrix(NamedTuple):
    """Line i has the entries ``start[i]`` to ``start[i + 1]``, each a ``value`` where it meets an ``other`` line."""

    start: Ints
    other: Ints
    value: Floats


def no_rows() -> Matrix:
    return Matrix(np.zeros(1, np.int64), np.zeros(0, np.int64), np.zeros(0))


@kernel
def appended(rows: Matrix, dense: Floats, columns: Ints) -> Matrix:
    """Add dense rows, whose entries belong to these columns."""
    lines, size = len(rows.start) - 1, len(rows.other)
    total = size
    for row in range(len(dense)):
        for at in range(len(columns)):
            total += dense[row, at] != 0
    start, other, value = np.empty(lines + len(dense) + 1, np.int64), np.empty(total, np.int64), np.empty(total)
    for line in range(lines + 1):
        start[line] = rows.start[line]
    for entry in range(size):
        other[entry], value[entry] = rows.other[entry], rows.value[entry]
    for row in range(len(dense)):
        for at in range(len(columns)):
            if dense[row, at] != 0:
                other[size], value[size] = columns[at], dense[row, at]
                size += 1
        start[lines + row + 1] = size
    return Matrix(start, other, value)


@kernel
def selected(rows: Matrix, kept: Ints, numbers: Ints) -> Matrix:
    """Keep some rows, and give each column its new number, or drop it if that is -1."""
    start = np.zeros(len(kept) + 1, np.int64)
    for line, row in enumerate(kept):
        start[line + 1] = start[line]
        for entry in range(rows.start[row], rows.start[row + 1]):
            start[line + 1] += numbers[rows.other[entry]] >= 0
    other, value, size = np.empty(start[-1], np.int64), np.empty(start[-1]), 0
    for row in kept:
        for entry in range(rows.start[row], rows.start[row + 1]):
            if numbers[rows.other[entry]] >= 0:
                other[size], value[size] = numbers[rows.other[entry]], rows.value[entry]
                size += 1
    return Matrix(start, other, value)


@kernel
def transposed(rows: Matrix, count: int) -> Matrix:
    """The same entries by column, of which there are ``count``."""
    start, other, value = np.zeros(count + 2, np.int64), np.empty_like(rows.other), np.empty_like(rows.value)
    for column in rows.other:
        start[column + 2] += 1
    for column in range(count):
        start[column + 2] += start[column + 1]
    for row in range(len(rows.start) - 1):
        for entry in range(rows.start[row], rows.start[row + 1]):
            place = start[rows.other[entry] + 1]
            other[place], value[place], start[rows.other[entry] + 1] = row, rows.value[entry], place + 1
    return Matrix(start[: count + 1], other, value)
