"""From a preprocessed instance to what the kernels take, and from a feasible design to the search."""

from relinet.arrays import Ints, Mask
from relinet.problems.chance_constrained.kernels.spanning.designs import Spanning, thin_out
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search

_LINKS_AT_ONCE = 128


def spanning_of(reduced: ReducedInstance) -> Spanning:
    alive, everything, weights = reduced.scenarios.alive, reduced.scenarios.everything, reduced.scenarios.weights
    return Spanning(
        reduced.graph, reduced.costs, reduced.terminals, alive, everything, weights, float(reduced.allowance)
    )


def offer_thinned(spanning: Spanning, design: Mask, order: Ints, search: Search) -> bool:
    """Remove, in this order, the links that a feasible design can spare, and offer what is left."""
    links = order[design[order]]
    for first in range(0, len(links), _LINKS_AT_ONCE):
        if not search.expired:
            thin_out(spanning, design, links[first : first + _LINKS_AT_ONCE])
    return search.offer(design)
