"""The sample average approximation of Barrera, Cancela and Moreno (Sects. 3 and 4), by branch-and-cut."""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.failures.scenarios import unpack
from relinet.kernels.budget.task import alive_given, failing
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.reach import reach_sets
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.mip.model import Model, Row
from relinet.problems.max_reliability.definition import MaxReliability
from relinet.problems.max_reliability.preprocessing import Core, preprocess
from relinet.search import Outcome, Search


def saa_cut(instance: MaxReliability, search: Search, *, fractional: bool = True, solver: Solver = "scip") -> Outcome:
    """A variable for each scenario, with the cuts (3) added as they are violated.

    Integral points are separated by graph search, and with ``fractional`` the root's other points by minimum cuts.
    """
    core = preprocess(instance, search)
    if search.closed:
        return Outcome.COMPLETE
    saa = _Approximation(core, search, fractional)
    priorities = (np.arange(len(saa.model.costs)) < len(core.links)).astype(np.int64)
    tuning = Tuning(priorities=priorities)
    formulation = Formulation(saa.model, saa.separate, saa.feasible, saa.offer, core.links, tuning)
    return branch_and_cut(formulation, search, solver)


class _Approximation:
    """The model (1)-(7) in x, z and u.

    As the paper suggests, u is replaced by x or by 0 wherever no conditional failure needs it:
    ``operative[scenario, link]`` is the column that stands for u, or -1 for a failed link.
    """

    def __init__(self, core: Core, search: Search, fractional: bool) -> None:
        self.core, self.task, self.search, self.fractional = core, core.task, search, fractional
        task = core.task
        self.model = Model(maximise=True)
        self.built = self.model.add_columns(np.zeros(len(task.costs)))
        self.connected = self.model.add_columns(task.weights / core.total)
        self.model.add_rows([Row(self.built, task.costs / (task.budget or 1), upper=1, family="budget")])
        self.operative = np.where(unpack(task.alive, len(task.weights)).T, self.built.astype(np.int32), -1)
        self.model.add_rows(self._conditional_rows())

    def _conditional_rows(self) -> Iterator[Row]:
        threats = self.task.threats
        for at, link in enumerate(threats.link.tolist()):
            triggers = threats.trigger[threats.start[at] : threats.start[at + 1]]
            struck = np.flatnonzero(unpack(threats.scenarios[at], len(self.connected)))
            new = struck[self.operative[struck, link] == link]
            self.operative[new, link] = self.model.add_columns(np.zeros(len(new)), integer=False)
            for column in self.operative[new, link].tolist():
                yield Row(np.array([column, link]), np.array([1.0, -1.0]), upper=0)  # (4)
            for column in self.operative[struck, link].tolist():
                if column >= 0:  # (6), (7), and the causal row of Sect. 4
                    yield Row(np.append(triggers, column), np.ones(len(triggers) + 1), upper=len(triggers))

    def offer(self, point: Floats, node: Node) -> None:
        """Give an integral design its true value, whatever z claims."""
        if node.integral and self.core.affords(design := point[self.built] > 0.5):
            self.core.offer(design, self.search)

    def feasible(self, point: Floats) -> bool:
        return self.core.affords(point[self.built] > 0.5) and not len(self._overclaimed(point))

    def separate(self, point: Floats, node: Node) -> Iterator[Row]:
        if not node.integral:
            if self.fractional and not node.depth:
                yield from self._minimum_cuts(point)
        elif self.core.affords(design := point[self.built] > 0.5):
            yield from self._searched_cuts(point, design)
        else:
            # The solver's tolerance let the design past the budget.
            yield Row(self.built[design], np.ones(design.sum()), upper=design.sum() - 1.0, family="budget")

    def _overclaimed(self, point: Floats) -> Ints:
        lost = unpack(failing(self.task, point[self.built] > 0.5), len(self.connected))
        return np.flatnonzero(lost & (point[self.connected] > 0.5))

    def _searched_cuts(self, point: Floats, design: Mask) -> Iterator[Row]:
        task = self.task
        alive = alive_given(task.alive, task.threats, design)
        reached = unpack(reach_sets(task.graph, alive, design, task.terminals[0], task.everything), len(self.connected))
        for scenario in self._overclaimed(point).tolist():
            yield self._cut(scenario, reached[:, scenario])

    def _minimum_cuts(self, point: Floats) -> Iterator[Row]:
        root, *others = self.task.terminals.tolist()
        levels = np.append(np.maximum(point, 0), 0.0)
        for scenario, claimed in enumerate(point[self.connected].tolist()):
            if self.search.expired:
                return
            capacities = levels[self.operative[scenario]]
            for terminal in others if claimed > 1e-3 else ():
                value, _, side = max_flow(self.task.graph, capacities, root, terminal, claimed)
                if value < claimed - 1e-3:
                    yield self._cut(scenario, side)
                    break

    def _cut(self, scenario: int, side: Mask) -> Row:
        """The row (3): the scenario counts only if an operative link leaves this side."""
        columns = self.operative[scenario, leaving_links(self.task.graph, side)]
        columns = np.append(columns[columns >= 0], self.connected[scenario])
        return Row(columns, np.append(np.ones(len(columns) - 1), -1.0), lower=0, family="scenario")
