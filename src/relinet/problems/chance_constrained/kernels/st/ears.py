"""A depth-first search through the minimal designs between two terminals, one ear at a time.

An *ear* of a design D is a path of new links whose ends, and no other nodes, are in D; the terminals always are. It
does not lead from the sink or to the source, and an undirected one has two different ends. Each link of a minimal
design D* lies on a simple path from the source to the sink, so D* grows from nothing by adding, again and again, its
cheapest ear E. The search tries every E, and prunes by two facts about the rest R = D* - D.

1. No ear of an earlier step is cheaper than the one that was taken then.
2. Let K be the links that all ears in R share. The scenarios that D fails in, and in which a link of K fails, stay
   disconnected, so they weigh at most the allowance. With K doubled, R holds two link-disjoint ears (Menger), and each
   costs at least c(E). So R costs at least c(E) + c(E - K).

Menger's theorem needs the ends of undirected ears to be those of E. If an ear in R has a third end, the path from there
to E makes an ear with either part of E, or is one itself. It then costs at least c(E) / 2, and that bounds R - E.
"""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import popcount, weigh_missing
from relinet.kernels.jit import kernel, subroutine
from relinet.kernels.paths import distances_to
from relinet.problems.chance_constrained.kernels.st.pair import Pair, Risk, outweighs

PAUSED, FOUND, FINISHED, TOO_DEEP = range(4)

_MAX_LINKS, _MAX_EARS = 128, 32
_RATES = (0.0, 0.12, 0.35)
"""Lagrangian prices of the allowance, as shares of what is left to spend, for the least c(E - K)."""
_ROUNDING = 1 + 1e-12

_NODE, _SLOT, _LINK = range(3)
_BASE, _SIZE, _START = range(3)
_SPENT, _EAR, _FIRST_CUTOFF = range(3)
_LENGTH, _UNREACHED, _EXTRA, _DOUBLED = range(4)


class Ears(NamedTuple):
    """The state of the search. ``top`` holds the last position, the last level, and the number of ``members``.

    A position is a node of an ear, with the next slot to try and the link that led there; at the start of an ear, that
    which closed the one before. Its ``sums`` are the ear's length so far, the weight that its start loses, and the
    least c(E - K) with its value at each rate. ``works`` has the scenarios in which D fails and the ear does not.

    A level is a design. It has the position at which its ear starts, its number of nodes, and the place of that start
    among the members. Its ``costs`` are its own and its ear's; level 0 also keeps the cutoff at which the rates were
    set. ``ahead`` is each node's distance to an end of the ear. From each member, ``ways[level, place]`` lead back and
    on over later links to the ``anchors`` in that level's design.
    """

    top: Ints
    positions: Ints
    sums: Floats
    works: Words
    levels: Ints
    costs: Floats
    failing: Words
    reached: Words
    ahead: Floats
    ways: Floats
    anchors: Ints
    members: Ints
    place: Ints
    built: Mask
    distances: Floats
    is_measured: Mask


def new_ears(pair: Pair) -> Ears:
    """Make room for a search, which :func:`rewind` starts. The pair's links must be sorted by cost."""
    size, words = pair.graph.size, len(pair.everything)
    distances = np.empty((size, size))
    distances[pair.sink] = distances_to(pair.graph, pair.costs, pair.sink)
    return Ears(
        top=np.zeros(3, np.int64),
        positions=np.zeros((_MAX_LINKS, 3), np.int64),
        sums=np.zeros((_MAX_LINKS, _DOUBLED + len(_RATES))),
        works=np.empty((_MAX_LINKS, words), np.uint64),
        levels=np.zeros((_MAX_EARS, 3), np.int64),
        costs=np.zeros((_MAX_EARS, 3)),
        failing=np.empty((_MAX_EARS, words), np.uint64),
        reached=np.empty((_MAX_EARS, _MAX_LINKS + 2, words), np.uint64),
        ahead=np.empty((_MAX_EARS, size)),
        ways=np.empty((_MAX_EARS, _MAX_LINKS + 2, 2)),
        anchors=np.empty((_MAX_EARS, _MAX_LINKS + 2, 2), np.int64),
        members=np.empty(_MAX_LINKS + 2, np.int64),
        place=np.empty(size, np.int64),
        built=np.empty(len(pair.costs), np.bool_),
        distances=distances,
        is_measured=np.arange(size) == pair.sink,
    )


def rewind(pair: Pair, ears: Ears, cutoff: float) -> None:
    """Start again from the design without links."""
    ears.costs[0, _FIRST_CUTOFF] = cutoff
    ears.top[:], ears.levels[0] = (0, 0, 2), (0, 2, 1)
    ears.positions[0] = pair.sink, pair.graph.start[pair.sink + 1], -1
    ears.members[:2], ears.place[:], ears.built[:] = (pair.source, pair.sink), -1, False
    ears.place[ears.members[:2]] = 0, 1
    ears.failing[0] = ears.reached[0, 0] = pair.everything
    ears.ahead[0] = ears.distances[pair.sink]


