"""The steps of frontier-based search: one for each link, and one for each shock just before its first link."""

import numpy as np
from numpy.typing import NDArray

from relinet.arrays import Ints
from relinet.kernels.bits import lowest_bit, popcount
from relinet.kernels.jit import kernel

Masks = NDArray[np.uint32]
"""For each step, bits in a state's *dead words*, which mark the links to come that a shock has failed already."""

TAIL, HEAD, ENTERING, NEW_TERMINALS, LEAVING, AWAITED, WIDTH, LINK, KIND, COMPONENT = range(10)
"""A step's slots of the link's ends, its masks of slots, the number of terminals still to enter after it, the slots
in use, and the link. A shock's step has the same as its first link. Components are the links and then the shocks."""

UNDIRECTED_SLOTS, DIRECTED_SLOTS = 16, 31

HANGING, HANGS_BY = 10, 11
"""The slots of nodes whose one link to come has a bit, and at ``HANGS_BY + slot`` that bit. Undirected only."""

_COLUMNS = HANGS_BY + UNDIRECTED_SLOTS

OF_LINK, OF_SHOCK, OF_LAST_SHOCK, FATAL = range(4)
"""The kinds of step. A last shock is followed by a link. A fatal one is a terminal's, and separates them at once."""


@kernel
def plan_links(size: int, tails: Ints, heads: Ints, terminals: Ints) -> Ints:
    """A step for each link. A node holds the lowest free slot from its first link to its last."""
    steps = np.zeros((len(tails), _COLUMNS), np.int64)
    last, slot, is_terminal = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(size, np.int64)
    for link in range(len(tails)):
        last[tails[link]] = last[heads[link]] = link
        slot[tails[link]] = slot[heads[link]] = -1
    for terminal in terminals:
        is_terminal[terminal] = 1
    taken, awaited = 0, len(terminals)
    for link in range(len(tails)):
        for node in (tails[link], heads[link]):
            if slot[node] < 0:
                slot[node] = lowest_bit(np.uint64(~taken))
                taken |= 1 << slot[node]
                awaited -= is_terminal[node]
                steps[link, ENTERING] |= 1 << slot[node]
                steps[link, NEW_TERMINALS] |= is_terminal[node] << slot[node]
            if last[node] == link:
                steps[link, LEAVING] |= 1 << slot[node]
        steps[link, WIDTH] = popcount(np.uint64(taken))
        taken &= ~steps[link, LEAVING]
        steps[link, TAIL], steps[link, HEAD], steps[link, AWAITED] = slot[tails[link]], slot[heads[link]], awaited
        steps[link, LINK] = steps[link, COMPONENT] = link
    return steps


@kernel
def find_centres(size: int, tails: Ints, heads: Ints, starts: Ints, members: Ints) -> Ints:
    """For each shock, the node whose links are exactly those that it fails, or else -1."""
    degree, centres = np.zeros(size, np.int64), np.zeros(len(starts) - 1, np.int64)
    for link in range(len(tails)):
        degree[tails[link]] += 1
        degree[heads[link]] += heads[link] != tails[link]
    for shock in range(len(centres)):
        centres[shock] = -1
        for node in (tails[members[starts[shock]]], heads[members[starts[shock]]]):
            touching = 0
            for link in members[starts[shock] : starts[shock + 1]]:
                touching += tails[link] == node or heads[link] == node
            if touching == degree[node] == starts[shock + 1] - starts[shock]:
                centres[shock] = node
    return centres


@kernel
def plan_shocks(
    link_steps: Ints, tails: Ints, heads: Ints, starts: Ints, members: Ints, centres: Ints, kinds: Ints
) -> tuple[Ints, Masks]:
    """Put the shocks' steps among the links'. A shock's mask has its links' bits, and a link's mask its own.

    The shock of a node that is no terminal spares the links to its last neighbour. The node is a dead end all the
    same, and need not be remembered while it waits for that neighbour, which in a grid is nearly all of the time.
    """
    links, shocks = len(tails), len(kinds)
    waiting, behind = np.zeros(links, np.int64), np.zeros(shocks, np.int64)
    spared = np.zeros(len(members), np.int64)
    for shock in range(shocks):
        first, last = links, 0
        for link in members[starts[shock] : starts[shock + 1]]:
            first, last = min(first, link), max(last, link)
        behind[shock], waiting[first] = waiting[first], shock + 1
        for at in range(starts[shock], starts[shock + 1]):
            to_last = tails[members[at]] + heads[members[at]] == tails[last] + heads[last]
            spared[at] = kinds[shock] == FATAL or (centres[shock] >= 0 and to_last)

    # A link holds a bit, counted from 1, from the first shock on it until its own step.
    steps = np.zeros((links + shocks, _COLUMNS), np.int64)
    bit, free = np.zeros(links, np.int64), np.zeros(links, np.int64)
    last_link = np.zeros(DIRECTED_SLOTS, np.int64)
    only_left = _only_links_left(link_steps)
    step = bits = freed = 0
    for link in range(links):
        shock = waiting[link] - 1
        while True:
            for column in range(COMPONENT + 1):
                steps[step, column] = link_steps[link, column]
            step += 1
            if shock < 0:
                break
            steps[step - 1, KIND] = kinds[shock] if behind[shock] or kinds[shock] == FATAL else OF_LAST_SHOCK
            steps[step - 1, COMPONENT] = links + shock
            for at in range(starts[shock], starts[shock + 1]):
                if not spared[at] and not bit[members[at]]:
                    bits += not freed
                    bit[members[at]] = free[freed - 1] if freed else bits
                    freed = max(freed - 1, 0)
            shock = behind[shock] - 1
        for end in range(2):
            last_link[link_steps[link, TAIL + end]] = only_left[link, end]
        for slot in range(UNDIRECTED_SLOTS):
            if last_link[slot] and bit[last_link[slot]]:
                steps[step - 1, HANGING] |= 1 << slot
                steps[step - 1, HANGS_BY + slot] = bit[last_link[slot]] - 1
        if bit[link]:
            free[freed] = bit[link]
            freed += 1

    masks = np.zeros((len(steps), (bits + 31) // 32), np.uint32)
    for step in range(len(steps)):
        shock = steps[step, COMPONENT] - links
        for at in range(1) if shock < 0 else range(starts[shock], starts[shock + 1]):
            held = bit[steps[step, LINK]] if shock < 0 else 0 if spared[at] else bit[members[at]]
            if held:
                masks[step, (held - 1) >> 5] |= 1 << ((held - 1) & 31)
    return steps, masks


@kernel
def _only_links_left(link_steps: Ints) -> Ints:
    """For the tail and the head of each link, the node's one later link if it has just one, and otherwise 0."""
    only_left = np.zeros((len(link_steps), 2), np.int64)
    last = np.zeros(DIRECTED_SLOTS, np.int64)
    for link in range(len(link_steps) - 1, -1, -1):
        for end in range(2):
            slot = link_steps[link, TAIL + end]
            leaves = link_steps[link, LEAVING] >> slot & 1
            only_left[link, end], last[slot] = 0 if leaves else last[slot], link if leaves else 0
    return only_left
