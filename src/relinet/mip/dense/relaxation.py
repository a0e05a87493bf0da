"""The LP of one subproblem of the tree."""

from dataclasses import dataclass

import numpy as np

from relinet.arrays import Coefficients, Floats, Ints, Mask
from relinet.kernels.paths import approaches
from relinet.mip.dense.part import Part, Rows
from relinet.mip.dense.simplex import Lp, first_basis, optimise, probe, safe_bound, with_new_rows
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

_MIN_GAIN = 1e-6
"""Keeps a child without gain from hiding the gain of the other in their product."""
_PAST_CUTOFF = 1e-9
"""The simplex method goes on this far past the cutoff, so that the safe bound passes it too."""
_PIVOTS_AT_ONCE = 200
_BRANCHING_CANDIDATES = 4
_PROBING_PIVOTS = 20
_SLACK_ROWS = 100
"""How many rows a subproblem inherits besides the tight ones."""


@dataclass(frozen=True)
class Subproblem:
    """The minimal designs among ``links`` that contain the ``built`` ones, with rows that they meet."""

    bound: float
    depth: int
    links: Ints
    built: Mask
    rows: Coefficients | Floats
    sides: Floats


class Relaxation:
    """The LP's ``bound`` and ``reduced_costs``, safe from rounding. Reduced-cost fixing leaves the links ``free``.

    A design costs at least the bound plus the positive reduced costs of its links. A minimal one has a simple path
    through each of its links, so a link is fixed to zero if even the shortest such path leads past the cutoff.
    """

    def __init__(self, part: Part, subproblem: Subproblem, best: float) -> None:
        self.part = part
        self.subproblem = subproblem
        built = subproblem.built
        self.paid = float(part.costs[built].sum())
        # The LP sees only what is left to decide, so that a dear link that is built hides no cheap one.
        self.unit = best - self.paid
        costs = np.where(built, 0.0, np.minimum(part.costs, 2 * self.unit) / self.unit)
        self.lp = Lp(costs, built.astype(np.float64), np.ones(len(built)), subproblem.rows, subproblem.sides)
        self.basis = first_basis(self.lp)
        self.free = np.ones(len(built), dtype=np.bool_)
        self.bound, self.reduced_costs, self.point = self.paid, costs * self.unit, self.lp.lower

    def solve(self, cutoff: float, search: Search) -> bool:
        """Rule out the links whose paths' reduced costs lead past the cutoff. Returns whether the LP was solved."""
        part, objective, done = self.part, 0.0, False
        for _ in range(10 + len(self.lp.sides) // 4):
            if not done and not search.expired:
                objective, done = optimise(self.lp, self.basis, self._scaled(cutoff) + _PAST_CUTOFF, _PIVOTS_AT_ONCE)
        bound, reduced = safe_bound(self.lp, self.basis)
        self.bound, self.reduced_costs = self.paid + self.unit * bound, self.unit * reduced
        self.point = np.fmin(np.fmax(self.basis.point, self.lp.lower), self.lp.upper)
        if self.bound <= cutoff:
            lengths = np.where(self.free, np.maximum(self.reduced_costs, 0.0), np.inf)
            lengths[self.subproblem.built] = 0.0
            self.free &= self.bound + lengths + approaches(part.graph, lengths, part.source, part.sink) <= cutoff
            self.lp.upper[~self.free & (self.basis.point == 0)] = 0.0
        return done and objective < np.inf

    def is_pruned(self, cutoff: float) -> bool:
        """Whether the subproblem holds no design that costs at most the cutoff."""
        return self.bound > cutoff or bool(np.any(self.fixed_to_one(cutoff) & ~self.free))

    def fixed_to_one(self, cutoff: float) -> Mask:
        """The links that a better design must build: leaving one out would cost its negative reduced cost."""
        return self.subproblem.built | ((self.bound - self.reduced_costs > cutoff) & (self.lp.upper > 0))

    def add(self, rows: Rows) -> None:
        coefficients = np.ascontiguousarray(np.concatenate([self.lp.rows, rows.coefficients.T], axis=1))
        self.lp = self.lp._replace(rows=coefficients, sides=np.concatenate([self.lp.sides, rows.sides]))
        self.basis = with_new_rows(self.lp, self.basis)

    def branching_link(self, undecided: Mask, cutoff: float) -> int:
        """Choose among the ``undecided`` links by strong branching on the dearest, most fractional ones."""
        point, costs = self.point, self.part.costs
        fractional = np.flatnonzero(undecided & (point > INTEGRALITY) & (point < 1 - INTEGRALITY))
        if not len(fractional):
            return int(np.argmax(np.where(undecided, point, -1.0)))
        promise = (point * (1 - point) * (costs + 0.3 * costs.mean()))[fractional]
        candidates = fractional[np.argsort(-promise, kind="stable")[:_BRANCHING_CANDIDATES]]
        objectives = probe(self.lp, self.basis, candidates, self._scaled(cutoff), _PROBING_PIVOTS)
        gains = np.maximum(objectives - self._scaled(self.bound), _MIN_GAIN)
        return int(candidates[np.argmax(gains.prod(axis=1))])

    def narrowed(self, usable: Mask, built: Mask, depth: int) -> Subproblem:
        """A part of this subproblem."""
        slacks = self.point @ self.lp.rows - self.lp.sides
        kept = np.argsort(slacks, kind="stable")[: np.count_nonzero(slacks < INTEGRALITY) + _SLACK_ROWS]
        rows = self.lp.rows[usable].take(kept, axis=1)
        bound = max(self.bound, self.subproblem.bound)
        return Subproblem(bound, depth, self.subproblem.links[usable], built[usable], rows, self.lp.sides[kept])

    def _scaled(self, cost: float) -> float:
        return (cost - self.paid) / self.unit
