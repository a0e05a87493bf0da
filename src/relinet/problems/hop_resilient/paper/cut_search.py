"""The branch-and-cut that the paper's models M2 and M3 share (Sect. 7.2)."""

from collections.abc import Callable
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import LIGHT_STRONG_BRANCHING, POOL_AT_EVERY_NODE, Formulation, Node, Solver, Tuning
from relinet.mip.model import Model, Row
from relinet.problems.hop_resilient.paper.requirement_cuts import Separator
from relinet.problems.hop_resilient.requirements import Candidates, Requirement
from relinet.search import Outcome, Search
from relinet.tolerances import INTEGRALITY

RootOnly = Annotated[
    bool | None,
    Field(description="separate fractional points only at the root, as published; by default only the MIP does so"),
]
Fractional = Literal["nowhere", "root", "tree"]
"""Where fractional points are separated."""

_STALL_ROUNDS, _STALL_GAIN = 3, 1e-4
_TUNING = Tuning(
    removable_columns=True,
    parameters={
        **LIGHT_STRONG_BRANCHING,
        **POOL_AT_EVERY_NODE,
        # The paper leaves CPLEX's general cuts on. Of SCIP's, these pay.
        "separating/zerohalf/freq": 1,
        "separating/maxstallroundsroot": 5,
    },
)


def fractional_for(separator: Separator, root_only: bool | None) -> Fractional:
    """The paper stops at the root. Without the MIP, a round at every node costs less than the nodes that it saves."""
    return "root" if (separator == "mip" if root_only is None else root_only) else "tree"


def cut_search(
    candidates: Candidates,
    requirements: list[Requirement],
    separate: Callable[[Floats], list[Row]],
    search: Search,
    *,
    fractional: Fractional,
    solver: Solver,
) -> Outcome:
    """Separate every integral point and, as far as ``fractional`` goes, the root until it stalls and each node once."""
    bounds: list[float] = []

    def is_due(node: Node) -> bool:
        if node.depth:
            return fractional == "tree" and not node.round
        if len(bounds) > _STALL_ROUNDS and bounds[-1] <= (1 + _STALL_GAIN) * bounds[-1 - _STALL_ROUNDS]:
            return False
        bounds.append(node.bound)
        return fractional != "nowhere"

    def rows_at(point: Floats, node: Node) -> list[Row]:
        if not node.integral and not is_due(node):
            return []
        # Several routines, and a demand's primary and backup graph, often give the same cut.
        distinct: dict[bytes, Row] = {}
        for row in separate(np.where(point > INTEGRALITY, point, 0.0)):
            distinct.setdefault(row.columns.tobytes(), row)
        return list(distinct.values())

    def feasible(point: Floats) -> bool:
        return candidates.meet(requirements, point > 0.5, search)

    model = Model()
    model.add_columns(candidates.costs)
    return branch_and_cut(Formulation(model, rows_at, feasible, links=candidates.links, tuning=_TUNING), search, solver)
