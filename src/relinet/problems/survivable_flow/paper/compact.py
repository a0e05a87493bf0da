"""The model (1)-(7): a column for each link, and a flow on each link in each scenario."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.formulation import Formulation, Node
from relinet.mip.model import Model, Row
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.problems.survivable_flow.cuts import HIGHS_MARGIN, Subproblems, settle_at_once, solver_shares, with_margin
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Outcome, Search


def compact(instance: SurvivableFlow, search: Search) -> Outcome:
    """The paper's mixed-integer model on HiGHS."""
    if (outcome := settle_at_once(instance, search)) is not None:
        return outcome
    subproblems = Subproblems(instance)

    def guard(point: Floats, _: Node) -> list[Row]:
        """Reject a design that carries the demand only within the solver's tolerances."""
        design = point[: len(instance.costs)] > 0.5
        cut = subproblems.first_short_cut(design)
        return [] if cut is None else [with_margin(subproblems.residual_row(cut, design))]

    return resolve_on_highs(Formulation(_flow_model(instance, subproblems), guard), search, tighten_root=False)


def _flow_model(instance: SurvivableFlow, subproblems: Subproblems) -> Model:
    graph, count = subproblems.graph, len(subproblems.shares)
    model = Model()
    model.add_columns(instance.costs)
    # A flow for each scenario and each step of the graph, so two for an undirected link and none for a loop.
    scenarios, slots = np.divmod(np.arange(count * len(graph.link)), len(graph.link))
    flows = model.add_columns(np.zeros(len(slots)), upper=np.inf, integer=False)
    links, ones = graph.link[slots], np.ones(len(slots))

    rows = np.arange(len(slots))
    shares = solver_shares(subproblems.shares[scenarios, links] * (1 + HIGHS_MARGIN))
    model.add_entries(len(rows), np.r_[rows, rows], np.r_[flows, links], np.r_[ones, -shares], lower=-np.inf, upper=0)

    supply = np.zeros((count, graph.size))
    supply[:, instance.source], supply[:, instance.sink] = 1, -1
    origins = np.repeat(np.arange(graph.size), np.diff(graph.start))
    rows = np.r_[scenarios * graph.size + origins[slots], scenarios * graph.size + graph.neighbour[slots]]
    sides = supply.ravel()
    model.add_entries(len(sides), rows, np.r_[flows, flows], np.r_[ones, -ones], lower=sides, upper=sides)
    return model
