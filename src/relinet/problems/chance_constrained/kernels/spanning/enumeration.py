"""A depth-first search through the designs of a small network, which ends before a solver has started."""

from relinet.arrays import Ints, Mask
from relinet.kernels.jit import kernel
from relinet.kernels.partitions import singletons, unite
from relinet.problems.chance_constrained.kernels.spanning.designs import Spanning, failing_weight


@kernel
def search_on(
    spanning: Spanning, dearest_first: Ints, design: Mask, depth: int, best: Mask, steps: int
) -> tuple[int, int]:
    """Look for a design that connects all nodes for less than ``best``, and write it there.

    Each link is first left out, if building all later ones is then feasible, and next built. The search stands at
    ``design``, of which ``depth`` links are decided. Returns the new depth, or -1 at the end, and the steps taken.
    """
    least = 0.0
    for link in range(len(best)):
        least += spanning.costs[link] * best[link]
    for step in range(1, steps + 1):
        bound = _cheapest_completion(spanning, dearest_first, design, depth)
        if bound < least and depth < len(design):
            link = dearest_first[depth]
            design[link] = False
            design[link] = failing_weight(spanning, design) > spanning.allowance
            depth += 1
            continue
        if bound < least:
            least = bound
            for link in range(len(best)):
                best[link] = design[link]
        while depth and design[dearest_first[depth - 1]]:
            depth -= 1
        if not depth:
            return -1, step
        design[dearest_first[depth - 1]] = True
    return depth, steps


@kernel
def _cheapest_completion(spanning: Spanning, dearest_first: Ints, design: Mask, depth: int) -> float:
    """The cost of the design's links among the first ``depth``, and of later ones that make them span the nodes."""
    parent, cost = singletons(spanning.graph.size), 0.0
    for at in range(depth):
        link = dearest_first[at]
        if design[link]:
            unite(parent, spanning.graph.tails[link], spanning.graph.heads[link])
            cost += spanning.costs[link]
    for at in range(len(design) - 1, depth - 1, -1):
        link = dearest_first[at]
        if unite(parent, spanning.graph.tails[link], spanning.graph.heads[link]):
            cost += spanning.costs[link]
    return cost
