"""Small networks are searched without an LP: a step takes a microsecond, and a solver's node thousands."""

import numpy as np

from relinet.problems.chance_constrained.kernels.spanning.enumeration import search_on
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.problems.chance_constrained.spanning_designs import spanning_of
from relinet.search import Search

_MAX_NODES = 25
_STEPS_A_SCENARIO = 1000
"""This many take about as long as branch-and-cut would, so that trying both about doubles the time at worst."""
_WORDS_AT_ONCE = 20_000
"""A step takes time for each word of 64 scenarios."""


def settled_by_enumeration(reduced: ReducedInstance, search: Search) -> bool:
    """Try for a limited number of steps, if all nodes are terminals and there are few. Says whether that sufficed."""
    if not len(reduced.terminals) == reduced.graph.size <= _MAX_NODES:
        return False
    spanning = spanning_of(reduced)
    dearest_first = np.argsort(-reduced.costs, kind="stable")
    design, best = np.ones((2, len(reduced.costs)), dtype=np.bool_)
    depth = 0
    total = 0
    steps_at_once = _WORDS_AT_ONCE // len(spanning.everything) + 1
    # Only branch-and-cut proves a bound on its way, so it gets most of a time limit.
    while depth >= 0 and total < _STEPS_A_SCENARIO * len(reduced.scenarios) and 3 * search.elapsed < search.remaining:
        depth, steps = search_on(spanning, dearest_first, design, depth, best, steps_at_once)
        total += steps
        search.offer(best)
    search.details["enumeration_steps"] = total
    return depth < 0
