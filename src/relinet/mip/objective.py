"""How costs reach a solver, and what may be claimed when it answers.

A solver's tolerances are absolute, so it resolves about ten digits below the largest cost that it is given.
Four steps keep that from costing an optimum:

1. A column that alone costs more than the incumbent is fixed, and its cost is not passed on.
2. Costs in two tiers, such as 1e12 beside cents, are moved together in a way that keeps the order of all designs.
3. Every bound is lowered by the solver's error, and the cutoff raised by it.
4. A feasible point whose LP value is within that error of the cutoff proves nothing about its node. Its design
   is kept, and cut off by a no-good inequality.
"""

import copy
import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats
from relinet.costs import ROUNDING, Resolution
from relinet.mip.model import MAX_SOLVER_COST, Model, Row, solver_scale
from relinet.search import Outcome, Search

_ABSOLUTE_ERROR, _RELATIVE_ERROR = 1e-4, 1e-12
"""By how much a solver's objective may be off: a thousand times its dual tolerance, and a share of the value."""
_MAX_NEAR_TIES = 1000
"""After cutting off this many designs that the solver cannot tell from the best, optimality is not claimed."""
_NEAR_TIES_BEFORE_RESTART = 10
_COARSE = 1e-6
"""An error of this share of the incumbent weakens the bounds so much that a restart with a finer scale pays."""


class _Tiers(NamedTuple):
    """Each cost is ``q * unit + r``, and the solver gets ``q * solver_unit + r``.

    All remainders together are less than half of either unit. So under both, designs are ordered by their sum of q
    first and by their sum of r second.
    """

    unit: float
    solver_unit: float

    def down(self, cost: float) -> float:
        whole = round(cost / self.unit)
        return whole * self.solver_unit + min(
            max(cost - whole * self.unit, -self.solver_unit / 2), self.solver_unit / 2
        )

    def up(self, value: float) -> float:
        whole = round(value / self.solver_unit)
        return whole * self.unit + (value - whole * self.solver_unit)


class Objective:
    """A model's objective as a solver gets it, for one search for designs that beat the incumbent.

    ``model`` is the minimisation to hand over. A *value* is in its units, and an *excess* is what a point costs, in
    the user's units, above the one that has every column at its cheaper bound.
    """

    def __init__(self, model: Model, search: Search) -> None:
        self._search = search
        self._sign = -1.0 if model.maximise else 1.0
        costs = self._sign * model.costs
        cheaper = np.where(costs < 0, model.upper, model.lower)
        self._base = np.where(np.isfinite(cheaper), cheaper, 0.0)
        self._paid = math.fsum((costs * self._base).tolist())
        self._bounded = bool(np.isfinite(cheaper[costs != 0]).all())

        too_dear = model.integer & self._bounded & (np.abs(costs) > self._excess + self._rounding)
        sizes = np.where(too_dear | (model.lower == model.upper), 0.0, np.abs(costs))
        self._priced = np.flatnonzero(sizes)
        self._binary = bool(np.all((model.integer & (model.upper - model.lower == 1))[self._priced]))
        self._dearest = float(sizes[model.integer].max(initial=0.0))
        self._resolution = Resolution(sizes)
        self._step = self._resolution.step if model.integer[self._priced].all() else 0.0
        self._tiers = None
        if self._binary:
            sizes, self._tiers = _close_gap(sizes, self._step, self._step or self._resolution.tolerance(self._dearest))
        sizes = np.rint(sizes / self._step) if self._step else sizes
        scale = solver_scale(sizes)
        self._scale = scale / (self._step or 1.0)

        self.model = copy.copy(model)
        self.model.maximise = False
        self.model.costs = np.sign(costs) * sizes * scale
        self.model.lower = np.where(too_dear, self._base, model.lower)
        self.model.upper = np.where(too_dear, self._base, model.upper)
        self._origin = self.model.value(self._base)
        self.near_ties = 0
        self._cutoff = (math.inf, math.inf)

    @property
    def cutoff(self) -> float:
        """A node whose value is above this holds no better design."""
        if self._cutoff[0] != self._excess:
            self._cutoff = self._excess, self._cutoff_below(self._excess)
        return self._cutoff[1]

    @property
    def outdated(self) -> bool:
        """Whether the incumbent now rules out columns whose costs keep the solver from seeing the others."""
        if not self._bounded or self._search.closed or not 2 * (self._excess + self._rounding) < self._dearest:
            return False
        coarse = _COARSE * self._scale * self._down(self._excess) < _ABSOLUTE_ERROR
        return coarse or self.near_ties > _NEAR_TIES_BEFORE_RESTART

    @property
    def proves_optimality(self) -> bool:
        """Whether a finished search shows that no design is better."""
        return self.near_ties < _MAX_NEAR_TIES if self._binary else not self.outdated

    def bound(self, value: float) -> float:
        """The bound on the user's objective that a solver's lower bound proves."""
        if math.isinf(value):
            return self._sign * value
        excess = (value - _error(value) - self._origin) / self._scale
        excess = excess if self._tiers is None else self._tiers.up(excess)
        return self._sign * (self._paid + (max(excess, 0.0) if self._bounded else excess))

    def rates(self, reduced_costs: Floats) -> Floats:
        """A solver's reduced costs in about the user's units. They are good for ranking columns."""
        return self._sign * reduced_costs / self._scale

    def settles(self, value: float, design: Floats) -> bool:
        """Whether a node whose optimum has this value, and rounds to this feasible point, holds nothing better."""
        if not self._binary or not self.proves_optimality:
            return True
        steps = np.abs(design - self._base)[self._priced] @ np.abs(self.model.costs[self._priced]) / self._scale
        excess = float(steps if self._tiers is None else self._tiers.up(steps))
        return excess == 0 or value > min(self.cutoff, self._cutoff_below(excess))

    def no_good(self, design: Floats) -> Row:
        """Cut off the points that pay for all that this one pays for. None of them is better."""
        self.near_ties += 1
        paid = self._priced[(design != self._base)[self._priced]]
        signs = np.sign(self.model.costs[paid])
        return Row(paid, signs, upper=float(signs @ design[paid]) - 1, family="near-tie")

    @property
    def _excess(self) -> float:
        return self._sign * self._search.objective - self._paid

    @property
    def _rounding(self) -> float:
        return ROUNDING * (abs(self._paid) + abs(self._excess))

    def _down(self, excess: float) -> float:
        return excess if self._tiers is None else self._tiers.down(excess)

    def _cutoff_below(self, excess: float) -> float:
        if math.isinf(excess):
            return excess
        rounding = ROUNDING * (abs(self._paid) + abs(excess))
        if self._step:
            # The incumbent may use columns that are fixed here, so its cost need not be a multiple of the step.
            better = (math.ceil(self._down(excess - rounding) / self._step) - 1) * self._step
        else:
            better = self._down(excess - max(self._resolution.tolerance(excess), rounding))
        value = self._origin + self._scale * better
        return value + _error(value)


