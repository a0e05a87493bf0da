"""Branch-and-cut on minimum cuts."""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.flow import leaving_links, max_flow
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Model, Row
from relinet.problems.survivable_flow.cuts import Cut, Subproblems, settle_at_once
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Outcome, Search


def auto(instance: SurvivableFlow, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Branch-and-cut on minimum cuts."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    flows = Subproblems(instance)

    def separate(point: Floats, node: Node) -> Iterator[Row]:
        for scenario, shares in enumerate(flows.shares):
            value, _, side = max_flow(flows.graph, shares * np.maximum(point, 0), flows.source, flows.sink, 1.0)
            if value < 1 - 1e-4:
                yield flows.capacity_row(Cut(scenario, leaving_links(flows.graph, side)))
        if node.integral and (cut := flows.first_short_cut(point > 0.5)) is not None:
            yield flows.residual_row(cut, point > 0.5)

    model = Model()
    model.add_columns(instance.costs)
    return branch_and_cut(Formulation(model, separate), search, solver)
