"""Making a design feasible, and making a feasible one cheaper."""

import heapq

import numpy as np

from relinet.arrays import Ints, Mask, Words
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.paths import shortest_paths
from relinet.kernels.reach import reach_sets
from relinet.problems.chance_constrained.kernels.st.pair import Pair, is_feasible


@kernel
def thin_out(pair: Pair, design: Mask, order: Ints) -> None:
    """Take each link of ``order`` in turn out of a feasible design, if it stays feasible."""
    for link in order:
        design[link] = False
        design[link] = not is_feasible(pair, design)


@kernel
def add_cheapest_path(pair: Pair, reverse: Graph, design: Mask, failing: Words) -> None:
    """Build the cheapest path that connects one of the ``failing`` scenarios, if any does.

    This is A* in all of them at once: a label is a path with the scenarios in which it is the first to its end.
    """
    graph = pair.graph
    alive = pair.alive
    words = len(failing)
    lengths = np.empty(len(design))
    for link in range(len(design)):
        lengths[link] = 0.0 if design[link] else pair.costs[link]
    ahead = shortest_paths(reverse, lengths, pair.sink, -1)[0]
    settled = reach_sets(graph, alive, design, pair.source, failing)
    finishing = reach_sets(reverse, alive, design, pair.sink, failing)
    # Label v is the design's own way to node v. A path is its estimate, its length, a label and a last slot.
    labels = [settled[node].copy() for node in range(graph.size)]
    origins = [(-1, -1) for _ in range(graph.size)]
    paths = [(np.inf, 0.0, -1, -1)]
    for node in range(graph.size):
        reached = np.uint64(0)
        for word in range(words):
            reached |= settled[node, word]
        for slot in range(graph.start[node], graph.start[node + 1] if reached else 0):
            length = lengths[graph.link[slot]]
            heapq.heappush(paths, (length + ahead[graph.neighbour[slot]], length, node, slot))
    while paths[0][0] < np.inf:
        _, length, label, slot = heapq.heappop(paths)
        link, node = graph.link[slot], graph.neighbour[slot]
        earlier, new = labels[label], np.empty(words, np.uint64)
        gained = finished = np.uint64(0)
        for word in range(words):
            new[word] = earlier[word] & alive[link, word] & ~settled[node, word]
            settled[node, word] |= new[word]
            gained |= new[word]
            finished |= new[word] & finishing[node, word]
        if finished:
            while link >= 0:
                design[link] = True
                label, link = origins[label]
            return
        if gained:
            labels.append(new)
            origins.append((label, link))
            for slot in range(graph.start[node], graph.start[node + 1]):
                further = length + lengths[graph.link[slot]]
                heapq.heappush(paths, (further + ahead[graph.neighbour[slot]], further, len(labels) - 1, slot))
