"""The loss of a design, and its loss without each of several links, in one pass over the graph.

A row of the batch holds the scenarios several times, side by side. Each copy lacks another link, and the rows
are long enough for vector instructions.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.kernels.bits import weigh_missing
from relinet.kernels.graph import Graph
from relinet.kernels.jit import subroutine
from relinet.problems.budgeted.kernels.designs import FREE, OUT, Budgeted, Status

_ROW_WORDS = 256
"""Longer rows no longer fit the processor's nearest caches."""


class Batch(NamedTuple):
    """``alive`` by link and ``reached`` by node, with room to work in.

    ``steps`` lists (link, origin, end, when last taken), and ``changed`` when each node last gained a scenario.
    ``connected`` is the result of the last :func:`usable_loss`.
    """

    alive: Words
    reached: Words
    connected: Words
    steps: Ints
    changed: Ints
    queue: Ints
    probed: Ints


def new_batch(budgeted: Budgeted) -> Batch:
    size = budgeted.graph.size
    words = len(budgeted.everything)
    copies = max(_ROW_WORDS // words, 1)
    reached, steps = np.zeros((size, copies * words), np.uint64), np.zeros((len(budgeted.costs) + 1, 4), np.int64)
    counters = (np.zeros(length, np.int64) for length in (size, size, copies))
    return Batch(np.tile(budgeted.alive, copies), reached, budgeted.everything.copy(), steps, *counters)


@subroutine
def set_alive(batch: Batch, alive: Words) -> None:
    """Make every copy equal to ``alive``."""
    words = alive.shape[1]
    for link in range(len(alive)):
        differs = np.uint64(0)
        for word in range(words):
            differs |= batch.alive[link, word] ^ alive[link, word]
        for copy in range(len(batch.probed) if differs else 0):
            for word in range(words):
                batch.alive[link, copy * words + word] = alive[link, word]


@subroutine
def usable_loss(budgeted: Budgeted, batch: Batch, status: Status) -> float:
    """The loss if every link that is not out is built."""
    _list_steps(budgeted.graph, batch, status, budgeted.terminals[0])
    _connect(budgeted, batch, budgeted.everything, 1)
    for word in range(len(budgeted.everything)):
        batch.connected[word] = batch.reached[budgeted.terminals[0], word]
    return weigh_missing(budgeted.everything, batch.connected, budgeted.weights)


@subroutine
def probe_free_links(budgeted: Budgeted, batch: Batch, alive: Words, status: Status, damage: Floats) -> None:
    """After :func:`usable_loss`, find by how much the loss grows without each free link."""
    words, link = len(budgeted.everything), 0
    while link < len(status):
        count = 0
        while link < len(status) and count < len(batch.probed):
            if status[link] == FREE:
                batch.probed[count] = link
                for word in range(words):
                    batch.alive[link, count * words + word] = 0
                count += 1
            link += 1
        _connect(budgeted, batch, batch.connected, count)
        for copy in range(count):
            probed, connected = batch.probed[copy], batch.reached[budgeted.terminals[0], copy * words :]
            damage[probed] = weigh_missing(batch.connected, connected, budgeted.weights)
            for word in range(words):
                batch.alive[probed, copy * words + word] = alive[probed, word]


@subroutine
def _list_steps(graph: Graph, batch: Batch, status: Status, root: int) -> None:
    """List the usable links breadth first, so that one sweep does most of the work. A link -1 ends the list."""
    place, queue, steps = batch.changed, batch.queue, batch.steps
    for node in range(graph.size):
        place[node] = -1
    place[root], queue[0], front, back, count = 0, root, 0, 1, 0
    while front < back:
        node = queue[front]
        for slot in range(graph.start[node], graph.start[node + 1]):
            link, other = graph.link[slot], graph.neighbour[slot]
            if status[link] == OUT:
                continue
            if place[other] < 0:
                place[other], queue[back] = back, other
                back += 1
            if graph.directed or place[other] > front:
                steps[count, 0], steps[count, 1], steps[count, 2] = link, node, other
                count += 1
        front += 1
    steps[count, 0] = -1


@subroutine
def _connect(budgeted: Budgeted, batch: Batch, scenarios: Words, copies: int) -> None:
    """Leave in the root's row those of ``scenarios`` in which it reaches every terminal, for each copy."""
    reached = batch.reached
    root = budgeted.terminals[0]
    words = len(scenarios)
    for node in range(len(reached)):
        batch.changed[node] = node == root
        for word in range(copies * words):
            reached[node, word] = 0
    for copy in range(copies):
        for word in range(words):
            reached[root, copy * words + word] = scenarios[word]
    _sweep(batch, budgeted.graph.directed, copies * words)
    connected = reached[root]
    for terminal in budgeted.terminals[1:]:
        row = reached[terminal]
        for word in range(copies * words):
            connected[word] &= row[word]


@subroutine
def _sweep(batch: Batch, directed: bool, width: int) -> None:
    """Take the steps forwards and backwards in turn, skipping those whose ends have gained nothing since."""
    steps, changed, count = batch.steps, batch.changed, 0
    while steps[count, 0] >= 0:
        steps[count, 3] = 0
        count += 1
    both_ways = np.uint64(0) if directed else ~np.uint64(0)
    time, settled, forwards = 1, 0, True
    while settled < time:
        settled = time
        for turn in range(count):
            at = turn if forwards else count - 1 - turn
            origin, end = steps[at, 1], steps[at, 2]
            if changed[origin] <= steps[at, 3] and (directed or changed[end] <= steps[at, 3]):
                continue
            here, there, alive = batch.reached[origin], batch.reached[end], batch.alive[steps[at, 0]]
            sent = returned = np.uint64(0)
            for word in range(width):
                near, far = here[word], there[word]
                onward, back = near & ~far & alive[word], far & ~near & alive[word] & both_ways
                here[word], there[word] = near | back, far | onward
                sent, returned = sent | onward, returned | back
            time += (sent | returned) != 0
            steps[at, 3] = time
            changed[end] = time if sent else changed[end]
            changed[origin] = time if returned else changed[origin]
        forwards = not forwards
