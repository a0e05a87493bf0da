"""The search of the tree.

Each node is an instance of its own, on the links that reduced-cost fixing leaves. Those are soon so few that a
node is cheapest on a simplex method of our own, with rows that are made for those links alone.
"""

import heapq
import itertools
from collections.abc import Callable

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.costs import Resolution
from relinet.mip.dense.part import Part, detours_of
from relinet.mip.dense.relaxation import Relaxation, Subproblem, whole_problem
from relinet.search import Outcome, Search

_MAX_BYTES = 300e6
"""Once the open nodes take this much, the tree is searched depth first."""
_MAX_ENTRIES = 4_000_000
"""A subproblem with so many in its rows gets no more rows."""
_RESTART_SHARE = 0.75
"""The root starts anew once only this share of its links is left."""
_MAX_ROUNDS = 8
"""Of separation, below the root."""
_ROOT_PATIENCE = 6
_MIN_PROGRESS = 0.015
"""The share of the gap that a round must close; at the root, the last ``_ROOT_PATIENCE`` rounds together."""
_MAX_ROOT_GAP = 0.02
"""The root takes its gap for at most this share of the bound, since its design may still be poor."""
_FIRST_NODES, _FIRST_PROGRESS = 10, 0.06
"""Most searches end within a few nodes, for which branching sooner is quicker."""


class Tree:
    """A best-first search for designs that are better than the search's, which must have one.

    ``part_of(links, built)`` cuts the instance down to some links.
    """

    def __init__(self, costs: Floats, part_of: Callable[[Ints, Mask], Part], search: Search) -> None:
        self.costs, self.part_of, self.search = costs, part_of, search
        self.resolution = Resolution(costs)
        self.heap: list[tuple[float, int, Subproblem]] = []
        self.bytes = 0
        self.ages = itertools.count()

    @property
    def cutoff(self) -> float:
        return self.resolution.cutoff(self.search.objective)

    def solve(self, links: Ints) -> Outcome:
        """Search among these links."""
        self._keep(whole_problem(links))
        while self.heap and self.heap[0][0] <= self.cutoff:
            self.search.prove(self.heap[0][0])
            stack = [heapq.heappop(self.heap)[2]]
            self.bytes -= _size(stack[0])
            while stack:
                if self.search.expired:
                    return Outcome.STOPPED
                stack += self._expand(stack.pop())
                while stack and self.bytes < _MAX_BYTES:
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
        costs, built = self.costs[subproblem.links], subproblem.built[subproblem.usable]
        if max(subproblem.bound, float(costs @ subproblem.built)) > self.cutoff:
            return []
        part = self.part_of(subproblem.links[subproblem.usable], built)
        if self._offer(subproblem, part, built) or not part.feasible(np.ones_like(built)):
            return []
        relaxation = Relaxation(costs, subproblem, detours_of(part), self.search.objective)
        shrunk = self._tighten(relaxation, part)
        if not shrunk and not relaxation.is_pruned(self.cutoff):
            part.follow(relaxation.point, depth)
        if relaxation.is_pruned(self.cutoff):
            return []
        usable = relaxation.free
        built = relaxation.fixed_to_one(self.cutoff)
        if shrunk or self.search.expired or not np.any(usable & ~built):
            return [relaxation.narrowed(usable, built, depth)]
        chosen = np.arange(len(built)) == relaxation.branching_link(usable & ~built, self.cutoff)
        return [
            relaxation.narrowed(usable & ~chosen, built, depth + 1),
            relaxation.narrowed(usable, built | chosen, depth + 1),
        ]

    def _offer(self, subproblem: Subproblem, part: Part, chosen: Mask) -> bool:
        """Offer some of a subproblem's links to the search. Returns whether they are feasible."""
        if not part.feasible(chosen):
            return False
        design = flagged(subproblem.links[subproblem.usable][chosen], len(self.costs))
        self.search.offer(design, self.costs[design].sum())
        return True

    def _tighten(self, relaxation: Relaxation, part: Part) -> bool:
        """Add rows until the bound stalls. Returns True instead once so few links are left that a new start pays."""
        depth = relaxation.subproblem.depth
        bounds = list[float]()
        while relaxation.solve(self.cutoff, self.search) and not relaxation.is_pruned(self.cutoff):
            bounds.append(relaxation.bound)
            if not depth:
                self.search.prove(relaxation.bound)
                if relaxation.free.mean() < _RESTART_SHARE:
                    return True
                if len(bounds) % _ROOT_PATIENCE == 0:
                    part.follow(relaxation.point, depth)
            if self._stalled(bounds, depth) or len(relaxation.lp.rows.value) > _MAX_ENTRIES:
                break
            with self.search.separating():
                rows = part.separate(relaxation.point, relaxation.reduced_costs / relaxation.unit, relaxation.free)
            if not len(rows.sides):
                self._offer(relaxation.subproblem, part, relaxation.point > 0.5)
                break
            relaxation.add(rows)
            self.search.cuts.update(rows.families)
        return False

    def _stalled(self, bounds: list[float], depth: int) -> bool:
        if depth and len(bounds) > _MAX_ROUNDS:
            return True
        rounds = 1 if depth else _ROOT_PATIENCE
        gap = min(self.cutoff - bounds[-1], np.inf if depth else _MAX_ROOT_GAP * bounds[-1])
        enough = (_MIN_PROGRESS if self.search.nodes > _FIRST_NODES else _FIRST_PROGRESS) * gap
        return len(bounds) > rounds + 1 and bounds[-1] - bounds[-1 - rounds] <= enough


def _size(subproblem: Subproblem) -> int:
    return 2 * (subproblem.rows.value.nbytes + subproblem.links.nbytes + subproblem.sides.nbytes) + 1000
