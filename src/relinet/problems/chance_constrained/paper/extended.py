"""The extended formulation (2) with the flows (3): one for each scenario and each terminal but the first."""

import numpy as np
import psutil

from relinet.arrays import Floats, Ints
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.mip.model import Model, Row
from relinet.mip.resolve_loop import resolve_on_highs
from relinet.problems.chance_constrained.cover import cover_of
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.paper.scenario_model import scenario_model
from relinet.problems.chance_constrained.preprocessing import ReducedInstance, preprocess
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
    for terminal in reduced.terminals[1:]:
        if search.expired:
            return Outcome.STOPPED
        _add_flows(model, reduced, connected, terminal)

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


def _add_flows(model: Model, reduced: ReducedInstance, connected: Ints, terminal: int) -> None:
    graph = reduced.graph
    scenarios = np.arange(len(connected))
    slots, owners = np.nonzero(reduced.scenarios.works()[graph.link])
    origins = np.repeat(np.arange(graph.size), np.diff(graph.start))[slots]
    flows = model.add_columns(np.zeros(len(slots)), integer=False)
    # (3a): a row for each scenario and node.
    parts = [
        (owners * graph.size + origins, flows, 1.0),
        (owners * graph.size + graph.neighbour[slots], flows, -1.0),
        (scenarios * graph.size + reduced.terminals[0], connected, -1.0),
        (scenarios * graph.size + terminal, connected, 1.0),
    ]
    model.add_entries(len(scenarios) * graph.size, *_joined(parts), lower=0.0, upper=0.0)
    # (3b): a row for each scenario and link, which the two directions of an edge share.
    uses, rows = np.unique(graph.link[slots] * len(scenarios) + owners, return_inverse=True)
    parts = [(rows, flows, 1.0), (np.arange(len(uses)), uses // len(scenarios), -1.0)]
    model.add_entries(len(uses), *_joined(parts), lower=-np.inf, upper=0.0)


def _joined(parts: list[tuple[Ints, Ints, float]]) -> tuple[Ints, Ints, Floats]:
    rows, columns, values = zip(*parts, strict=True)
    return np.concatenate(rows), np.concatenate(columns), np.repeat(values, [len(part) for part in rows])
