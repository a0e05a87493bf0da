"""The restricted master problem of Sect. 4.2: a column for each link (ξ) and for each known path (λ)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.paths import shortest_paths
from relinet.mip.highs import Program, Solution
from relinet.mip.model import Model, Row
from relinet.mip.objective import Objective
from relinet.problems.min_cost_reliable.candidates import Candidates

MAX_PATHS = 1000
"""The paper's M: how many paths may use one link."""

_WEIGHT_ROW, _COUNT_ROW, _FIRST_LINK_ROW = 0, 1, 2


class Duals(NamedTuple):
    """α of the probability row (4.8), γ of the count row (4.10) and β of the links' rows (4.9)."""

    per_weight: float
    per_path: float
    prices: Floats


class Master:
    """The LP, which moves from node to node of the tree and keeps its columns and its basis."""

    def __init__(self, candidates: Candidates, objective: Objective) -> None:
        self.candidates = candidates
        self.objective = objective
        self.source, self.sink = candidates.system.terminals.tolist()
        self.hazards: Floats = -np.log1p(-candidates.system.failures)
        """A path survives with the probability ``exp(-hazards[path].sum())``."""
        safest = shortest_paths(candidates.graph, self.hazards, self.source, self.sink)[0][self.sink]
        self.fewest_paths = min(math.ceil(candidates.budget / self.weight(safest)), MAX_PATHS)
        self.paths: list[Ints] = []
        self.lower, self.upper = np.zeros(len(candidates)), np.ones(len(candidates))
        self._program = Program(
            self._model(), relax=True, scale=False, presolve="off", random_seed=candidates.search.seed
        )
        self._local_rows: Sequence[Row] = ()
        self._waiting_rows: list[Row] = []

    def true_weight(self, hazard: float) -> float:
        """Minus the logarithm of the probability that a path fails, but no more than meets the risk alone."""
        return -math.log(max(-math.expm1(-hazard), self.candidates.allowance))

    def weight(self, hazard: float) -> float:
        """A path's coefficient in (4.8). No design needs more than M paths of this weight, so M cuts none off."""
        return max(self.true_weight(hazard), self.candidates.budget / MAX_PATHS)

    def add_path(self, path: Ints) -> None:
        rows = np.concatenate([[_WEIGHT_ROW, _COUNT_ROW], _FIRST_LINK_ROW + path])
        values = np.concatenate([[self.weight(self.hazards[path].sum()), 1], np.full(len(path), -1)])
        self._program.add_column(0.0, rows, values, upper=1.0)
        self.paths.append(path)

    def add_cut(self, row: Row) -> None:
        """Add a row on the links that holds throughout the tree, from the next node on."""
        self._waiting_rows.append(row)

    def enter(self, lower: Floats, upper: Floats, rows: Sequence[Row], fewest_paths: int) -> None:
        """Take on a node's bounds on the links, its own rows and its k_min."""
        program = self._program
        upper = np.maximum(np.minimum(upper, self.objective.model.upper), lower)
        changed = np.flatnonzero((lower != self.lower) | (upper != self.upper))
        program.set_bounds(changed, lower[changed], upper[changed])
        program.set_row_bounds(_COUNT_ROW, fewest_paths, math.inf)
        self.lower, self.upper = lower, upper
        if self._waiting_rows or rows != self._local_rows:
            program.delete_rows(np.arange(program.row_count - len(self._local_rows), program.row_count))
            program.add_rows([*self._waiting_rows, *rows])
            self._waiting_rows, self._local_rows = [], rows

    def solve(self) -> Solution:
        return self._program.solve(self.candidates.search.remaining)

    def bound_if(self, link: int, built: int) -> float:
        """The objective over the known paths with one more link fixed."""
        column = np.array([link])
        self._program.set_bounds(column, built, built)
        objective = self.solve().objective
        self._program.set_bounds(column, self.lower[column], self.upper[column])
        return objective

    def duals(self) -> Duals:
        """Optimal duals of the last solution, with an infinite price on the links that the node forbids."""
        duals = self._program.duals().clip(0)
        count = len(self.upper)
        # An unused link's price may rise by its reduced cost. Left at zero, it attracts endless useless paths.
        slack = self._program.reduced_costs()[:count].clip(0) * (self.lower == 0)
        prices = duals[_FIRST_LINK_ROW : _FIRST_LINK_ROW + count] + slack / MAX_PATHS
        return Duals(duals[_WEIGHT_ROW], duals[_COUNT_ROW], np.where(self.upper > 0, prices, np.inf))

    def links_of(self, point: Floats) -> Floats:
        return point[: len(self.upper)].clip(self.lower, self.upper)

    def paths_of(self, point: Floats) -> list[Ints]:
        """The paths that a point uses."""
        return [self.paths[at] for at in np.flatnonzero(point[len(self.upper) + 1 :] > 0).tolist()]

    def _model(self) -> Model:
        candidates, model = self.candidates, Model()
        links = model.add_columns(self.objective.model.costs)
        # The artificial column only relaxes the master, so bounds hold whatever it costs.
        penalty = 2 * min(self.objective.cutoff, float(model.costs.sum())) + 2
        artificial = model.add_columns([penalty], upper=MAX_PATHS, integer=False)
        model.add_rows([Row(artificial, np.array([candidates.budget]), lower=candidates.budget)])
        model.add_rows([Row(artificial, np.ones(1), lower=self.fewest_paths)])
        model.add_entries(len(links), links, links, MAX_PATHS, lower=0, upper=np.inf)
        return model
