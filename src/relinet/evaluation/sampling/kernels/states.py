"""States of all components, 64 to a word: ``failed[component]`` is the set of *lanes* in which it has failed.

These kernels let go of the interpreter's lock, so that threads run them side by side.
"""

from typing import Any, cast

import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.kernels.bits import lowest_bit, popcount
from relinet.kernels.graph import Graph
from relinet.kernels.jit import Function, kernel, subroutine
from relinet.kernels.reach import reach_sets


def _threaded(function: Function) -> Function:
    compiled = kernel(function)
    cast(Any, compiled).targetoptions["nogil"] = True
    return compiled


@subroutine
def _chosen(lanes: np.uint64, probability: float, seed: np.uint64) -> tuple[np.uint64, np.uint64]:
    """Keep each lane with exactly this probability, and return the next seed too.

    A uniform number for each lane is compared with the probability bit by bit, until all have differed from it,
    which takes about seven words. They come from SplitMix64.
    """
    chosen = np.uint64(0)
    if probability >= 1:
        return lanes, seed
    while lanes and probability > 0:
        seed += np.uint64(0x9E3779B97F4A7C15)
        word = (seed ^ seed >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
        word = (word ^ word >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
        word ^= word >> np.uint64(31)
        probability *= 2
        if probability >= 1:
            probability -= 1
            chosen |= lanes & ~word
        lanes &= word
    return chosen, seed


@_threaded
def thin(failed: Words, probabilities: Floats, seed: Words) -> None:
    """Let each failure last with its component's probability. ``seed`` is one word, which moves on."""
    state = seed[0]
    for component in range(len(failed)):
        for word in range(failed.shape[1]):
            failed[component, word], state = _chosen(failed[component, word], probabilities[component], state)
    seed[0] = state


@_threaded
def reach(graph: Graph, starts: Ints, members: Ints, failed: Words, source: int, lanes: Words) -> Words:
    """For each node, those of ``lanes`` in which ``source`` reaches it. ``starts`` and ``members`` list the shocks."""
    links = len(graph.tails)
    alive = np.empty((links, len(lanes)), np.uint64)
    for link in range(links):
        for word in range(len(lanes)):
            alive[link, word] = ~failed[link, word]
    for shock in range(len(starts) - 1):
        for link in members[starts[shock] : starts[shock + 1]]:
            for word in range(len(lanes)):
                alive[link, word] &= ~failed[links + shock, word]
    return reach_sets(graph, alive, np.ones(links, np.bool_), source, lanes)


@_threaded
def redraw_unseen(
    graph: Graph,
    starts: Ints,
    members: Ints,
    failed: Words,
    reached: Words,
    lanes: Words,
    failures: Floats,
    seed: Words,
) -> None:
    """In these lanes, draw anew each component none of whose links can be taken from a reached node."""
    links, state = len(graph.tails), seed[0]
    for component in range(len(failed)):
        first, end = (0, 1) if component < links else (starts[component - links], starts[component - links + 1])
        for word in range(len(lanes)):
            unseen = lanes[word]
            for at in range(first, end):
                link = component if component < links else members[at]
                unseen &= ~reached[graph.tails[link], word]
                if not graph.directed:
                    unseen &= ~reached[graph.heads[link], word]
            drawn, state = _chosen(unseen, failures[component], state)
            failed[component, word] = failed[component, word] & ~unseen | drawn
    seed[0] = state


@_threaded
def multiply(failed: Words, lanes: Words, words: int, copies: int) -> Words:
    """Pack the states of these lanes into the first of so many words, and repeat those words."""
    packed = np.zeros((len(failed), words * copies), np.uint64)
    for component in range(len(failed)):
        before = 0
        for word in range(len(lanes)):
            left = failed[component, word] & lanes[word]
            while left:
                lane = before + popcount(lanes[word] & ~left & (left - np.uint64(1)))
                packed[component, lane >> 6] |= np.uint64(1) << np.uint64(lane & 63)
                left &= left - np.uint64(1)
            before += popcount(lanes[word])
        for word in range(words, words * copies):
            packed[component, word] = packed[component, word - words]
    return packed


@_threaded
def count_cuts(failed: Words, starts: Ints, members: Ints, forced: Ints) -> Ints:
    """For each lane, how many of the listed cuts have failed, once cut ``forced[lane]`` has, unless that is -1."""
    for lane in range(len(forced)):
        if forced[lane] >= 0:
            for component in members[starts[forced[lane]] : starts[forced[lane] + 1]]:
                failed[component, lane >> 6] |= np.uint64(1) << np.uint64(lane & 63)
    counts = np.zeros(64 * failed.shape[1], np.int64)
    for cut in range(len(starts) - 1):
        for word in range(failed.shape[1]):
            lanes = ~np.uint64(0)
            for at in range(starts[cut], starts[cut + 1]):
                lanes &= failed[members[at], word]
            while lanes:
                counts[64 * word + lowest_bit(lanes)] += 1
                lanes &= lanes - np.uint64(1)
    return counts
