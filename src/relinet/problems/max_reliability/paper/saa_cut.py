"""The sample average approximation of Barrera, Cancela and Moreno (Sects. 3 and 4), by branch-and-cut."""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.failures.scenarios import unpack
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.reach import reach_sets, reachable
from relinet.kernels.residual import reaching_sink
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import POOL_AT_EVERY_NODE, PSEUDO_COSTS, Formulation, Node, Solver, Tuning
from relinet.mip.model import Model, Row
from relinet.problems.budgeted.kernels.designs import affords, alive_given, failing
from relinet.problems.max_reliability.definition import MaxReliability
from relinet.problems.max_reliability.preprocessing import ReducedInstance, preprocess
from relinet.search import Outcome, Search

_MIN_VIOLATION = 1e-3
"""By how much a fractional point must violate a cut (3)."""


def saa_cut(instance: MaxReliability, search: Search, *, fractional: bool = True, solver: Solver = "scip") -> Outcome:
    """A variable for each scenario, with the cuts (3) added as they are violated.

    Integral points are separated by graph search, and with ``fractional`` the root's other points by minimum cuts.
    """
    reduced = preprocess(instance, search)
    if search.closed:
        return Outcome.COMPLETE
    saa = _Approximation(reduced, search, fractional)
    priorities = (np.arange(len(saa.model.costs)) < len(reduced.links)).astype(np.int64)
    tuning = Tuning(priorities=priorities, parameters={**PSEUDO_COSTS, **POOL_AT_EVERY_NODE})
    formulation = Formulation(saa.model, saa.separate, saa.feasible, saa.offer, reduced.links, tuning)
    return branch_and_cut(formulation, search, solver)


class _Approximation:
    """The model (1)-(7) in x, z and u.

    As the paper suggests, u is replaced by x or by 0 wherever no conditional failure needs it:
    ``operative[scenario, link]`` is the column that stands for u, or -1 for a failed link.
    """

    def __init__(self, reduced: ReducedInstance, search: Search, fractional: bool) -> None:
        self.reduced, self.budgeted, self.search, self.fractional = reduced, reduced.budgeted, search, fractional
        budgeted = reduced.budgeted
        self.model = Model(maximise=True)
        self.built = self.model.add_columns(np.zeros(len(budgeted.costs)))
        self.connected = self.model.add_columns(budgeted.weights / reduced.total)
        self.model.add_rows([Row(self.built, budgeted.costs / (budgeted.budget or 1), upper=1, family="budget")])
        self.operative = np.where(unpack(budgeted.alive, len(budgeted.weights)).T, self.built.astype(np.int32), -1)
        self.model.add_rows(self._conditional_rows())

    def _conditional_rows(self) -> Iterator[Row]:
        threats = self.budgeted.threats
        for at, link in enumerate(threats.link.tolist()):
            triggers = threats.trigger[threats.start[at] : threats.start[at + 1]]
            struck = np.flatnonzero(unpack(threats.scenarios[at], len(self.connected)))
            new = struck[self.operative[struck, link] == link]
            self.operative[new, link] = self.model.add_columns(np.zeros(len(new)), integer=False)
            for column in self.operative[new, link].tolist():
                yield Row(np.array([column, link]), np.array([1.0, -1.0]), upper=0)  # (4)
            for column in self.operative[struck, link].tolist():
                if column >= 0:  # (6), (7), and the causal inequality of Sect. 4
                    yield Row(np.append(triggers, column), np.ones(len(triggers) + 1), upper=len(triggers))

    def offer(self, point: Floats, node: Node) -> None:
        """Give an integral design its true value, whatever z claims."""
        if node.integral and affords(self.reduced.budgeted, design := point[self.built] > 0.5):
            self.reduced.offer(design, self.search)

    def feasible(self, point: Floats) -> bool:
        return affords(self.reduced.budgeted, point[self.built] > 0.5) and not len(self._overclaimed(point))

    def separate(self, point: Floats, node: Node) -> Iterator[Row]:
        if not node.integral:
            if self.fractional and not node.depth:
                yield from self._minimum_cuts(point)
        elif affords(self.reduced.budgeted, design := point[self.built] > 0.5):
            yield from self._searched_cuts(point, design)
        else:
            # The solver's tolerance let the design past the budget.
            yield Row(self.built[design], np.ones(design.sum()), upper=design.sum() - 1.0, family="budget")

    def _overclaimed(self, point: Floats) -> Ints:
        lost = unpack(failing(self.budgeted, point[self.built] > 0.5), len(self.connected))
        return np.flatnonzero(lost & (point[self.connected] > 0.5))

    def _searched_cuts(self, point: Floats, design: Mask) -> Iterator[Row]:
        budgeted = self.budgeted
        alive = alive_given(budgeted.alive, budgeted.threats, design)
        reached = unpack(
            reach_sets(budgeted.graph, alive, design, budgeted.terminals[0], budgeted.everything), len(self.connected)
        )
        works, backwards = unpack(alive, len(self.connected)), budgeted.graph.reverse()
        for scenario in self._overclaimed(point).tolist():
            near_root = reached[:, scenario]
            terminal = budgeted.terminals[near_root[budgeted.terminals].argmin()]
            yield from self._cuts(scenario, near_root, reachable(backwards, design & works[:, scenario], terminal))

    def _minimum_cuts(self, point: Floats) -> Iterator[Row]:
        root, *others = self.budgeted.terminals.tolist()
        levels = np.append(np.maximum(point, 0), 0.0)
        for scenario, claimed in enumerate(point[self.connected].tolist()):
            if self.search.expired:
                return
            capacities = levels[self.operative[scenario]]
            for terminal in others if claimed > _MIN_VIOLATION else ():
                value, flow, near_root = max_flow(self.budgeted.graph, capacities, root, terminal, claimed)
                if value < claimed - _MIN_VIOLATION:
                    near_terminal = reaching_sink(self.budgeted.graph, capacities, flow, terminal)
                    yield from self._cuts(scenario, near_root, near_terminal)
                    break

    def _cuts(self, scenario: int, near_root: Mask, near_terminal: Mask) -> Iterator[Row]:
        """The cut next to the root and, if it is another, that next to the terminal which is cut off."""
        yield self._cut(scenario, near_root)
        if not (near_root | near_terminal).all() and not near_terminal[self.budgeted.terminals[0]]:
            yield self._cut(scenario, ~near_terminal)

    def _cut(self, scenario: int, side: Mask) -> Row:
        """The inequality (3): the scenario counts only if an operative link leaves this side."""
        columns = self.operative[scenario, leaving_links(self.budgeted.graph, side)]
        columns = np.append(columns[columns >= 0], self.connected[scenario])
        return Row(columns, np.append(np.ones(len(columns) - 1), -1.0), lower=0, family="scenario")
