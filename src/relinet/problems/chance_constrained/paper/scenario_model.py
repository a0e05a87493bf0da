"""The part of formulations (2), (4) and (13) that is known at the start."""

from collections.abc import Callable

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.mip.formulation import Formulation, Node
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.cover import cover_of
from relinet.problems.chance_constrained.preprocessing import ReducedInstance

_SUM_ERROR = 1e-14
"""More than the relative error of summing the shares, which must not tighten inequality (2b)."""
_NEGLIGIBLE = 1e-7
"""A share of the allowance that the solvers cannot tell from zero."""


def scenario_model(reduced: ReducedInstance, required: Mask, *, integer: bool = False) -> tuple[Model, Ints]:
    """A binary column x for each link, then a column z for each scenario, and inequality (2b). Returns the model and z.

    The inequality is scaled by the allowance and errs on the lenient side, so it never cuts off a feasible design.
    The separator must reject the infeasible ones that slip through, by :func:`cover_of`.
    """
    model, required = Model(), required | reduced.heavy
    model.add_columns(reduced.costs)
    connected = model.add_columns(np.zeros(len(required)), lower=required, integer=integer)
    counted = ~required & (reduced.scenarios.weights > _NEGLIGIBLE * reduced.allowance)
    if counted.any():
        shares = reduced.scenarios.weights[counted] / reduced.allowance
        model.add_rows([Row(connected[counted], shares, lower=shares.sum() * (1 - _SUM_ERROR) - 1)])
    return model, connected


def benders_formulation(
    reduced: ReducedInstance, required: Mask, first_rows: list[Row], rows_at: Callable[[Floats, Node], list[Row]]
) -> Formulation:
    """Formulation (4) or (13), whose inequalities ``rows_at`` finds at any point but a feasible design."""
    links = len(reduced.costs)

    def feasible(point: Floats) -> bool:
        return reduced.feasible(point[:links] > 0.5)

    def separate(point: Floats, node: Node) -> list[Row]:
        # A feasible design is accepted whatever z says, as z can be set to match it at no cost.
        if node.integral and feasible(point):
            return []
        rows = rows_at(point, node)
        return [cover_of(reduced, point[:links] > 0.5)] if node.integral and not rows else rows

    model, _ = scenario_model(reduced, required)
    model.add_rows(first_rows)
    return Formulation(model, separate, feasible)
