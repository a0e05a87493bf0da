"""Completing a design by paths that are cheap and likely to work where it fails."""

import math

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.bits import count_bits, popcount
from relinet.kernels.jit import kernel, subroutine
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.problems.chance_constrained.kernels.st.pair import Pair, failing_scenarios, outweighs

_MAX_PATHS = 40


@kernel
def repair(pair: Pair, design: Mask, prices: Floats, caution: float, limit: float) -> bool:
    """Add paths until the design is feasible; give up, and return False, once it costs more than the limit.

    A link's length is its price, unless it is built, less ``caution`` times the logarithm of the share of the
    failing scenarios in which it works. The caution doubles whenever the shortest path is nothing new.
    """
    lengths, cost = np.empty(len(design)), 0.0
    for link in range(len(design)):
        cost += pair.costs[link] * design[link]
    for _ in range(_MAX_PATHS):
        failing = failing_scenarios(pair, design)
        if not outweighs(failing, pair.risk):
            return True
        count = count_bits(failing)
        for link in range(len(design)):
            working = 0
            for word in range(len(failing)):
                working += popcount(failing[word] & pair.alive[link, word])
            lengths[link] = (0.0 if design[link] else prices[link]) + caution * math.log(count / working)
        entered_by = shortest_paths(pair.graph, lengths, pair.source, pair.sink)[1]
        unchanged = True
        for link in trace_path(pair.graph, entered_by, pair.sink):
            if not design[link]:
                design[link], cost, unchanged = True, cost + pair.costs[link], False
        if cost > limit:
            break
        caution *= 2.0 if unchanged else 1.0
    return False


@kernel
def drop_dead_ends(pair: Pair, design: Mask) -> None:
    """Take out the links that lead from or to nowhere, until there are none."""
    graph, changed = pair.graph, True
    while changed:
        changed = False
        for link in range(len(design)):
            if design[link]:
                design[link] = False
                entered = _goes_on(pair, graph.in_start, graph.in_link, design, graph.tails[link])
                design[link] = entered and _goes_on(pair, graph.start, graph.link, design, graph.heads[link])
                changed |= not design[link]


@subroutine
def _goes_on(pair: Pair, start: Ints, links: Ints, design: Mask, node: int) -> bool:
    found = node in (pair.source, pair.sink)
    for slot in range(start[node], start[node + 1]):
        found |= design[links[slot]]
    return found
