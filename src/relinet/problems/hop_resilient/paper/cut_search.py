"""The branch-and-cut that the paper's models M2 and M3 share (Sect. 7.2)."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Model, Row, cover_row
from relinet.problems.hop_resilient.paper.arcs import Arcs
from relinet.problems.hop_resilient.paper.cut_heuristics import MinimumCut
from relinet.problems.hop_resilient.paper.cut_model import LIGHT, CutModel
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Outcome, Search

_STALL_ROUNDS, _STALL_GAIN = 3, 1e-4


class Cuts:
    """The paper's ways to separate one requirement. Values and cuts are indexed like ``arcs.columns``."""

    def __init__(self, arcs: Arcs, search: Search, *, resilient: bool) -> None:
        self.arcs = arcs
        self.minimum = MinimumCut(arcs)
        self._search = search
        self._resilient = resilient

    @cached_property
    def model(self) -> CutModel:
        return CutModel(self.arcs, resilient=self._resilient)

    def exact(self, values: Floats) -> Ints | None:
        """The lightest cut, or None if it is proved not to be violated."""
        cut = self.model.solve(values, self._search.remaining)
        if self._search.expired:
            raise OutOfTime
        return cut

    def violated(self, cut: Ints | None, values: Floats, family: str) -> Iterator[Row]:
        """The cut's inequality, if there is a cut and the values violate it."""
        if cut is not None and values[cut].sum() < LIGHT:
            yield cover_row(self.arcs.columns[cut], family=family)


def cut_search(
    candidates: Candidates,
    requirements: list[Requirement],
    separate: Callable[[Floats], list[Row]],
    search: Search,
    *,
    fractional: bool,
    solver: Solver,
) -> Outcome:
    """Separate every integral point and, if ``fractional``, the root's other points until its bound stalls."""
    bounds: list[float] = []

    def stalled() -> bool:
        return len(bounds) > _STALL_ROUNDS and bounds[-1] <= (1 + _STALL_GAIN) * bounds[-1 - _STALL_ROUNDS]

    def rows_at(point: Floats, node: Node) -> list[Row]:
        if not node.integral:
            if not fractional or node.depth or stalled():
                return []
            bounds.append(node.bound)
        return separate(np.maximum(point, 0.0))

    model = Model()
    model.add_columns(candidates.costs)
    formulation = Formulation(
        model, rows_at, lambda point: candidates.meet(requirements, point > 0.5, search), links=candidates.links
    )
    return branch_and_cut(formulation, search, solver)