def in_stages(model: Model, search: Search, solve: Callable[[Objective], Outcome]) -> Outcome:
    """Call ``solve``, which stops once its objective is outdated, until it ends with one that is not."""
    while not search.closed:
        objective = Objective(model, search)
        outcome = solve(objective)
        if outcome is Outcome.COMPLETE and objective.proves_optimality:
            return outcome
        if search.expired:
            return Outcome.STOPPED
        if not objective.outdated:
            if outcome is Outcome.COMPLETE:
                search.message = (
                    f"over {_MAX_NEAR_TIES:,} designs cost too nearly the same for the solver to tell them apart, so "
                    "the best is not proved optimal. Round the costs to fewer digits, or leave out the dearest links."
                )
            return Outcome.STOPPED
    return Outcome.COMPLETE


def _error(value: float) -> float:
    return _ABSOLUTE_ERROR + _RELATIVE_ERROR * abs(value)


def _close_gap(costs: Floats, step: float, saving: float) -> tuple[Floats, _Tiers | None]:
    """Find the tiers that shrink the largest cost most, if it hides a ``saving`` from the solver as it is."""
    best: tuple[Floats, _Tiers | None] = costs, None
    largest = float(costs.max(initial=0.0))
    if largest * _ABSOLUTE_ERROR <= 0.01 * saving * MAX_SOLVER_COST:
        return best
    top = math.floor(math.log10(largest)) + 1
    for unit in (largest, *(10.0**exponent for exponent in range(top, top - 8, -1))):
        wholes = np.rint(costs / unit)
        remainders = costs - wholes * unit
        if step:
            remainders = np.rint(remainders / step) * step
        solver_unit = 2 * (float(np.abs(remainders).sum()) + saving)
        moved = wholes * solver_unit + remainders
        whole_steps = not step or abs(math.remainder(unit, step)) <= 10 * ROUNDING * unit
        if whole_steps and solver_unit < unit / 2 and moved.max() < best[0].max():
            best = moved, _Tiers(unit, solver_unit)
    return best
