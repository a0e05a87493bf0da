"""The links and the scenarios that `auto` works with."""

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.flow import max_flow
from relinet.problems.survivable_flow.cuts import Cut, Subproblems
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Search

_FIRST_SCENARIOS = 50


class ActiveScenarios(Subproblems):
    """The subproblems, with a working set of scenarios whose shares are ``working``.

    The set starts with the weakest scenarios that no other implies, and takes in any that a design then fails.
    A scenario implies those that leave no link less capacity, since its flow fits in them too.
    Links that are not ``usable`` lie on no simple path from the source to the sink.
    """

    def __init__(self, instance: SurvivableFlow, search: Search) -> None:
        super().__init__(instance)
        self.costs, graph = instance.costs, self.graph
        self.usable = (graph.tails != graph.heads) & self.shares.any(axis=0)
        if graph.directed:
            self.usable &= (graph.heads != self.source) & (graph.tails != self.sink)
        self.shares *= self.usable
        self._chosen = self._weakest_scenarios(search)
        self.working: Floats = self.shares[self._chosen]

    def first_short_cut(self, design: Mask) -> Cut | None:
        cut = super().first_short_cut(design)
        if cut is not None and cut.scenario not in self._chosen:
            self._chosen.append(cut.scenario)
            self.working = self.shares[self._chosen]
        return cut

    def _weakest_scenarios(self, search: Search) -> list[int]:
        # The total breaks ties, so that a scenario comes before those that it implies.
        strengths = [
            (np.inf if search.expired else max_flow(self.graph, row, self.source, self.sink, np.inf)[0], row.sum())
            for row in self.shares
        ]
        chosen: list[int] = []
        for scenario in sorted(range(len(strengths)), key=strengths.__getitem__):
            if not np.all(self.shares[chosen] <= self.shares[scenario], axis=1).any():
                chosen.append(scenario)
            if len(chosen) == _FIRST_SCENARIOS or search.expired:
                break
        return chosen
