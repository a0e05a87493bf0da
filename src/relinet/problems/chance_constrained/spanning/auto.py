"""Our method for more than two terminals: branch-and-cut on the bridge formulation, after a try at enumeration."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Solver, Tuning
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.preprocessing import Core, preprocess
from relinet.problems.chance_constrained.spanning.bridge_model import BridgeModel
from relinet.problems.chance_constrained.spanning.bridge_separation import BridgeSeparator
from relinet.problems.chance_constrained.spanning.enumeration import settled_by_enumeration
from relinet.problems.chance_constrained.spanning.tasks import offer_thinned, task_of
from relinet.search import Outcome, Search

_TUNING = Tuning(parameters={"branching/relpscost/maxreliable": 1.0, "branching/relpscost/initcand": 10})
"""The trees are so small that SCIP's usual strong branching would take most of the time."""


def auto(instance: ChanceConstrained, search: Search, *, solver: Solver) -> Outcome:
    """Cover any terminals, in a directed or an undirected network."""
    if (core := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    # HiGHS is chosen for a second opinion, which enumeration would keep it from giving.
    if solver == "scip" and settled_by_enumeration(core, search):
        return Outcome.COMPLETE
    return cut_by_bridges(core, search, solver)


def cut_by_bridges(core: Core, search: Search, solver: Solver) -> Outcome:
    """Solve the bridge formulation, rounding each of its LP points to a design."""
    task, links = task_of(core), len(core.costs)

    def round_down(built: Floats) -> None:
        support = built > 1e-6
        design = support if core.feasible(support) else np.ones(links, dtype=np.bool_)
        offer_thinned(task, design, np.lexsort((-core.costs, built)), search)

    round_down(np.zeros(links))
    bridges = BridgeModel(core)
    separator = BridgeSeparator(core, bridges, search)
    formulation = Formulation(
        bridges.model, separator, separator.feasible, lambda point, _: round_down(point[:links]), tuning=_TUNING
    )
    return branch_and_cut(formulation, search, solver)
