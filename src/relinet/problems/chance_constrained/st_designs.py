"""Two terminals: from a preprocessed instance to what the kernels take, and completing and thinning its designs."""

import numpy as np

from relinet.arrays import Mask
from relinet.problems.chance_constrained.kernels.st.designs import add_cheapest_path, thin_out
from relinet.problems.chance_constrained.kernels.st.pair import Pair, Risk, failing_scenarios, outweighs
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search


def pair_of(reduced: ReducedInstance) -> Pair:
    scenarios = reduced.scenarios
    source, sink = reduced.terminals.tolist()
    risk = Risk(scenarios.weights, float(scenarios.weights.min()), float(scenarios.weights.max()), reduced.allowance)
    return Pair(reduced.graph, reduced.costs, source, sink, scenarios.alive, scenarios.everything, risk)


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


def thinned(pair: Pair, design: Mask, search: Search) -> Mask:
    """Take out of a feasible design every link that it can do without, the dearest first."""
    links = np.flatnonzero(design)
    dearest_first = links[np.argsort(-pair.costs[links], kind="stable")]
    for batch in np.array_split(dearest_first, len(links) // 64 + 1):
        if not search.expired:
            thin_out(pair, design, batch)
    return design
