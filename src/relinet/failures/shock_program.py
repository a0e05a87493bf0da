"""The calibration LP, on the HiGHS that scipy ships: instances are posed without the layer that solves them."""

import math
from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import csr_array

from relinet.arrays import Floats

_LP_NOISE = 1e-8
"""A shock with a smaller share is none."""
_SLACK = 1e-9
"""Keeps an optimum that is imposed on the next LP from making it infeasible by rounding."""
Group = tuple[int, ...]


class ShockProgram:
    """A column for the rate of each group's shock, and an equation for each link and each pair in ``shared``.

    ``groups`` starts with the single links. After the shocks comes a column for each of these: the share by
    which its shocks may exceed its rate. Rates can differ by many orders, so each column is in units of the
    most that it can be, and each equation is divided by its right-hand side.
    """

    def __init__(self, groups: Sequence[Group], rates: Sequence[float], shared: Mapping[Group, float]) -> None:
        self._groups = groups
        self._links = [group[0] for group in groups if len(group) == 1]
        sides: dict[Group, float] = {(link,): rates[link] for link in self._links}
        sides.update(shared)
        row_of = {part: row for row, part in enumerate(sides)}
        entries = [(row, len(groups) + row, -1.0) for row in range(len(self._links))]
        self._units = np.zeros(len(groups))
        for column, group in enumerate(groups):
            parts = [part for size in (1, 2) for part in combinations(group, size) if part in sides]
            self._units[column] = min(sides[part] for part in parts)
            entries += [(row_of[part], column, self._units[column] / sides[part]) for part in parts]
        rows, columns, values = zip(*entries, strict=True)
        self._matrix = csr_array((values, (rows, columns)))
        self._bounds = np.tile([0.0, np.inf], (self._matrix.shape[1], 1))
        self._floors: list[tuple[Floats, float]] = []

    def least_excess(self) -> dict[int, float]:
        """Minimise the links' excess, keep it there, and return it. All zeros mean that the groups suffice."""
        first = len(self._groups)
        costs = np.repeat([0.0, 1.0], [first, len(self._links)])
        self._bounds[first:, 1] = self._minimise(costs)[first:]
        return dict(zip(self._links, self._bounds[first:, 1].tolist(), strict=True))

    def fit(self, raised: Sequence[Group]) -> Floats:
        """The shocks' rates: the most for each pair of ``raised`` in turn, and then the least for large groups."""
        padding = (0, len(self._links))
        for pair in raised:
            on_both = np.pad(self._units * [set(pair) <= set(group) for group in self._groups], padding)
            on_both /= on_both.max()
            self._floors.append((on_both, math.fsum(on_both * self._minimise(-on_both)) * (1 - _SLACK)))
        sizes = np.array([len(group) for group in self._groups])
        costs = np.pad(self._units / self._units.max() * np.maximum(sizes - 2, 0) ** 2, padding)
        shares = self._minimise(costs)[: len(sizes)]
        return np.where(shares > _LP_NOISE, shares, 0) * self._units

    def _minimise(self, costs: Floats) -> Floats:
        floors = {"A_ub": [-row for row, _ in self._floors], "b_ub": [-least for _, least in self._floors]}
        sides = np.ones(self._matrix.shape[0])
        found = linprog(costs, A_eq=self._matrix, b_eq=sides, bounds=self._bounds, **(floors if self._floors else {}))
        if not found.success:
            raise RuntimeError(f"the calibration LP was not solved: {found.message}")
        return np.maximum(found.x, 0)
