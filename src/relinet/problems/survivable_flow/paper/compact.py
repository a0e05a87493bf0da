"""The model (1)-(7): a column for each link, and a flow on each link in each scenario."""

from relinet.arrays import Floats
from relinet.mip.formulation import Formulation, Node
from relinet.mip.model import Row
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.problems.compact import add_flows, link_model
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

    model, shares = link_model(instance.network, instance.costs), solver_shares(subproblems.shares * (1 + HIGHS_MARGIN))
    add_flows(model, instance.network, (instance.source, instance.sink), shares)
    return resolve_on_highs(Formulation(model, guard), search, tighten_root=False)
