"""One layer of the frontier dynamic programme: every state meets one more link, which fails or works.

A state is a row of words that says all that the links so far mean for those to come. Each node on the frontier
has a slot, and sets of nodes are masks of slots. State ``i`` has the children ``2i``, in which the link fails,
and ``2i + 1``. A child's fate is ``CONNECTED``, ``SEPARATED`` or ``OPEN``.
"""

import numpy as np
from numpy.typing import NDArray

from relinet.arrays import Floats, Ints
from relinet.kernels.bits import lowest_bit
from relinet.kernels.jit import kernel

States = NDArray[np.uint32]
Fates = NDArray[np.int32]
Layer = tuple[States, Floats, Fates, float, float]

OPEN, SEPARATED, CONNECTED = 0, -1, -2
UNDIRECTED_SLOTS, DIRECTED_SLOTS = 16, 31

TAIL, HEAD, ENTERING, NEW_TERMINALS, LEAVING, AWAITED = range(6)
"""A step's slots of the link's ends, its masks of slots, and the number of terminals still to enter after it."""

_ONES = 0x1111111111111111
_REACHED = 1 << DIRECTED_SLOTS


def first_partition() -> States:
    """The undirected state in which every slot is a block of its own."""
    return np.array([[0x76543210, 0xFEDCBA98, 0]], dtype=np.uint32)


@kernel
def plan_steps(size: int, tails: Ints, heads: Ints, terminals: Ints) -> Ints:
    """A step for each link. A node holds the lowest free slot from its first link to its last."""
    steps = np.zeros((len(tails), AWAITED + 1), np.int64)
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
        taken &= ~steps[link, LEAVING]
        steps[link, TAIL], steps[link, HEAD], steps[link, AWAITED] = slot[tails[link]], slot[heads[link]], awaited
    return steps


@kernel
def _members(labels: int, block: int) -> int:
    """The lowest bit of each four-bit label that equals ``block``."""
    differs = labels ^ (block * _ONES)
    differs |= differs >> 1
    return ~(differs | differs >> 2) & _ONES


@kernel
def advance_partitions(
    states: States, masses: Floats, failures: Floats, survivals: Floats, steps: Ints, link: int, most_states: int
) -> tuple[int, Layer]:
    """Pass undirected links, from ``link`` on, until there are ``most_states`` or no links are left.

    Returns the next link and the last layer, with all probability that was settled on the way.
    """
    separated = connected = 0.0
    while True:
        children, fates = _split_partitions(states, steps[link])
        states, masses, fates, lost, won = _merge(children, fates, masses, failures[link], survivals[link])
        link, separated, connected = link + 1, separated + lost, connected + won
        if link == len(steps) or len(masses) >= most_states:
            return link, (states, masses, fates, separated, connected)


@kernel
def _split_partitions(states: States, step: Ints) -> tuple[States, Fates]:
    """The children of undirected states.

    A state's first two words label each slot, in four bits, with the lowest slot that it is connected to.
    The third marks the blocks that hold a terminal.
    """
    tail, head, new_terminals, leaving, awaited = (
        step[TAIL],
        step[HEAD],
        step[NEW_TERMINALS],
        step[LEAVING],
        step[AWAITED],
    )
    children = np.empty((2 * len(states), 3), np.uint32)
    fates = np.empty(len(children), np.int32)
    for child in range(len(children)):
        parent = child >> 1
        labels = int(np.int64(states[parent, 0]) | np.int64(states[parent, 1]) << 32)
        marks = int(np.int64(states[parent, 2])) | new_terminals
        if child & 1:
            one, other = labels >> 4 * tail & 15, labels >> 4 * head & 15
            kept, absorbed = min(one, other), max(one, other)
            labels ^= _members(labels, absorbed) * (kept ^ absorbed)
            marks = marks & ~(1 << absorbed) | (marks >> absorbed & 1) << kept
        fate = CONNECTED if not awaited and marks & (marks - 1) == 0 else OPEN
        left = leaving
        while left and fate == OPEN:
            slot = lowest_bit(np.uint64(left))
            left &= left - 1
            others = _members(labels, slot) & ~(1 << 4 * slot)
            if others:
                heir = lowest_bit(np.uint64(others)) >> 2
                labels ^= others * (slot ^ heir)
                marks = marks & ~(1 << slot) | (marks >> slot & 1) << heir
            elif marks >> slot & 1:
                fate = SEPARATED
            else:
                labels = labels & ~(15 << 4 * slot) | slot << 4 * slot
        children[child, 0], children[child, 1], children[child, 2] = labels, labels >> 32, marks
        fates[child] = fate
    return children, fates


