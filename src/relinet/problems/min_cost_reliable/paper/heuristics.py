"""The primal heuristics of Sect. 5.3. Disjoint paths fail independently, so their weights add up."""

import numpy as np

from relinet.arrays import Ints, Mask
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.problems.min_cost_reliable.paper.master import Master


def shortest_path_check(candidates: Candidates) -> bool:
    """Whether the shortest path is feasible, and so optimal."""
    return _offer_paths(candidates, [_shortest_path(candidates, np.zeros(len(candidates), dtype=np.bool_))])


def start_greedy(candidates: Candidates) -> list[Ints]:
    """Take shortest disjoint paths until they are feasible or there are no more, and return them."""
    paths = []
    taken = np.zeros(len(candidates), dtype=np.bool_)
    while not candidates.search.expired and len(path := _shortest_path(candidates, taken)):
        paths.append(path)
        taken[path] = True
        if _offer_paths(candidates, paths):
            break
    return paths


class LocalSearch:
    """The cheapest feasible set of disjoint paths among the master's, by the integer program (5.2)."""

    def __init__(self, master: Master) -> None:
        self.master, self.candidates = master, master.candidates
        self.costs, self.weights = np.zeros(0), np.zeros(0)

    def run(self) -> None:
        """Solve the program, unless no path has come since the last time that could be part of a better design."""
        master = self.master
        search = self.candidates.search
        seen = len(self.costs)
        if not (new := master.paths[seen:]):
            return
        self.costs = np.append(self.costs, [self.candidates.costs[path].sum() for path in new])
        self.weights = np.append(self.weights, [master.true_weight(master.hazards[path].sum()) for path in new])
        partners = np.maximum(master.fewest_paths - 1, self.weights < self.candidates.budget)
        useful = np.flatnonzero(self.costs + partners * self.costs.min() < search.objective)
        if len(useful) and useful[-1] >= seen:
            point = Program(self._model(useful)).solve(search.remaining).point
            if point is not None:
                _offer_paths(self.candidates, [master.paths[at] for at in useful[point > 0.5].tolist()])

    def _model(self, useful: Ints) -> Model:
        # With ξ substituted: disjoint paths cost the sum of their costs.
        model = Model()
        paths = [self.master.paths[at] for at in useful.tolist()]
        columns = model.add_columns(self.costs[useful])
        model.add_rows([Row(columns, self.weights[useful], lower=self.candidates.budget)])
        links, rows = np.unique(np.concatenate(paths), return_inverse=True)
        model.add_entries(len(links), rows, np.repeat(columns, list(map(len, paths))), 1, lower=-np.inf, upper=1)
        return model


def _shortest_path(candidates: Candidates, forbidden: Mask) -> Ints:
    source, sink = candidates.system.terminals.tolist()
    _, entered_by = shortest_paths(candidates.graph, np.where(forbidden, np.inf, candidates.costs), source, sink)
    return trace_path(candidates.graph, entered_by, sink)


def _offer_paths(candidates: Candidates, paths: list[Ints]) -> bool:
    design = np.zeros(len(candidates), dtype=np.bool_)
    for path in paths:
        design[path] = True
    if feasible := candidates.feasible(design):
        candidates.offer(design)
    return feasible
