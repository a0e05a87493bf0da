"""A design that grows one link at a time, in all scenarios at once.

We keep the scenarios in which the source reaches each node, and those in which the node reaches the sink. A link
(u, v) would then connect ``forward[u] & alive & backward[v]``, which takes one pass over the words to find.
"""

from typing import NamedTuple, cast

import numpy as np

from relinet.arrays import Ints, Mask, Words
from relinet.kernels.jit import kernel, subroutine
from relinet.problems.chance_constrained.kernels.st.pair import Pair, Risk, outweighs

ZERO = cast(int, np.int64(0))
"""Given a literal 0, numba would compile the callee a second time."""


class Growth(NamedTuple):
    """Row ``v`` of ``sets`` is node v's forward set, and row ``size + v`` its backward set.

    They are kept up for the ``failing`` scenarios only. The design's links are steps from row to row: ``first[row]``
    starts a linked list in ``steps``, whose entries are the next step, the link, and the rows that it joins.
    ``saved`` holds the earlier state of the rows that the last addition ``changed``.
    """

    tails: Ints
    heads: Ints
    directed: bool
    size: int
    sink: int
    alive: Words
    risk: Risk
    sets: Words
    failing: Words
    scratch: Words
    first: Ints
    steps: Ints
    queue: Ints
    waiting: Mask
    saved: Words
    changed: Ints
    is_changed: Mask


@kernel
def no_links(pair: Pair) -> Growth:
    """Start from the empty design."""
    graph = pair.graph
    words = len(pair.everything)
    rows = 2 * pair.graph.size
    sets = np.zeros((rows, words), np.uint64)
    for word in range(words):
        sets[pair.source, word] = sets[graph.size + pair.sink, word] = pair.everything[word]
    return Growth(
        graph.tails,
        graph.heads,
        graph.directed,
        graph.size,
        pair.sink,
        pair.alive,
        pair.risk,
        sets,
        pair.everything.copy(),
        np.empty(words, np.uint64),
        np.full(rows, -1, np.int64),
        np.empty((4 * len(graph.tails), 4), np.int64),
        np.empty(rows, np.int64),
        np.zeros(rows, np.bool_),
        np.empty((rows, words), np.uint64),
        np.empty(rows, np.int64),
        np.zeros(rows, np.bool_),
    )


@subroutine
def left_failing(growth: Growth, link: int, left: Words) -> bool:
    """Put the scenarios that would still fail with this link into ``left``. Returns whether there are fewer."""
    sets = growth.sets
    alive = growth.alive
    size = growth.size
    differing = np.uint64(0)
    tail, head = growth.tails[link], growth.heads[link]
    for word in range(len(left)):
        joined = sets[tail, word] & sets[size + head, word]
        if not growth.directed:
            joined |= sets[head, word] & sets[size + tail, word]
        connected = joined & alive[link, word] & growth.failing[word]
        left[word] = growth.failing[word] ^ connected
        differing |= connected
    return bool(differing)


@subroutine
def suffices(growth: Growth, link: int) -> bool:
    """Whether the design would be feasible with this link."""
    return left_failing(growth, link, growth.scratch) and not outweighs(growth.scratch, growth.risk)


@subroutine
def add_links(growth: Growth, links: Ints, start: int, stop: int) -> int:
    """Build ``links[start:stop]``, and return how many rows that changed."""
    first, steps, queue, size = growth.first, growth.steps, growth.queue, growth.size
    for at in range(start, stop):
        link = links[at]
        for turn in range(2 if growth.directed else 4):
            tail, head = growth.tails[link], growth.heads[link]
            tail, head = (tail, head) if turn < 2 else (head, tail)
            origin, end = (size + head, size + tail) if turn % 2 else (tail, head)
            step = 4 * link + turn
            steps[step, 0], steps[step, 1], steps[step, 2], steps[step, 3] = first[origin], link, origin, end
            first[origin] = step
    changes = front = length = ZERO
    for at in range(start, stop):
        for turn in range(2 if growth.directed else 4):
            changes, length = _take_step(growth, 4 * links[at] + turn, changes, front, length)
    while length:
        growth.waiting[queue[front]] = False
        step = first[queue[front]]
        front = front + 1 if front + 1 < len(queue) else 0
        length = length - 1
        while step >= 0:
            changes, length = _take_step(growth, step, changes, front, length)
            step = steps[step, 0]
    for word in range(len(growth.failing)):
        growth.failing[word] &= ~growth.sets[growth.sink, word]
    for at in range(changes):
        growth.is_changed[growth.changed[at]] = False
    return changes


@subroutine
def _take_step(growth: Growth, step: int, changes: int, front: int, length: int) -> tuple[int, int]:
    """Pass scenarios over one step, and queue its end if that gains any. Returns the new counts of both lists."""
    sets, new = growth.sets, growth.scratch
    link, origin, end = growth.steps[step, 1], growth.steps[step, 2], growth.steps[step, 3]
    gained = np.uint64(0)
    for word in range(len(new)):
        new[word] = sets[origin, word] & growth.alive[link, word] & growth.failing[word] & ~sets[end, word]
        gained |= new[word]
    if gained:
        if not growth.is_changed[end]:
            growth.is_changed[end], growth.changed[changes] = True, end
            changes += 1
            for word in range(len(new)):
                growth.saved[end, word] = sets[end, word]
        for word in range(len(new)):
            sets[end, word] |= new[word]
        if not growth.waiting[end]:
            growth.waiting[end], growth.queue[(front + length) % len(growth.queue)] = True, end
            length += 1
    return changes, length


@subroutine
def take_back(growth: Growth, link: int, changes: int) -> None:
    """Undo the last addition, which was of this link alone and changed so many rows. Leaves ``failing`` as it is."""
    sets, saved = growth.sets, growth.saved
    for at in range(changes):
        row = growth.changed[at]
        for word in range(len(growth.failing)):
            sets[row, word] = saved[row, word]
    for step in range(4 * link + (1 if growth.directed else 3), 4 * link - 1, -1):
        growth.first[growth.steps[step, 2]] = growth.steps[step, 0]