@kernel
def enter_node(states: States, width: int, slot: int, is_root: bool, is_terminal: bool) -> None:
    """Give a node its slot in all directed states. A terminal takes their last word, which must be free."""
    for state in range(len(states)):
        states[state, slot] = _REACHED if is_root else 1 << slot
        if is_terminal and not is_root:
            states[state, -1] = 1 << slot
            _tidy_needs(states, state, width)


@kernel
def advance_relations(
    states: States,
    masses: Floats,
    failure: float,
    survival: float,
    tail: int,
    head: int,
    width: int,
    last_in: int,
    last_out: int,
    root_entered: bool,
    all_entered: bool,
) -> Layer:
    """Pass a directed link; returns what :func:`_merge` does.

    Word ``slot`` of a state holds the slots that lead to that node, or says that the root does. The words from
    ``width`` on are *needs*, which hold the same for the terminals that are not reached yet.
    ``last_in`` and ``last_out`` are the slots with no further link into or out of them.
    """
    words = states.shape[1]
    children = np.empty((2 * len(states), words), np.uint32)
    fates = np.empty(len(children), np.int32)
    for child in range(len(children)):
        parent = child >> 1
        passed = int(np.int64(states[parent, tail])) if child & 1 else 0
        spreading, stranded = not root_entered, False
        for word in range(words):
            origins = int(np.int64(states[parent, word]))
            if origins >> head & 1:
                origins = _REACHED if passed == _REACHED else origins | passed
            if word < width:
                origins = 0 if last_out >> word & 1 else origins
                spreading |= origins == _REACHED
            elif origins == _REACHED:
                origins = 0
            else:
                stranded |= origins != 0 and origins & ~last_in == 0
            children[child, word] = origins & ~last_in
        _tidy_needs(children, child, width)
        if all_entered and not stranded and not children[child, width]:
            fates[child] = CONNECTED
        else:
            fates[child] = SEPARATED if stranded or not spreading else OPEN
    return _merge(children, fates, masses, failure, survival)


@kernel
def _tidy_needs(states: States, state: int, width: int) -> None:
    """Drop each need that another implies, and put the rest in falling order."""
    end = states.shape[1]
    for word in range(width, end):
        need = states[state, word]
        for other in range(width, end if need else width):
            if other != word and states[state, other] and states[state, other] & need == states[state, other]:
                states[state, word] = 0
                break
    for word in range(width + 1, end):
        need, at = states[state, word], word
        while at > width and states[state, at - 1] < need:
            states[state, at], states[state, at - 1] = states[state, at - 1], need
            at -= 1


@kernel
def _merge(children: States, fates: Fates, masses: Floats, failure: float, survival: float) -> Layer:
    """Add up the probabilities of equal children, in place.

    Returns the distinct open states, their probabilities, each child's fate or else its new index, and the
    probabilities of the children that were separated and of those that were connected.
    """
    words, bits = children.shape[1], 1
    while 1 << bits < 3 * len(masses):
        bits += 1
    table = np.zeros(1 << bits, np.int32)
    merged = np.empty(len(children))
    count, separated, connected = 0, 0.0, 0.0
    for child in range(len(children)):
        mass = masses[child >> 1] * (survival if child & 1 else failure)
        if fates[child] == CONNECTED:
            connected += mass
        elif fates[child] == SEPARATED or mass == 0:
            fates[child] = SEPARATED
            separated += mass
        else:
            code = np.uint64(0)
            for word in range(words):
                children[count, word] = children[child, word]
                code = (code ^ code >> np.uint64(29) ^ children[child, word]) * np.uint64(0x9E3779B97F4A7C15)
            place = np.int64(code >> np.uint64(64 - bits))
            while True:
                if not table[place]:
                    merged[count], table[place] = 0.0, count + 1
                    count += 1
                twin, word = table[place] - 1, 0
                while word < words and children[twin, word] == children[child, word]:
                    word += 1
                if word == words:
                    break
                place = (place + 1) & (len(table) - 1)
            merged[twin] += mass
            fates[child] = twin
    return children[:count], merged[:count], fates, separated, connected
