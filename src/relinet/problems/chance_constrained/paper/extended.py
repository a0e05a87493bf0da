"""The extended formulation (2) with the flows (3): one for each scenario and each terminal but the first."""

import numpy as np
import psutil

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.mip.model import Row
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.problems.chance_constrained.cover import cover_of
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.paper.scenario_model import scenario_model
from relinet.problems.chance_constrained.preprocessing import ReducedInstance, preprocess
from relinet.problems.compact import add_flows
from relinet.search import Outcome, Search

_BYTES_PER_FLOW = 2000
"""The least that a solver takes for a flow variable and its row, once the first LP is set up."""
_TUNING = Tuning(
    presolve=True,
    solver_cuts=True,
    solver_heuristics=True,
    # On a model of this size, that heuristic runs for seconds past the time limit.
    highs={"mip_heuristic_run_feasibility_jump": False},
)


def extended(instance: ChanceConstrained, search: Search, *, solver: Solver = "highs") -> Outcome:
    """One compact model with a flow for every scenario: the paper's Ext-form."""
    if (reduced := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    _require_memory(reduced)
    model, connected = scenario_model(reduced, reduced.heavy, integer=True)
    (root, *others), works = reduced.terminals.tolist(), reduced.scenarios.works().T
    for terminal in others:
        if search.expired:
            return Outcome.STOPPED
        add_flows(model, instance.network, (root, terminal), works, connected)

    def guard(point: Floats, node: Node) -> list[Row]:
        design = point[: len(reduced.costs)] > 0.5
        return [cover_of(reduced, design)] if node.integral and not reduced.feasible(design) else []

    formulation = Formulation(model, guard, tuning=_TUNING)
    if solver == "highs":
        return resolve_on_highs(formulation, search, tighten_root=False)
    return branch_and_cut(formulation, search, solver)


def _require_memory(reduced: ReducedInstance) -> None:
    steps = int(np.bitwise_count(reduced.scenarios.alive[reduced.graph.link]).sum())
    flows = steps * (len(reduced.terminals) - 1)
    available = psutil.virtual_memory().available
    if flows * _BYTES_PER_FLOW > available:
        raise MemoryError(
            f"the model has {flows:,} flow variables and needs over {flows * _BYTES_PER_FLOW / 1e9:.1f} GB, "
            f"but {available / 1e9:.1f} GB are free. Use the method 'auto'."
        )
