"""From a preprocessed instance to what the kernels take, and completing and thinning its designs."""

from functools import partial

from relinet.arrays import Ints, Mask
from relinet.problems.chance_constrained.kernels.spanning import designs as spanning
from relinet.problems.chance_constrained.kernels.spanning.designs import Spanning
from relinet.problems.chance_constrained.kernels.st.designs import add_cheapest_path, thin_out
from relinet.problems.chance_constrained.kernels.st.pair import Pair, Risk, failing_scenarios, outweighs
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search

_LINKS_AT_ONCE = 64


def pair_of(reduced: ReducedInstance) -> Pair:
    scenarios = reduced.scenarios
    source, sink = reduced.terminals.tolist()
    risk = Risk(scenarios.weights, float(scenarios.weights.min()), float(scenarios.weights.max()), reduced.allowance)
    return Pair(reduced.graph, reduced.costs, source, sink, scenarios.alive, scenarios.everything, risk)


def spanning_of(reduced: ReducedInstance) -> Spanning:
    alive, everything, weights = reduced.scenarios.alive, reduced.scenarios.everything, reduced.scenarios.weights
    return Spanning(
        reduced.graph, reduced.costs, reduced.terminals, alive, everything, weights, float(reduced.allowance)
    )


def complete_by_paths(pair: Pair, design: Mask, search: Search) -> bool:
    """Add the cheapest path that connects one more scenario, again and again, until the design is feasible.

    Gives up, and returns False, once the design costs more than the search's best or no path is left.
    """
    reverse, size = pair.graph.reverse(), -1
    while outweighs(failing := failing_scenarios(pair, design), pair.risk):
        if design.sum() == size or pair.costs @ design > search.objective or search.expired:
            return False
        size = design.sum()
        add_cheapest_path(pair, reverse, design, failing)
    return True


def offer_thinned(question: Pair | Spanning, design: Mask, order: Ints, search: Search) -> bool:
    """Remove, in this order, the links that a feasible design can spare, and offer what is left."""
    thin = partial(thin_out, question) if isinstance(question, Pair) else partial(spanning.thin_out, question)
    links = order[design[order]]
    for first in range(0, len(links), _LINKS_AT_ONCE):
        if not search.expired:
            thin(design, links[first : first + _LINKS_AT_ONCE])
    return search.offer(design)
