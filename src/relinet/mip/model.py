"""A mixed-integer model as arrays, independent of any solver."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from relinet.arrays import Floats, Ints, Mask
from relinet.tolerances import INTEGRALITY

MAX_SOLVER_COST = 2.0**20
"""Larger costs make the simplex method unstable."""


@dataclass(frozen=True, eq=False, slots=True)
class Row:
    """``lower <= coefficients @ point[columns] <= upper``, with no column twice.

    Cuts are counted by ``family``.
    """

    columns: Ints
    coefficients: Floats
    lower: float = -math.inf
    upper: float = math.inf
    family: str = "cut"

    def violation(self, point: Floats) -> float:
        """By how much the point misses the row; at most zero if it meets it."""
        activity = float(self.coefficients @ point[self.columns])
        return max(self.lower - activity, activity - self.upper)


def cover_row(columns: Ints, least: float = 1, family: str = "cut") -> Row:
    """Require the columns to sum to at least ``least``."""
    return Row(columns, np.ones(len(columns)), lower=least, family=family)


class RowBlock(NamedTuple):
    """Rows in compressed form: row ``i`` has the entries ``starts[i]`` to ``starts[i + 1]``."""

    starts: Ints
    columns: Ints
    coefficients: Floats
    lower: Floats
    upper: Floats


def stack_rows(rows: Iterable[Row]) -> RowBlock:
    """Compress a list of rows."""
    rows = list(rows)
    return RowBlock(
        np.cumsum([0, *(len(row.columns) for row in rows)]),
        np.concatenate([np.zeros(0, np.int64), *(row.columns for row in rows)]),
        np.concatenate([np.zeros(0), *(row.coefficients for row in rows)]),
        np.array([row.lower for row in rows], dtype=np.float64),
        np.array([row.upper for row in rows], dtype=np.float64),
    )


class Model:
    """Columns and the rows that are known at the start."""

    def __init__(self, *, maximise: bool = False) -> None:
        self.maximise = maximise
        self.costs: Floats = np.zeros(0)
        self.lower: Floats = np.zeros(0)
        self.upper: Floats = np.zeros(0)
        self.integer: Mask = np.zeros(0, dtype=np.bool_)
        self.blocks: list[RowBlock] = []

    def add_columns(
        self, costs: ArrayLike, *, lower: ArrayLike = 0.0, upper: ArrayLike = 1.0, integer: bool = True
    ) -> Ints:
        """Add a column for each cost, binary by default, and return their indices."""
        first = len(self.costs)
        self.costs = np.append(self.costs, costs)
        count = len(self.costs) - first
        self.lower = np.append(self.lower, np.broadcast_to(lower, count))
        self.upper = np.append(self.upper, np.broadcast_to(upper, count))
        self.integer = np.append(self.integer, np.full(count, integer))
        return np.arange(first, first + count)

    def add_rows(self, rows: Iterable[Row]) -> None:
        self.blocks.append(stack_rows(rows))

    def add_entries(
        self, count: int, rows: Ints, columns: Ints, values: ArrayLike, *, lower: ArrayLike, upper: ArrayLike
    ) -> None:
        """Add ``count`` rows, numbered from 0, by their entries in any order. No position may come twice."""
        order = np.argsort(rows, kind="stable")
        starts = np.searchsorted(rows[order], np.arange(count + 1))
        entries = np.broadcast_to(values, len(rows)).astype(np.float64)[order]
        least, most = (np.broadcast_to(side, count).astype(np.float64) for side in (lower, upper))
        self.blocks.append(RowBlock(starts, columns[order], entries, least, most))

    def value(self, point: Floats) -> float:
        """The objective at a point."""
        return float(self.costs @ point)

    def rounded(self, point: Floats) -> Floats:
        """The point with its integer columns rounded."""
        return np.where(self.integer, np.rint(point) + 0.0, point)

    def is_integral(self, point: Floats) -> bool:
        return not (self.integer & (np.abs(point - np.rint(point)) > INTEGRALITY)).any()

    def objective_scale(self) -> float:
        """The :func:`solver_scale` of the costs, with the sign that makes this a minimisation."""
        return (-1.0 if self.maximise else 1.0) * solver_scale(np.abs(self.costs))


def solver_scale(sizes: Floats) -> float:
    """The factor that brings the largest cost near ``MAX_SOLVER_COST``, far above the solvers' absolute tolerances.

    It is a power of two, so nothing is rounded. Whole costs that are small enough stay: solvers prune by them.
    """
    largest = float(sizes.max(initial=0.0))
    if largest <= MAX_SOLVER_COST and np.all(sizes % 1 == 0):
        return 1.0
    return math.ldexp(MAX_SOLVER_COST, min(-math.frexp(largest)[1], 1000))
