"""Branch-and-bound on the links alone, in turns with a heuristic and with a search for a better bound."""

from itertools import count

import numpy as np

from relinet.arrays import Mask
from relinet.problems.budgeted.enumeration import Enumerator, OpenNodes
from relinet.problems.budgeted.heuristic import Heuristic
from relinet.problems.budgeted.kernels.designs import loss_of
from relinet.problems.max_reliability.definition import ExactMaxReliability, MaxReliability
from relinet.problems.max_reliability.preprocessing import ReducedInstance, preprocess
from relinet.search import Outcome, Search

_TIE = 1e-13
"""Losses that differ by this share are equal but for rounding."""
_FIRST_NODES = 500
_TURN_NODES = 10_000
_BOUND_STEPS = 16


def auto(instance: MaxReliability | ExactMaxReliability, search: Search, *, heuristic: bool = True) -> Outcome:
    """Branch-and-bound without an LP, on all scenarios at once.

    Without ``heuristic`` the search has to find its designs by itself. The exact problem has a search of its own.
    """
    if isinstance(instance, ExactMaxReliability):
        # It loads the solvers, which the search over scenarios does without.
        from relinet.problems.max_reliability.auto.exact import exact

        return exact(instance, search)
    reduced = preprocess(instance, search)
    if search.closed:
        return Outcome.COMPLETE
    return _search(_MostReliable(reduced, search), heuristic=heuristic)


class _MostReliable(Enumerator):
    """Each design lowers the limit on the loss."""

    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        nothing = np.zeros(len(reduced.links), dtype=np.bool_)
        super().__init__(reduced.budgeted, loss_of(reduced.budgeted, nothing) * (1 - _TIE), nothing, search)
        self.reduced = reduced

    def advance(self, tree: OpenNodes, nodes: int) -> bool:
        finished = super().advance(tree, nodes)
        self.search.nodes = self.nodes
        return finished

    def keep(self, design: Mask) -> None:
        self.best, self.limit = design, loss_of(self.budgeted, design) * (1 - _TIE)
        self.reduced.offer(design, self.search)


def _search(enumerator: _MostReliable, *, heuristic: bool) -> Outcome:
    search, designer = enumerator.search, Heuristic(enumerator)
    if heuristic:
        designer.start()
        # Small instances end here. The others start again, as the first branches are best chosen with a good design.
        if enumerator.advance(enumerator.whole_tree(), _FIRST_NODES):
            return Outcome.COMPLETE
        designer.improve()
    search.leave_root()
    whole, below = enumerator.whole_tree(), enumerator.whole_tree(aim=0.0)
    for turn in count(1):
        if enumerator.advance(whole, turn * _TURN_NODES):
            return Outcome.COMPLETE
        if search.expired:
            break
        if heuristic:
            designer.improve(turn)
        # A depth-first search proves nothing until it ends, but one that aims at a smaller loss ends much sooner.
        while below.aim < enumerator.limit and enumerator.advance(below, turn * _TURN_NODES // 10):
            enumerator.reduced.prove(min(below.aim, enumerator.limit), search)
            below = enumerator.whole_tree(aim=below.aim + enumerator.limit / _BOUND_STEPS)
    return Outcome.STOPPED
