"""Small networks are searched without an LP: a step takes a microsecond, and a solver's node thousands."""

import numpy as np

from relinet.kernels.spanning.enumeration import search_on
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.problems.chance_constrained.spanning.tasks import task_of
from relinet.search import Search

_MOST_NODES = 25
_STEPS_A_SCENARIO = 1000
"""This many take about as long as branch-and-cut would, so that trying both about doubles the time at worst."""
_WORDS_AT_ONCE = 20_000
"""A step takes time for each word of 64 scenarios."""


def settled_by_enumeration(core: Core, search: Search) -> bool:
    """Try for a limited number of steps, if all nodes are terminals and there are few. Says whether that sufficed."""
    if not len(core.terminals) == core.graph.size <= _MOST_NODES:
        return False
    task, dearest_first = task_of(core), np.argsort(-core.costs, kind="stable")
    design, best = np.ones((2, len(core.costs)), dtype=np.bool_)
    depth, total, steps_at_once = 0, 0, _WORDS_AT_ONCE // len(task.everything) + 1
    # Only branch-and-cut proves a bound on its way, so it gets most of a time limit.
    while depth >= 0 and total < _STEPS_A_SCENARIO * len(core.scenarios) and 3 * search.elapsed < search.remaining:
        depth, steps = search_on(task, dearest_first, design, depth, best, steps_at_once)
        total += steps
        search.offer(best)
    search.details["enumeration_steps"] = total
    return depth < 0
