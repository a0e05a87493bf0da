"""From a preprocessed instance to what the kernels take, and from a feasible design to the search."""

from relinet.arrays import Ints, Mask
from relinet.kernels.spanning.designs import Task, thin_out
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.search import Search

_LINKS_AT_ONCE = 128


def task_of(core: Core) -> Task:
    alive, everything, weights = core.scenarios.alive, core.scenarios.everything, core.scenarios.weights
    return Task(core.graph, core.costs, core.terminals, alive, everything, weights, float(core.allowance))


def offer_thinned(task: Task, design: Mask, order: Ints, search: Search) -> bool:
    """Remove, in this order, the links that a feasible design can spare, and offer what is left."""
    links = order[design[order]]
    for first in range(0, len(links), _LINKS_AT_ONCE):
        if not search.expired:
            thin_out(task, design, links[first : first + _LINKS_AT_ONCE])
    return search.offer(design)
