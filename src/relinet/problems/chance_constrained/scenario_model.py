"""The part of formulations (2), (4) and (13) that is known at the start, and the row that keeps them exact."""

from collections.abc import Callable

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.reach import reach_sets
from relinet.mip.formulation import Formulation, Node
from relinet.mip.model import Model, Row, cover_row
from relinet.problems.chance_constrained.preprocessing import Core

_NEGLIGIBLE = 1e-7
"""A share of the allowance that the solvers cannot tell from zero."""


def scenario_model(core: Core, required: Mask, *, integer: bool = False) -> tuple[Model, Ints]:
    """A binary column x for each link, then a column z for each scenario, and row (2b). Returns the model and z.

    The row is scaled by the allowance and errs on the lenient side, so it never cuts off a feasible design.
    The separator must reject the infeasible ones that slip through, by :func:`cover_of`.
    """
    model, required = Model(), required | core.heavy
    model.add_columns(core.costs)
    connected = model.add_columns(np.zeros(len(required)), lower=required, integer=integer)
    counted = ~required & (core.scenarios.weights > _NEGLIGIBLE * core.allowance)
    if counted.any():
        shares = core.scenarios.weights[counted] / core.allowance
        model.add_rows([Row(connected[counted], shares, lower=shares.sum() * (1 - 1e-14) - 1)])
    return model, connected


def benders_formulation(
    core: Core, required: Mask, first_rows: list[Row], rows_at: Callable[[Floats, Node], list[Row]]
) -> Formulation:
    """Formulation (4) or (13), whose rows ``rows_at`` finds at any point but a feasible design."""
    links = len(core.costs)

    def feasible(point: Floats) -> bool:
        return core.feasible(point[:links] > 0.5)

    def separate(point: Floats, node: Node) -> list[Row]:
        # A feasible design is accepted whatever z says, as z can be set to match it at no cost.
        if node.integral and feasible(point):
            return []
        rows = rows_at(point, node)
        return [cover_of(core, point[:links] > 0.5)] if node.integral and not rows else rows

    model, _ = scenario_model(core, required)
    model.add_rows(first_rows)
    return Formulation(model, separate, feasible)


def cover_of(core: Core, design: Mask) -> Row:
    """Cut off an infeasible design: some link must lead out of what it reaches in a disconnected scenario."""
    failing = core.failing(design)
    sides = reach_sets(core.graph, core.scenarios.alive, design, core.terminals[0], failing)
    at_tail, at_head = sides[core.graph.tails], sides[core.graph.heads]
    leaving = at_tail & ~at_head if core.graph.directed else at_tail ^ at_head
    return cover_row(np.flatnonzero((leaving & core.scenarios.alive).any(axis=1)), family="cover")