@kernel
def search_ears(pair: Pair, ears: Ears, cutoff: float, most: int, found: Mask) -> tuple[int, int]:
    """Search on for a design that costs at most the cutoff. Returns why the search stopped, and its steps."""
    total = 0
    while True:
        verdict, steps, wanted = _advance(pair, ears, cutoff * _ROUNDING, most - total, found)
        total += steps
        if wanted < 0:
            return verdict, total
        ears.is_measured[wanted] = True
        for node, distance in enumerate(distances_to(pair.graph, pair.costs, wanted)):
            ears.distances[wanted, node] = distance


@subroutine
def _advance(pair: Pair, ears: Ears, cutoff: float, most: int, found: Mask) -> tuple[int, int, int]:
    """Also pauses to name a node whose distances it needs."""
    graph, positions, sums, top = pair.graph, ears.positions, ears.sums, ears.top
    for step in range(most):
        at, level = top[0], top[1]
        node, room = positions[at, _NODE], cutoff - ears.costs[level, _SPENT]
        slot = _next_slot(pair, ears, at, level, room)
        if slot < 0:
            if at > ears.levels[level, _BASE]:
                ears.place[node], ears.built[positions[at, _LINK]] = -1, False
                top[0], top[2] = at - 1, top[2] - 1
            elif ears.levels[level, _START] > 0:
                _next_start(pair, ears, at, level)
            elif level:
                ears.built[positions[at, _LINK]] = False
                top[0], top[1] = at - 1, level - 1
            else:
                return FINISHED, step, -1
            continue
        if at + 2 == _MAX_LINKS or level + 1 == _MAX_EARS:
            return TOO_DEEP, step, -1
        link, other = graph.link[slot], graph.neighbour[slot]
        if not ears.is_measured[other]:
            return PAUSED, step, other
        positions[at, _SLOT] = slot + 1
        _extend(pair, ears, at, link, ears.costs[0, _FIRST_CUTOFF] - ears.costs[level, _SPENT])
        if _least_cost(graph.directed, level, sums[at + 1, _LENGTH] + ears.ahead[level, other], sums[at + 1]) > room:
            continue
        positions[at + 1, _NODE], positions[at + 1, _SLOT], positions[at + 1, _LINK] = other, graph.start[other], link
        if ears.place[other] < 0:
            ears.members[top[2]], ears.place[other], ears.built[link] = other, top[2], True
            top[0], top[2] = at + 1, top[2] + 1
        elif _is_cheapest(graph.directed, ears, level, ears.place[other], sums[at + 1, _LENGTH]):
            if not _fails(pair, ears, at + 1, level + 1):
                for each in range(len(found)):
                    found[each] = ears.built[each] or each == link
                return FOUND, step, -1
            _descend(pair, ears, at + 1, level)
    return PAUSED, most, -1


@subroutine
def _least_cost(directed: bool, level: int, length: float, sums: Floats) -> float:
    """The least cost of the rest of a design, given a bound on that of its cheapest ear."""
    return length + (sums[_EXTRA] if directed or not level else min(sums[_EXTRA], length / 2))


@subroutine
def _next_slot(pair: Pair, ears: Ears, at: int, level: int, room: float) -> int:
    """The next step from a position that its length alone does not rule out, or -1."""
    graph, sums, size = pair.graph, ears.sums[at], ears.levels[level, _SIZE]
    first_end = 1 if graph.directed else ears.levels[level, _START] + 1
    for slot in range(ears.positions[at, _SLOT], graph.start[ears.positions[at, _NODE] + 1]):
        link, other = graph.link[slot], graph.neighbour[slot]
        length = sums[_LENGTH] + pair.costs[link]
        if length > room:
            break
        if _least_cost(graph.directed, level, length + ears.ahead[level, other], sums) <= room:
            place = ears.place[other]
            if place < 0 or (first_end <= place < size and not ears.built[link]):
                return slot
    return -1


@subroutine
def _extend(pair: Pair, ears: Ears, at: int, link: int, price: float) -> None:
    """Fill in the next position. Each scenario is charged to the first link of the ear that fails in it."""
    before, after, cost, risk = ears.sums[at], ears.sums[at + 1], pair.costs[link], pair.risk
    lost = before[_UNREACHED] + _keep_working(ears.works[at], pair.alive[link], ears.works[at + 1], risk)
    after[_LENGTH], after[_UNREACHED], after[_EXTRA] = before[_LENGTH] + cost, 0.0, 0.0
    for turn, rate in enumerate(_RATES):
        share = min(cost, rate * price * lost / risk.allowance) if 0 < lost <= risk.allowance * _ROUNDING else cost
        after[_DOUBLED + turn] = before[_DOUBLED + turn] + (share if lost else 0.0)
        after[_EXTRA] = max(after[_EXTRA], after[_DOUBLED + turn] - rate * price)


@subroutine
def _keep_working(before: Words, alive: Words, after: Words, risk: Risk) -> float:
    """Put the scenarios of ``before`` in which a link works into ``after``, and weigh the others."""
    count = 0
    for word in range(len(before)):
        after[word] = before[word] & alive[word]
        count += popcount(before[word] & ~alive[word])
    if risk.lightest == risk.heaviest or count * risk.lightest > risk.allowance:
        return count * risk.lightest
    return weigh_missing(before, alive, risk.weights)


