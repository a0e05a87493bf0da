"""The paper's separation MIP, r-lbcutM (Sect. 6.1)."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row
from relinet.problems.hop_resilient.kernels.distances import end_distances
from relinet.problems.hop_resilient.paper.arcs import Arcs

LIGHT = 1 - 1e-4
"""A cut that weighs less than this is violated."""

_SMALL_MODEL: dict[str, bool | int] = {
    "mip_heuristic_run_feasibility_jump": False,
    "mip_heuristic_run_rins": False,
    "mip_heuristic_run_rens": False,
    "mip_heuristic_run_root_reduced_cost": False,
    "mip_detect_symmetry": False,
    "mip_allow_restart": False,
    "mip_pscost_minreliable": 0,
}
"""What HiGHS does by default, and what costs more than it saves on models of this size."""


class CutModel:
    """The lightest cut of one requirement, as a MIP that is built once and solved for changing weights.

    If it is ``resilient``, the links of one failure set are cut for free.
    """

    def __init__(self, arcs: Arcs, *, resilient: bool) -> None:
        self._arcs = arcs
        self._weights = arcs.weights if resilient else np.full(len(arcs.columns), np.inf)
        fallible = np.isfinite(self._weights)
        model = Model()
        self._cut = model.add_columns(np.ones(len(fallible)))
        self._failed = model.add_columns(np.zeros(len(fallible)), upper=fallible)
        self._add_potentials(model)
        model.add_rows([Row(self._failed[fallible], self._weights[fallible] / arcs.budget, upper=1.0)])
        self._program = Program(model, relax=False, scale=True, objective_bound=LIGHT, **_SMALL_MODEL)

    def solve(self, values: Floats, seconds: float) -> Ints | None:
        """The lightest cut found in the time, without its failed links. None if none weighs less than 1."""
        self._program.set_costs(self._cut, values)
        while True:
            solution = self._program.solve(seconds)
            if solution.point is None or solution.objective >= LIGHT:
                return None
            cut, failed = solution.point[self._cut] > 0.5, solution.point[self._failed] > 0.5
            if self._weights[failed].sum() <= self._arcs.budget:
                return np.setdiff1d(self._jumping((~cut & ~failed).astype(np.float64)), np.flatnonzero(failed))
            # The set met row (21) only within the solver's tolerance.
            self._program.add_rows([Row(self._failed[failed], np.ones(failed.sum()), upper=failed.sum() - 1)])

    def _add_potentials(self, model: Model) -> None:
        """Add (18)-(20). Distances in the whole graph bound each potential, which gives each row a small M."""
        graph, owners, (source, sink, hops) = self._arcs.graph, self._arcs.owners, self._arcs.requirement.route
        behind, ahead = end_distances(graph, np.ones(len(owners)), source, sink, hops)
        upper = np.maximum(hops + 1 - behind, 0)
        lower = np.minimum(ahead, upper)
        lower[source], upper[sink] = hops + 1, 0
        potentials = model.add_columns(np.zeros(graph.size), lower=lower, upper=upper, integer=False)
        big = upper[graph.tails] - lower[graph.heads] - 1
        ones = np.ones(len(owners))
        columns = [potentials[graph.tails], potentials[graph.heads], self._cut[owners], self._failed[owners]]
        rows = np.tile(np.arange(len(owners)), 4)
        values = np.concatenate([ones, -ones, -big, -big])
        model.add_entries(len(owners), rows, np.concatenate(columns), values, lower=-np.inf, upper=1)

    def _jumping(self, present: Floats) -> Ints:
        """The links that skip a distance over the present ones. The MIP may also cut others that weigh nothing."""
        graph, owners = self._arcs.graph, self._arcs.owners
        behind, _ = end_distances(graph, present[owners], *self._arcs.requirement.route)
        return np.unique(owners[behind[graph.heads] > behind[graph.tails] + 1])
