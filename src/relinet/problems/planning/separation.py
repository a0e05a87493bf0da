"""The model, and the search for inequalities that a point violates."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.system import TooLarge
from relinet.kernels.flow import leaving_links
from relinet.kernels.rooted_cuts import violated_cuts
from relinet.mip.formulation import Node
from relinet.mip.model import Model, Row, cover_row
from relinet.mip.orientation import add_orientation
from relinet.mip.rounding import nearly_all
from relinet.problems.planning.bounds import RiskBounds
from relinet.problems.planning.charge_columns import ChargeColumns
from relinet.problems.planning.event_bound import EventBound
from relinet.problems.planning.judge import QUICK_STEPS
from relinet.tolerances import INTEGRALITY

_ROOT_MARGIN, _TREE_MARGIN = 0.003, 0.02
_TREE_ROUNDS = 3
_STALL_ROUNDS, _STALL_GAIN = 10, 2e-4
_LEFT_OUT = 0.7
"""The base of a fractional point leaves out links worth less than this."""


class Separator:
    """``undecided`` is the least cost of a design that had to be cut off because nothing could judge it."""

    def __init__(self, bounds: RiskBounds, *, oriented: bool) -> None:
        self.bounds = bounds
        self.judge = bounds.judge
        self.plan = plan = bounds.judge.plan
        self.model = model = Model()
        existing = plan.network.is_existing
        self.built = model.add_columns(plan.network.costs, lower=existing, upper=plan.useful | existing)
        model.add_rows(Row(rivals, np.ones(len(rivals)), upper=1) for rivals in plan.choices)
        self.columns = ChargeColumns(model, plan) if bounds.has_one_sum else None
        # Where trees are feasible, undirected cuts lose half.
        self.arcs = add_orientation(model, self.built) if oriented else None
        self._inward = plan.graph.bidirected().reverse()
        self.undecided = np.inf
        self._root_bounds: list[float] = []

    def feasible(self, point: Floats) -> bool:
        design = point[self.built] > 0.5
        try:
            return self.plan.allows(design) and bool(self.judge.shares(design).max() <= 1)
        except TooLarge:
            return False

    def __call__(self, point: Floats, node: Node) -> list[Row]:
        if not node.integral and self._has_had_enough(node):
            return []
        built = np.where(point[self.built] > INTEGRALITY, point[self.built].clip(0, 1), 0.0)
        margin = _TREE_MARGIN if node.depth else _ROOT_MARGIN
        rows = self._directed_cuts(point) or self.bounds.rounded_cutsets(built) or self._risk(point, built, margin)
        if node.integral:
            return rows if any(row.violation(point) > _ROOT_MARGIN for row in rows) else self._lazy(built > 0.5)
        if rows or (node.depth and self.bounds.has_one_sum):
            return rows
        return self._events(nearly_all(built, _LEFT_OUT), np.arange(len(self.plan.terminals)), built, margin)

    def _has_had_enough(self, node: Node) -> bool:
        if node.depth:
            return node.round >= _TREE_ROUNDS
        bounds = self._root_bounds
        bounds.append(node.bound)
        return len(bounds) > _STALL_ROUNDS and bounds[-1] < (1 + _STALL_GAIN) * bounds[-1 - _STALL_ROUNDS]

    def _risk(self, point: Floats, built: Floats, margin: float) -> list[Row]:
        rows = (
            []
            if self.bounds.existing is None
            else self.bounds.existing.estimate(built).inequalities(built, margin, "event")
        )
        if rows and not self.bounds.has_one_sum:
            return rows
        estimate, charges = self.bounds.by_cutsets(built)
        summed = estimate.inequalities(built, margin, "risk")
        # Where one cutset stands in for the sum, the columns' charges would count on top of it.
        if self.columns is not None and len(summed) > len(estimate.covers) and charges.weights.any():
            summed += self.columns.inequalities(estimate, charges, point)
        return rows + summed

    def _events(self, base: Mask, requirements: Ints, built: Floats, margin: float) -> list[Row]:
        return (
            EventBound(self.judge, base, requirements, QUICK_STEPS).estimate(built).inequalities(built, margin, "event")
        )

    def _lazy(self, design: Mask) -> list[Row]:
        """What cuts off a design that passes all quick bounds, unless it is feasible."""
        if not self.plan.allows(design):
            paid = np.flatnonzero(design & (self.plan.network.costs > 0))
            return [Row(paid, np.ones(len(paid)), upper=len(paid) - 1, family="budget")]
        try:
            missed = np.flatnonzero(self.judge.shares(design) > 1)
        except TooLarge:
            self.undecided = min(self.undecided, float(self.plan.network.costs[design].sum()))
            return [Row(self.built, np.where(design, -1.0, 1.0), lower=1.0 - design.sum(), family="undecided")]
        if not len(missed):
            return []
        # No subset of an unreliable design is more reliable.
        return self._events(design, missed, design.astype(np.float64), 0.5) or [
            cover_row(self.built[~design], 1, "cover")
        ]

    def _directed_cuts(self, point: Floats) -> list[Row]:
        if self.arcs is None:
            return []
        terminals = self.bounds.groups[0].terminals
        shores = violated_cuts(self._inward, point[self.arcs].clip(0), terminals, 1 - _TREE_MARGIN)
        return [cover_row(self.arcs[leaving_links(self._inward, shore)], 1, "directed") for shore in shores]
