"""The paper's ways to separate one requirement."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from relinet.arrays import Floats, Ints
from relinet.mip.model import Row, cover_row
from relinet.problems.hop_resilient.kernels.distances import end_distances
from relinet.problems.hop_resilient.kernels.minimal_cut import minimal_cut
from relinet.problems.hop_resilient.paper.arcs import Arcs
from relinet.problems.hop_resilient.paper.cut_heuristics import MinimumCut, with_epsilon, without_failures
from relinet.problems.hop_resilient.paper.cut_model import solve_by_mip
from relinet.problems.hop_resilient.paper.separation_problem import (
    LIGHT,
    Answer,
    Removal,
    packing_suffices,
    solve_by_branching,
)
from relinet.search import Search

Separator = Annotated[
    Literal["mip", "combinatorial"],
    Field(description="solve the separation problem by the paper's MIP, or by branching on the links"),
]


class Cuts:
    """Values and cuts are indexed like ``arcs.columns``. If ``resilient``, one failure set is cut for free."""

    def __init__(self, arcs: Arcs, search: Search, separator: Separator, *, resilient: bool) -> None:
        self.arcs = arcs
        self.minimum = MinimumCut(arcs)
        self._search = search
        self._separator = separator
        self._weights = arcs.weights if resilient else np.full(len(arcs.columns), np.inf)
        self._satisfying = np.full(len(arcs.columns), np.inf)

    def satisfied(self, values: Floats) -> bool:
        """Whether the values are at least the last ones that were proved to violate no cut."""
        return bool((values >= self._satisfying).all())

    def lightest(self, values: Floats, *, capped: bool = False) -> list[Ints]:
        """Violated cuts of the least value, without their failed links. Unless ``capped``, one is found if any is."""
        if self.satisfied(values):
            return []
        removal, proved = self._solve(values, capped)
        if removal is not None:
            return [self._minimal(values, removal, order) for order in self._orders]
        if proved:
            self._satisfying = values.copy()
        return []

    def violated(self, cuts: Iterable[Ints], values: Floats, family: str) -> Iterator[Row]:
        """The inequalities of those cuts that the values violate."""
        return (cover_row(self.arcs.columns[cut], family=family) for cut in cuts if values[cut].sum() < LIGHT)

    def has_short_path(self, values: Floats) -> bool:
        """Whether the links of positive value hold one."""
        source, sink, hops = self.arcs.requirement.route
        return bool(end_distances(self.arcs.link_graph, values, source, sink, hops)[0][sink] <= hops)

    def _solve(self, values: Floats, capped: bool) -> Answer:
        if not self.has_short_path(values):
            return Answer(Removal(np.arange(0), np.arange(0)), proved=True)
        if self._separator == "combinatorial":
            return solve_by_branching(self.arcs, values, self._weights, self._search, capped=capped)
        if packing_suffices(self.arcs, values, self._weights):
            return Answer(None, proved=True)
        return solve_by_mip(self.arcs, values, self._weights, self._search, capped=capped)

    @cached_property
    def _orders(self) -> list[Ints]:
        """Orders in which links stay out of a cut, which then lies at the source, at the sink, or across dear links."""
        graph, costs = self.arcs.link_graph, self.arcs.costs
        behind, ahead = end_distances(graph, np.ones(len(costs)), *self.arcs.requirement.route)
        keys = ahead[graph.tails] + ahead[graph.heads], behind[graph.tails] + behind[graph.heads], costs
        return [np.lexsort((costs, key)) for key in keys]

    def _minimal(self, values: Floats, removal: Removal, order: Ints) -> Ints:
        """Of the links of value zero, keep only those that the cut needs. This is what the paper's ε is for."""
        present, order = values.copy(), order[np.argsort(-values[order], kind="stable")]
        present[removal.cut] = present[removal.failed] = 0.0
        works = np.ones(len(values), dtype=np.bool_)
        works[removal.failed] = False
        cut = np.sort(minimal_cut(self.arcs.link_graph, present, order[works[order]], *self.arcs.requirement.route))
        left = self.arcs.budget - self._weights[removal.failed].sum()
        return without_failures(cut, with_epsilon(values), self._weights, left)
