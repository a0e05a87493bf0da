"""Our method for more than two terminals: branch-and-cut on the bridge formulation, after a try at enumeration."""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import LIGHT_STRONG_BRANCHING, Formulation, Solver, Tuning
from relinet.problems.chance_constrained.auto.spanning.bridge_model import BridgeModel
from relinet.problems.chance_constrained.auto.spanning.bridge_separation import BridgeSeparator
from relinet.problems.chance_constrained.auto.spanning.enumeration import settled_by_enumeration
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.designs import offer_thinned, spanning_of
from relinet.problems.chance_constrained.preprocessing import ReducedInstance, preprocess
from relinet.search import Outcome, Search
from relinet.tolerances import INTEGRALITY

_TUNING = Tuning(parameters=LIGHT_STRONG_BRANCHING)


def auto(instance: ChanceConstrained, search: Search, *, solver: Solver, enumeration: bool = True) -> Outcome:
    """Cover any terminals, in a directed or an undirected network."""
    if (reduced := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    offer_thinned(spanning_of(reduced), np.ones(len(reduced.costs), np.bool_), np.argsort(-reduced.costs), search)
    # HiGHS is chosen for a second opinion, which enumeration would keep it from giving.
    if enumeration and solver == "scip" and settled_by_enumeration(reduced, search):
        return Outcome.COMPLETE
    return cut_by_bridges(reduced, search, solver)


def cut_by_bridges(reduced: ReducedInstance, search: Search, solver: Solver) -> Outcome:
    """Solve the bridge formulation, rounding each of its LP points to a design."""
    spanning = spanning_of(reduced)
    links = len(reduced.costs)

    def round_down(built: Floats) -> None:
        support = built > INTEGRALITY
        design = support if reduced.feasible(support) else np.ones(links, dtype=np.bool_)
        offer_thinned(spanning, design, np.lexsort((-reduced.costs, built)), search)

    bridges = BridgeModel(reduced)
    separator = BridgeSeparator(reduced, bridges, search)
    formulation = Formulation(
        bridges.model, separator, separator.feasible, lambda point, _: round_down(point[:links]), tuning=_TUNING
    )
    return branch_and_cut(formulation, search, solver)
