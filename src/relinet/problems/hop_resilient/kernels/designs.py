"""Completing and thinning designs that must hold short paths.

Each row of ``needs`` is a source, a sink, a hop limit, and the row of ``weights`` that applies to it. A need is met
if no length-bounded cut of the built links weighs at most ``budget``.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.problems.hop_resilient.kernels.light_cut import NONE, UNDECIDED, light_cut
from relinet.problems.hop_resilient.kernels.short_paths import cheapest_short_path


@kernel
def meets_all(graph: Graph, needs: Ints, weights: Floats, budget: float, built: Mask, effort: int) -> int:
    """The verdict of :func:`light_cut` on the first need that is not known to be met, or else ``NONE``."""
    held = np.empty(len(built))
    for need in range(len(needs)):
        for link in range(len(built)):
            held[link] = weights[needs[need, 3], link] if built[link] else 0.0
        verdict = light_cut(graph, held, needs[need, 0], needs[need, 1], needs[need, 2], budget, effort)[0]
        if verdict != NONE:
            return verdict
    return NONE


@kernel
def mend(graph: Graph, needs: Ints, weights: Floats, budget: float, prices: Floats, built: Mask, effort: int) -> bool:
    """Build the cheapest short path round each light cut until there is none. Returns whether that succeeded."""
    held, tolls = np.empty(len(built)), np.empty(len(built))
    for need in range(len(needs)):
        source, sink, hops, kind = needs[need, 0], needs[need, 1], needs[need, 2], needs[need, 3]
        while True:
            for link in range(len(built)):
                held[link] = weights[kind, link] if built[link] else 0.0
            verdict, cut = light_cut(graph, held, source, sink, hops, budget, effort)
            if verdict == NONE:
                break
            if verdict == UNDECIDED:
                return False
            for link in range(len(built)):
                tolls[link] = np.inf if weights[kind, link] == 0 else 0.0 if built[link] else prices[link]
            for link in cut:
                tolls[link] = np.inf
            path = cheapest_short_path(graph, tolls, source, sink, hops)
            if not len(path):
                return False
            for link in path:
                built[link] = True
    return True


@kernel
def prune(
    graph: Graph, needs: Ints, weights: Floats, budget: float, uses: Mask, links: Ints, built: Mask, effort: int
) -> None:
    """Remove in turn each of the built ``links`` that all needs can do without.

    ``uses[need, link]`` is false where the link is of no use to the need.
    """
    held = np.empty(weights.shape)
    for link in range(len(built)):
        for kind in range(len(weights)):
            held[kind, link] = weights[kind, link] if built[link] else 0.0
    need = 0
    for link in links:
        built[link] = False
        for kind in range(len(weights)):
            held[kind, link] = 0.0
        # The need that held on to the last link goes first.
        for _ in range(len(needs)):
            source, sink, hops, kind = needs[need, 0], needs[need, 1], needs[need, 2], needs[need, 3]
            if uses[need, link] and light_cut(graph, held[kind], source, sink, hops, budget, effort)[0] != NONE:
                built[link] = True
                for kind in range(len(weights)):
                    held[kind, link] = weights[kind, link]
                break
            need = (need + 1) % len(needs)
