"""The branch-and-cut tree of ``auto``.

Each node is an instance of its own, on the links that a better design can still use. Those are soon so few that a
node is cheapest on a small dense simplex method, with rows that are made for those links alone.
"""

import heapq
import itertools
import math

import numpy as np

from relinet.kernels.st.pair import Pair, is_feasible
from relinet.problems.chance_constrained.st.local_search import Designer
from relinet.problems.chance_constrained.st.reduction import cost_step
from relinet.problems.chance_constrained.st.relaxation import Relaxation, Subproblem
from relinet.problems.chance_constrained.st.rows import Separator
from relinet.search import Outcome

_MOST_BYTES = 300e6
"""Once the open nodes take this much, the tree is searched depth first."""
_RESTART_SHARE = 0.75
"""The root starts anew once only this share of its links is left."""
_MOST_ROUNDS = 8
"""Of separation, below the root."""
_ROOT_PATIENCE = 10
_LEAST_PROGRESS = 0.015
"""The share of the gap that a round must close; at the root, the last ``_ROOT_PATIENCE`` rounds together."""


class Tree:
    """A best-first search for designs that are better than the designer's."""

    def __init__(self, designer: Designer) -> None:
        self.designer = designer
        self.pair, self.search = designer.pair, designer.search
        self.step = cost_step(self.pair.costs)
        self.heap: list[tuple[float, int, Subproblem]] = []
        self.bytes = 0
        self.ages = itertools.count()

    @property
    def cutoff(self) -> float:
        """The most that a design can cost if it is better than the best one."""
        best = self.search.objective
        return min(best - (0.9999 * self.step or 1e-11 * best), math.nextafter(best, -math.inf))

    def solve(self) -> Outcome:
        count = len(self.pair.costs)
        nothing = np.zeros(count, dtype=np.bool_)
        self._keep(Subproblem(0.0, 0, np.arange(count), nothing, np.zeros((count, 0), np.int8), np.zeros(0)))
        while self.heap and self.heap[0][0] <= self.cutoff:
            self.search.prove(self.heap[0][0])
            stack = [heapq.heappop(self.heap)[2]]
            self.bytes -= _size(stack[0])
            while stack:
                if self.search.expired:
                    return Outcome.STOPPED
                stack += self._expand(stack.pop())
                while stack and self.bytes < _MOST_BYTES:
                    self._keep(stack.pop())
        return Outcome.COMPLETE

    def _keep(self, subproblem: Subproblem) -> None:
        heapq.heappush(self.heap, (subproblem.bound, -next(self.ages), subproblem))
        self.bytes += _size(subproblem)

    def _expand(self, subproblem: Subproblem) -> list[Subproblem]:
        """Bound a subproblem, and return the parts of it that may hold a better design."""
        depth = subproblem.depth
        if depth:
            self.search.leave_root()
        self.search.nodes = self.search.nodes + 1 if depth else 1
        pair = self.pair.restrict(subproblem.links)
        if self._settle(subproblem, pair):
            return []
        relaxation = Relaxation(pair, subproblem, self.search.objective)
        shrunk = self._tighten(relaxation)
        if not shrunk and not relaxation.hopeless(self.cutoff):
            self.designer.follow(subproblem.links, pair, relaxation.point)
        if relaxation.hopeless(self.cutoff):
            return []
        usable, built = relaxation.usable, relaxation.needed(self.cutoff)
        if shrunk or self.search.expired or not np.any(usable & ~built):
            return [relaxation.narrowed(usable, built, depth)]
        chosen = np.arange(len(built)) == relaxation.branching_link(usable & ~built, self.cutoff)
        return [
            relaxation.narrowed(usable & ~chosen, built, depth + 1),
            relaxation.narrowed(usable, built | chosen, depth + 1),
        ]

    def _settle(self, subproblem: Subproblem, pair: Pair) -> bool:
        """Whether the subproblem needs no LP, as it is too dear, already feasible or never so."""
        if max(subproblem.bound, pair.costs[subproblem.built].sum()) > self.cutoff:
            return True
        if is_feasible(pair, subproblem.built):
            self.designer.offer(subproblem.links[subproblem.built])
            return True
        return not is_feasible(pair, np.ones_like(subproblem.built))

    def _tighten(self, relaxation: Relaxation) -> bool:
        """Add rows until the bound stalls. Returns True instead once so few links are left that a new start pays."""
        depth, bounds = relaxation.subproblem.depth, list[float]()
        separate = Separator(relaxation.pair, relaxation.subproblem.built, self.designer.rng)
        while relaxation.solve(self.cutoff, self.search) and not relaxation.hopeless(self.cutoff):
            bounds.append(relaxation.bound)
            if not depth:
                self.search.prove(relaxation.bound)
                if relaxation.usable.mean() < _RESTART_SHARE:
                    return True
            if self._stalled(bounds, depth):
                break
            with self.search.separating():
                rows = separate(relaxation.point, relaxation.reduced_costs / relaxation.unit, relaxation.usable)
            if not len(rows.sides):
                break
            relaxation.add(rows)
            self.search.cuts.update(rows.families())
        return False

    def _stalled(self, bounds: list[float], depth: int) -> bool:
        if depth and len(bounds) > _MOST_ROUNDS:
            return True
        rounds, enough = 1 if depth else _ROOT_PATIENCE, _LEAST_PROGRESS * (self.cutoff - bounds[-1])
        return len(bounds) > rounds + 1 and bounds[-1] - bounds[-1 - rounds] <= enough


def _size(subproblem: Subproblem) -> int:
    return subproblem.rows.nbytes + subproblem.links.nbytes + subproblem.sides.nbytes + 1000
