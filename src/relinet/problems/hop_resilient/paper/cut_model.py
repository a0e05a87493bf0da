"""The paper's separation MIP, r-lbcutM (Sect. 6.1)."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row
from relinet.problems.hop_resilient.kernels.distances import end_distances
from relinet.problems.hop_resilient.paper.arcs import Arcs
from relinet.problems.hop_resilient.paper.separation_problem import LIGHT, Answer, Removal
from relinet.problems.hop_resilient.requirements import OutOfTime
from relinet.search import Search

_CAPPED_NODES = 100
"""Stands for the paper's 0.1 s. A limit on work, unlike one on time, gives the same search on every run."""

_SMALL_MODEL: dict[str, bool | int | float | str] = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}
"""What HiGHS does by default, and what costs more than it saves on models of this size."""


def solve_by_mip(arcs: Arcs, values: Floats, weights: Floats, search: Search, *, capped: bool) -> Answer:
    """Solve (17)-(23) on the links of positive value, since the others are cut for nothing."""
    model, links, cut, failed = _formulate(arcs, values, weights)
    limits = {"mip_max_nodes": _CAPPED_NODES} if capped else {}
    program = Program(model, relax=False, scale=False, objective_bound=LIGHT, **_SMALL_MODEL, **limits)
    while True:
        solution = program.solve(search.remaining)
        if search.expired:
            raise OutOfTime
        if solution.point is None or solution.objective >= LIGHT:
            return Answer(None, proved=solution.status != "stopped")
        fails = solution.point[failed] > 0.5
        if weights[links[fails]].sum() <= arcs.budget:
            removal = Removal(links[solution.point[cut] > 0.5], links[fails])
            return Answer(removal, proved=solution.status == "optimal")
        # The set met row (21) only within the solver's tolerance.
        program.add_rows([Row(failed[fails], np.ones(fails.sum()), upper=fails.sum() - 1)])


def _formulate(arcs: Arcs, values: Floats, weights: Floats) -> tuple[Model, Ints, Ints, Ints]:
    """The model, the links that short paths can use, and their columns u and t."""
    graph, (source, sink, hops) = arcs.graph, arcs.requirement.route
    behind, ahead = end_distances(graph, values[arcs.owners], source, sink, hops)
    used = (values[arcs.owners] > 0) & (behind[graph.tails] + ahead[graph.heads] < hops)
    links, owners = np.unique(arcs.owners[used], return_inverse=True)
    fallible = weights[links] <= arcs.budget
    model = Model()
    cut = model.add_columns(values[links], upper=values[links] < LIGHT)
    failed = model.add_columns(np.zeros(len(links)), upper=fallible)
    model.add_rows([Row(failed[fallible], weights[links[fallible]] / arcs.budget, upper=1.0)])  # (21)
    _add_potentials(model, arcs, used, (behind, ahead), (cut[owners], failed[owners]))
    return model, links, cut, failed


def _add_potentials(
    model: Model, arcs: Arcs, used: Mask, distances: tuple[Ints, Ints], removing: tuple[Ints, Ints]
) -> None:
    """Add (18)-(20). The distances from the source and to the sink bound each potential, and so each row's M."""
    source, sink, hops = arcs.requirement.route
    behind, ahead = distances
    tails, heads = arcs.graph.tails[used], arcs.graph.heads[used]
    upper = np.maximum(hops + 1 - behind, 0)
    lower = np.minimum(ahead, upper)
    lower[source], upper[sink] = hops + 1, 0
    potentials = model.add_columns(np.zeros(len(upper)), lower=lower, upper=upper, integer=False)
    big, ones = upper[tails] - lower[heads] - 1, np.ones(len(tails))
    columns = np.concatenate([potentials[tails], potentials[heads], *removing])
    entries = np.concatenate([ones, -ones, -big, -big])
    model.add_entries(len(tails), np.tile(np.arange(len(tails)), 4), columns, entries, lower=-np.inf, upper=1)
