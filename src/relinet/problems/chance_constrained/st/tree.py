"""The branch-and-cut tree of ``auto``.

Each node is an instance of its own, on the links that a better design can still use. Those are soon so few that a
node costs less here, on a dense simplex method, than a single callback does in a general solver.
"""

import heapq
import itertools
import math

import numpy as np

from relinet.kernels.st.pair import is_feasible
from relinet.problems.chance_constrained.st.local_search import Designer
from relinet.problems.chance_constrained.st.reduction import cost_step
from relinet.problems.chance_constrained.st.relaxation import Relaxation, Subproblem
from relinet.problems.chance_constrained.st.rows import FAMILIES, Separator
from relinet.search import Outcome

_MOST_BYTES = 300e6
"""Once the open nodes take this much, the tree is searched depth first."""
SHRINK = 0.6
NODE_SHRINK = 0.0
ROUNDS = 6
ROOT_WINDOW = 10
GAIN = 0.02
ROOT_GAIN = 0.02


class Tree:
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
        return best - (max(0.9999 * self.step, 1e-15 * best) if self.step else 1e-11 * best)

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
        if subproblem.bound > self.cutoff or pair.costs[subproblem.built].sum() > self.cutoff:
            return []
        if is_feasible(pair, subproblem.built):
            self.designer.offer(subproblem.links[subproblem.built])
            return []
        if not is_feasible(pair, np.ones_like(subproblem.built)):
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

    def _tighten(self, relaxation: Relaxation) -> bool:
        """Add rows until the bound stalls. Returns True instead once so few links are left that a new start pays."""
        depth, bounds = relaxation.subproblem.depth, []
        separate = Separator(relaxation.pair, relaxation.subproblem.built, self.designer.rng)
        window, gain = (1, GAIN) if depth else (ROOT_WINDOW, ROOT_GAIN)
        while relaxation.solve(self.cutoff, self.search) and not relaxation.hopeless(self.cutoff):
            self.search.cuts["rounds"] += 1
            bounds.append(relaxation.bound)
            if not depth:
                self.search.prove(relaxation.bound)
            if np.count_nonzero(relaxation.usable) < (NODE_SHRINK if depth else SHRINK) * len(relaxation.usable):
                return True
            if depth and len(bounds) > ROUNDS:
                break
            if len(bounds) > window + 1 and bounds[-1] - bounds[-1 - window] <= gain * (self.cutoff - bounds[-1]):
                break
            with self.search.separating():
                rows = separate(relaxation.point, relaxation.reduced_costs / relaxation.unit, relaxation.usable)
            if not len(rows.sides):
                break
            relaxation.add(rows)
            self.search.cuts.update(FAMILIES[int(side)] for side in rows.sides)
        return False


def _size(subproblem: Subproblem) -> int:
    return subproblem.rows.nbytes + subproblem.links.nbytes + subproblem.sides.nbytes + 1000
