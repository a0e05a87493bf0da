"""The LP of one subproblem of the tree."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.mip.dense.basis import Lp, first_basis, restore, with_room
from relinet.mip.dense.matrix import Matrix, appended, no_rows, selected, transposed
from relinet.mip.dense.part import Rows
from relinet.mip.dense.simplex import optimise, probe, safe_bound
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

_MIN_GAIN = 1e-6
"""Keeps a child without gain from hiding the gain of the other in their product."""
_PAST_CUTOFF = 1e-9
"""The simplex method goes on this far past the cutoff, so that the safe bound passes it too."""
_PIVOTS_AT_ONCE = 200
_BRANCHING_CANDIDATES = 6
_PROBING_PIVOTS = 20
_SLACK_ROWS = 60
"""How many rows a subproblem inherits besides the tight ones."""
_MAX_COARSENING = 100
"""The most that the built links of an inherited basis may cost, as a multiple of what is left to decide."""


class Subproblem(NamedTuple):
    """The minimal designs among the ``usable`` links that contain the ``built`` ones, with rows that they meet.

    Its LP starts from the ``basic`` columns and the first ``tight`` rows. Other ``links`` are there only for that.
    """

    bound: float
    depth: int
    links: Ints
    usable: Mask
    built: Mask
    rows: Matrix
    sides: Floats
    basic: Mask
    tight: int


def whole_problem(links: Ints) -> Subproblem:
    nothing = np.zeros(len(links), dtype=np.bool_)
    return Subproblem(0.0, 0, links, ~nothing, nothing, no_rows(), np.zeros(0), nothing, 0)


class Relaxation:
    """The LP's ``bound``, safe from rounding. Its ``point`` and other arrays have an entry for each usable link.

    A design costs at least the bound plus the positive reduced costs of its links. A minimal one has a path through
    each of its links, so a link stays ``free`` only if the shortest such path does not lead past the cutoff. Given
    lengths, ``detours`` bounds the rest of that path for each link.
    """

    def __init__(self, costs: Floats, subproblem: Subproblem, detours: Callable[[Floats], Floats], best: float) -> None:
        self.subproblem, self.detours = subproblem, detours
        self.columns = np.flatnonzero(subproblem.usable)
        self.costs, self.built = costs[self.columns], subproblem.built[self.columns]
        self.free = np.ones(len(self.columns), dtype=np.bool_)
        kept = subproblem.built & subproblem.basic
        is_fine = costs @ kept <= _MAX_COARSENING * (best - self.costs @ self.built)
        self._pose(costs, subproblem.built & ~kept, best)
        if not (is_fine and restore(self.lp, self.basis, subproblem.basic, subproblem.tight)):
            self._pose(costs, subproblem.built, best)
        self.bound, self.reduced_costs, self.point = self.paid, self.costs, self.built.astype(np.float64)

    def _pose(self, costs: Floats, paid: Mask, best: float) -> None:
        """The LP sees only what is left to decide, so that a dear link that is built hides no cheap one."""
        _, _, _, usable, built, rows, sides, _, tight = self.subproblem
        self.paid = float(costs @ paid)
        self.unit = best - self.paid
        shares = np.where(paid, 0.0, np.minimum(costs, 2 * self.unit) / self.unit)
        bounds = built.astype(np.float64), usable.astype(np.float64)
        self.lp = Lp(shares, *bounds, rows, transposed(rows, len(costs)), sides)
        self.basis = first_basis(self.lp, tight)

    def solve(self, cutoff: float, search: Search) -> bool:
        """Rule out the links whose paths' reduced costs lead past the cutoff. Returns whether the LP was solved."""
        target = self._scaled(cutoff) + _PAST_CUTOFF
        objective, done = optimise(self.lp, self.basis, target, _PIVOTS_AT_ONCE)
        for _ in range(10 + len(self.lp.sides) // 4):
            if done or search.expired:
                break
            self.basis = with_room(self.lp, self.basis)
            objective, done = optimise(self.lp, self.basis, target, _PIVOTS_AT_ONCE)
        bound, reduced = safe_bound(self.lp, self.basis)
        self.bound, self.reduced_costs = self.paid + self.unit * bound, self.unit * reduced[self.columns]
        self.point = np.fmin(np.fmax(self.basis.values[self.columns], self.built), self.free)
        if self.bound <= cutoff:
            lengths = np.where(self.free, np.maximum(self.reduced_costs, 0.0), np.inf)
            lengths[self.built] = 0.0
            self.free &= lengths + self.detours(lengths) <= cutoff - self.bound
            self.lp.upper[self.columns] = self.free | self.built
        return done and objective < np.inf

    def is_pruned(self, cutoff: float) -> bool:
        """Whether the subproblem holds no design that costs at most the cutoff."""
        return self.bound > cutoff or bool((self.built & ~self.free).any())

    def fixed_to_one(self, cutoff: float) -> Mask:
        """The links that a better design must build: leaving one out would cost its negative reduced cost."""
        return self.built | ((self.bound - self.reduced_costs > cutoff) & self.free)

    def add(self, rows: Rows) -> None:
        matrix = appended(self.lp.rows, np.ascontiguousarray(rows.coefficients, dtype=np.float64), self.columns)
        sides = np.concatenate([self.lp.sides, rows.sides])
        self.lp = Lp(*self.lp[:3], matrix, transposed(matrix, len(self.lp.costs)), sides)
        self.basis = with_room(self.lp, self.basis)

    def branching_link(self, undecided: Mask, cutoff: float) -> int:
        """Choose among the ``undecided`` links by strong branching on the dearest, most fractional ones."""
        point, costs = self.point, self.costs
        fractional = np.flatnonzero(undecided & (point > INTEGRALITY) & (point < 1 - INTEGRALITY))
        if not len(fractional):
            return int(np.argmax(np.where(undecided, point, -1.0)))
        promise = (point * (1 - point) * (costs + 0.3 * costs.mean()))[fractional]
        candidates = fractional[np.argsort(-promise, kind="stable")[:_BRANCHING_CANDIDATES]]
        objectives = probe(self.lp, self.basis, self.columns[candidates], self._scaled(cutoff), _PROBING_PIVOTS)
        gains = np.maximum(objectives - self._scaled(self.bound), _MIN_GAIN)
        return int(candidates[np.argmax(gains.prod(axis=1))])

    def narrowed(self, usable: Mask, built: Mask, depth: int) -> Subproblem:
        """A part of this subproblem."""
        count, tight = len(self.lp.costs), int(self.basis.size[0])
        is_usable, is_built = np.zeros((2, count), dtype=np.bool_)
        is_usable[self.columns], is_built[self.columns] = usable, built
        basic, is_tight = np.split(self.basis.place >= 0, [count])
        rows = np.argsort(np.where(is_tight, -np.inf, self.basis.values[count:]), kind="stable")
        rows = rows[: np.count_nonzero(is_tight | (self.basis.values[count:] < INTEGRALITY)) + _SLACK_ROWS]
        kept = is_usable | basic
        matrix = selected(self.lp.rows, rows, np.where(kept, kept.cumsum() - 1, -1))
        bound, links = max(self.bound, self.subproblem.bound), self.subproblem.links[kept]
        flags = is_usable[kept], is_built[kept]
        return Subproblem(bound, depth, links, *flags, matrix, self.lp.sides[rows], basic[kept], tight)

    def _scaled(self, cost: float) -> float:
        return (cost - self.paid) / self.unit