@subroutine
def _next_start(pair: Pair, ears: Ears, at: int, level: int) -> None:
    """Let the ear start at the next member. An undirected one ends at those that have had their turn."""
    graph, start = pair.graph, ears.levels[level, _START] - 1
    node = ears.members[start]
    ears.levels[level, _START] = start
    ears.positions[at, _NODE] = node
    ears.positions[at, _SLOT] = graph.start[node + (graph.directed and node == pair.sink)]
    # If the first arc is in K, all ears start here, and help only where the design reaches this node.
    usable = ears.reached[level, start] if graph.directed else pair.everything
    ears.sums[at, _UNREACHED] = _keep_working(ears.failing[level], usable, ears.works[at], pair.risk)
    if not graph.directed:
        _admit_end(ears.ahead[level], ears.distances[ears.members[start + 1]])


@subroutine
def _admit_end(ahead: Floats, distances: Floats) -> None:
    for node in range(len(ahead)):
        ahead[node] = min(ahead[node], distances[node])


@subroutine
def _way(ears: Ears, level: int, place: int, side: int) -> tuple[float, int]:
    if place < ears.levels[level, _SIZE]:
        return 0.0, place
    return ears.ways[level, place, side], ears.anchors[level, place, side]


@subroutine
def _is_cheapest(directed: bool, ears: Ears, level: int, end: int, length: float) -> bool:
    """Whether an ear leaves those of the earlier levels the cheapest."""
    for earlier in range(level):
        for side in range(1 if directed else 2):
            back, first = _way(ears, earlier, ears.levels[level, _START], side)
            on, last = _way(ears, earlier, end, 1 - side)
            if (back + length + on) * _ROUNDING < ears.costs[earlier, _EAR] and (directed or first != last):
                return False
    return True


@subroutine
def _fails(pair: Pair, ears: Ears, last: int, level: int) -> bool:
    """Whether the links up to a position are infeasible. Notes the failing scenarios as those of the level."""
    graph, reached, failing, before = pair.graph, ears.reached[level], ears.failing[level], ears.failing[level - 1]
    for place in range(ears.top[2]):
        for word in range(len(failing)):
            reached[place, word] = before[word] if place == 0 else np.uint64(0)
    gained = ~np.uint64(0)
    while gained:
        gained = np.uint64(0)
        for at in range(1, last + 1):
            link = ears.positions[at, _LINK]
            here, there = reached[ears.place[graph.tails[link]]], reached[ears.place[graph.heads[link]]]
            gained |= _pass_on(here, there, pair.alive[link])
            if not graph.directed:
                gained |= _pass_on(there, here, pair.alive[link])
    for word in range(len(failing)):
        failing[word] = before[word] & ~reached[1, word]
    return outweighs(failing, pair.risk)


@subroutine
def _pass_on(here: Words, there: Words, alive: Words) -> np.uint64:
    gained = np.uint64(0)
    for word in range(len(alive)):
        new = here[word] & alive[word] & ~there[word]
        there[word] |= new
        gained |= new
    return gained


@subroutine
def _descend(pair: Pair, ears: Ears, at: int, level: int) -> None:
    """Add the ear that ends at this position to the design, as a new level."""
    base, size, start = ears.levels[level, _BASE], ears.levels[level, _SIZE], ears.levels[level, _START]
    members, length, end = ears.top[2], ears.sums[at, _LENGTH], ears.place[ears.positions[at, _NODE]]
    for earlier in range(level + 1):
        (back, first), (on, last) = _way(ears, earlier, start, 0), _way(ears, earlier, end, 1)
        for place in range(members - 1, size - 1, -1):
            # Summed from the end: the difference of two long lengths could make a tie look cheaper.
            position = base + 1 + place - size
            on += pair.costs[ears.positions[position + 1, _LINK]]
            ears.ways[earlier, place, 0], ears.ways[earlier, place, 1] = back + ears.sums[position, _LENGTH], on
            ears.anchors[earlier, place, 0], ears.anchors[earlier, place, 1] = first, last
    directed, ahead = pair.graph.directed, ears.ahead[level + 1]
    for node in range(len(ahead)):
        ahead[node] = ears.ahead[level, node] if directed else np.inf
    for place in range(size, members if directed else size):
        _admit_end(ahead, ears.distances[ears.members[place]])
    ears.costs[level, _EAR], ears.costs[level + 1, _SPENT] = length, ears.costs[level, _SPENT] + length
    ears.levels[level + 1, _BASE], ears.levels[level + 1, _SIZE] = at, members
    ears.levels[level + 1, _START] = members if directed else members - 1
    ears.built[ears.positions[at, _LINK]] = True
    for column in range(ears.sums.shape[1]):
        ears.sums[at, column] = 0.0
    ears.top[0], ears.top[1] = at, level + 1
    _next_start(pair, ears, at, level + 1)
