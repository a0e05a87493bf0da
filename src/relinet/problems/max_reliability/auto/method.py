"""Branch-and-bound on the links alone, in turns with a heuristic and with a search for a better bound."""

from itertools import count

from relinet.problems.max_reliability.auto.enumeration import Enumerator
from relinet.problems.max_reliability.auto.neighbourhoods import Neighbourhoods
from relinet.problems.max_reliability.definition import ExactMaxReliability, MaxReliability
from relinet.problems.max_reliability.preprocessing import preprocess
from relinet.search import Outcome, Search

_FIRST_NODES = 100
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
    enumerator = Enumerator(reduced, search)
    neighbourhoods = Neighbourhoods(enumerator)
    if heuristic:
        neighbourhoods.start()
        # Small instances end here. The others start again, as the first branches are best chosen with a good design.
        if enumerator.advance(enumerator.whole_tree(), _FIRST_NODES):
            return Outcome.COMPLETE
        neighbourhoods.improve(patience=15)
    search.leave_root()
    whole, below = enumerator.whole_tree(), enumerator.whole_tree(aim=0.0)
    for turn in count(1):
        if enumerator.advance(whole, turn * _TURN_NODES):
            return Outcome.COMPLETE
        if search.expired:
            break
        if heuristic:
            neighbourhoods.improve(patience=turn * 10)
        # A depth-first search proves nothing until it ends, but one that aims at a smaller loss ends much sooner.
        while below.aim < enumerator.limit and enumerator.advance(below, turn * _TURN_NODES // 10):
            reduced.prove(min(below.aim, enumerator.limit), search)
            below = enumerator.whole_tree(aim=below.aim + enumerator.limit / _BOUND_STEPS)
    return Outcome.STOPPED
