"""Factoring: Moore and Shannon's recursion on whether a link works, guided by paths."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.kernels.graph import Graph, kept_lists
from relinet.kernels.jit import kernel

_FREE, _UP, _DOWN = 0, 1, 2


@kernel
def factor(
    graph: Graph, failures: Floats, survivals: Floats, terminals: Ints, floor: float, most_steps: int, most_events: int
) -> tuple[float, float, float, int, Floats, Ints, Ints]:
    """Split all outcomes into disjoint events in which the terminals are separated or connected.

    Each call of the recursion finds paths to the terminals, and branches on which of their links is the first
    to fail. An event stays undecided if it is less likely than ``floor`` or comes after ``most_steps`` steps.
    A link that never survives costs no time.

    Returns the probabilities of separation, of connection and of the undecided, and the steps taken. Then come
    up to ``most_events`` separating events: their probabilities, and their failed links in compressed form.
    """
    size = graph.size
    start, link_at, neighbour = kept_lists(graph.start, graph.link, graph.neighbour, survivals)
    room = start[size] + 1
    status = np.empty(len(failures), np.int64)
    for slot in range(start[size]):
        status[link_at[slot]] = _FREE if failures[link_at[slot]] else _UP
    is_terminal = np.zeros(size, np.int64)
    for terminal in terminals:
        is_terminal[terminal] = 1
    seen, traced = np.zeros(size, np.int64), np.zeros(size, np.int64)
    entered_by, ready = np.empty(size, np.int64), np.empty(room, np.int64)
    waiting, trail, mass_before = np.empty(room, np.int64), np.empty(room, np.int64), np.empty(room)
    weights, first = np.empty(most_events), np.empty(most_events + 1, np.int64)
    failed = np.empty(8 * most_events + room, np.int64)
    separated = connected = undecided = 0.0
    root, mass, depth, steps, events, call = terminals[0], 1.0, 0, 0, 0, 0
    first[0] = 0
    while True:
        # Links that are known to work are taken first, so that few are left to branch on.
        call += 1
        node = root
        missing = len(terminals)
        height = 0
        front = 0
        back = 0
        while True:
            if seen[node] != call:
                seen[node] = call
                missing -= is_terminal[node]
                if not missing:
                    break
                steps += 1 + start[node + 1] - start[node]
                for slot in range(start[node], start[node + 1]):
                    if seen[neighbour[slot]] != call and status[link_at[slot]] == _UP:
                        ready[height] = slot
                        height += 1
                    elif seen[neighbour[slot]] != call and status[link_at[slot]] == _FREE:
                        waiting[back] = slot
                        back += 1
            if height:
                height -= 1
                slot = ready[height]
            elif front < back:
                slot = waiting[front]
                front += 1
            else:
                break
            node = neighbour[slot]
            if seen[node] != call:
                entered_by[node] = link_at[slot]

        if not missing:
            for node in terminals:
                while node != root and traced[node] != call:
                    traced[node], link = call, entered_by[node]
                    if status[link] == _FREE:
                        status[link], trail[depth], mass_before[depth] = _UP, link, mass
                        mass *= survivals[link]
                        depth += 1
                    node = graph.tails[link] + graph.heads[link] - node
            connected += mass
        else:
            separated += mass
            if events < most_events and first[events] + depth <= len(failed):
                end = first[events]
                for at in range(depth):
                    if status[trail[at]] == _DOWN:
                        failed[end] = trail[at]
                        end += 1
                weights[events], first[events + 1] = mass, end
                events += 1

        while depth:
            link = trail[depth - 1]
            if status[link] == _UP:
                mass = mass_before[depth - 1] * failures[link]
                if mass >= floor and steps < most_steps:
                    status[link] = _DOWN
                    break
                undecided += mass
            status[link] = _FREE
            depth -= 1
        if not depth:
            return separated, connected, undecided, steps, weights[:events], first[: events + 1], failed
