"""One layer of the frontier dynamic programme: every state meets one more link or shock, which fails or works.

A state is a row of words that says all that the links so far mean for those to come. Each node on the frontier
has a slot, and sets of nodes are masks of slots. State ``i`` has the children ``2i``, in which the step's component
fails, and ``2i + 1``. A child's fate is ``CONNECTED``, ``SEPARATED`` or ``OPEN``. The least likely children of a step,
of no more than a ``negligible`` probability together, count as separated.
"""

import numpy as np
from numpy.typing import NDArray

from relinet.arrays import Floats, Ints
from relinet.evaluation.exact.kernels.steps import (
    AWAITED,
    DIRECTED_SLOTS,
    FATAL,
    HANGING,
    HANGS_BY,
    HEAD,
    KIND,
    LEAVING,
    NEW_TERMINALS,
    OF_LAST_SHOCK,
    OF_LINK,
    TAIL,
    Masks,
)
from relinet.kernels.bits import lowest_bit
from relinet.kernels.jit import kernel, subroutine

States = NDArray[np.uint32]
Fates = NDArray[np.int32]
Layer = tuple[States, Floats, Fates, float, float]

OPEN, SEPARATED, CONNECTED = 0, -1, -2
_AS_SIBLING = -3
"""Until it is merged, the fate of the second child at a link that a shock has failed already."""

_ONES = 0x1111111111111111
_REACHED = 1 << DIRECTED_SLOTS


def first_partition(dead_words: int) -> States:
    """The undirected state in which every slot is a block of its own."""
    return np.array([[0x76543210, 0xFEDCBA98, 0] + [0] * dead_words], dtype=np.uint32)


@subroutine
def block_members(labels: int, block: int) -> int:
    """The lowest bit of each four-bit label that equals ``block``."""
    differs = labels ^ (block * _ONES)
    differs |= differs >> 1
    return ~(differs | differs >> 2) & _ONES


@subroutine
def is_dead(states: States, state: int, mask: Masks, first_dead: int) -> bool:
    """Whether a shock has failed the link with this mask."""
    struck = 0
    for word in range(len(mask)):
        struck |= states[state, first_dead + word] & mask[word]
    return struck != 0


@subroutine
def let_go(states: States, state: int, step: Ints, first_dead: int) -> int:
    """The slots of an undirected state whose one link to come a shock has failed.

    These nodes leave early. Each stays behind as a dead end, for which it does not matter whether that link works.
    So the shock is forgotten, and the state merges with those that it spared.
    """
    slots, left = 0, step[HANGING]
    while left:
        slot = lowest_bit(np.uint64(left))
        left &= left - 1
        bit = step[HANGS_BY + slot]
        slots |= (np.int64(states[state, first_dead + (bit >> 5)]) >> (bit & 31) & 1) << slot
    return slots


@subroutine
def join_blocks(states: States, state: int, step: Ints, works: bool) -> tuple[int, int]:
    """The labels and marks of an undirected state once the step's link has worked or failed, before any node leaves.

    A state's first two words label each slot, in four bits, with the lowest slot that it is connected to.
    The third marks the blocks that hold a terminal, and the dead words follow.
    """
    labels = int(np.int64(states[state, 0]) | np.int64(states[state, 1]) << 32)
    marks = int(np.int64(states[state, 2])) | step[NEW_TERMINALS]
    if works:
        one, other = labels >> 4 * step[TAIL] & 15, labels >> 4 * step[HEAD] & 15
        kept, absorbed = min(one, other), max(one, other)
        labels ^= block_members(labels, absorbed) * (kept ^ absorbed)
        marks = marks & ~(1 << absorbed) | (marks >> absorbed & 1) << kept
    return labels, marks


@kernel
def advance_partitions(
    states: States,
    masses: Floats,
    steps: Ints,
    masks: Masks,
    failures: Floats,
    survivals: Floats,
    step: int,
    negligible: float,
    most_states: int,
) -> tuple[int, Layer]:
    """Take undirected steps, from ``step`` on, until there are ``most_states`` or no steps are left.

    Returns the next step and the last layer, with all probability that was settled on the way.
    """
    separated = connected = 0.0
    while True:
        states, masses, fates, lost, won = advance_partition_step(
            states, masses, steps[step], masks[step], failures[step], survivals[step], negligible
        )
        step, separated, connected = step + 1, separated + lost, connected + won
        if step == len(steps) or len(masses) >= most_states:
            return step, (states, masses, fates, separated, connected)


@kernel
def advance_partition_step(
    states: States, masses: Floats, step: Ints, mask: Masks, failure: float, survival: float, negligible: float
) -> Layer:
    """Take one undirected step; returns what :func:`_merge` does."""
    if step[KIND] != OF_LINK:
        first_dead = states.shape[1] - len(mask)
        return advance_shock(states, masses, mask, first_dead, step[KIND], failure, survival, negligible)
    children, fates = _split_partitions(states, step, mask)
    return _merge(children, fates, masses, failure, survival, negligible)


@kernel
def advance_shock(
    states: States,
    masses: Floats,
    mask: Masks,
    first_dead: int,
    kind: int,
    failure: float,
    survival: float,
    negligible: float,
) -> Layer:
    """Decide a shock, in states of either kind; returns what :func:`_merge` does.

    Few children are equal, so the last shock before a link leaves it to that link to merge them.
    """
    children = np.empty((2 * len(states), states.shape[1]), np.uint32)
    fates = np.empty(len(children), np.int32)
    for parent in range(len(states)):
        for word in range(states.shape[1]):
            children[2 * parent, word] = children[2 * parent + 1, word] = states[parent, word]
        for word in range(len(mask)):
            children[2 * parent, first_dead + word] |= mask[word]
        fates[2 * parent], fates[2 * parent + 1] = SEPARATED if kind == FATAL else OPEN, OPEN
    if kind != OF_LAST_SHOCK:
        return _merge(children, fates, masses, failure, survival, negligible)
    split = np.empty(len(children))
    for parent in range(len(states)):
        split[2 * parent], split[2 * parent + 1] = masses[parent] * failure, masses[parent] * survival
        fates[2 * parent], fates[2 * parent + 1] = 2 * parent, 2 * parent + 1
    return children, split, fates, 0.0, 0.0


@kernel
def _split_partitions(states: States, step: Ints, mask: Masks) -> tuple[States, Fates]:
    """The children of undirected states at a link."""
    leaving, awaited, first_dead = step[LEAVING], step[AWAITED], states.shape[1] - len(mask)
    children = np.empty((2 * len(states), states.shape[1]), np.uint32)
    fates = np.empty(len(children), np.int32)
    for child in range(len(children)):
        parent = child >> 1
        if child & 1 and is_dead(states, parent, mask, first_dead):
            fates[child] = _AS_SIBLING
            continue
        labels, marks = join_blocks(states, parent, step, child & 1 == 1)
        for word in range(len(mask)):
            children[child, first_dead + word] = states[parent, first_dead + word] & ~mask[word]
        fate = CONNECTED if not awaited and marks & (marks - 1) == 0 else OPEN
        left = early = let_go(states, parent, step, first_dead)
        while early:
            bit = step[HANGS_BY + lowest_bit(np.uint64(early))]
            early &= early - 1
            children[child, first_dead + (bit >> 5)] &= ~(1 << (bit & 31))
        left |= leaving
        while left and fate == OPEN:
            slot = lowest_bit(np.uint64(left))
            left &= left - 1
            others = block_members(labels, slot) & ~(1 << 4 * slot)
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
def enter_node(states: States, first_need: int, slot: int, is_root: bool, is_terminal: bool) -> None:
    """Give a node its slot in all directed states. A terminal takes their last word, which must be free."""
    for state in range(len(states)):
        states[state, slot] = _REACHED if is_root else 1 << slot
        if is_terminal and not is_root:
            states[state, -1] = 1 << slot
            _tidy_needs(states, state, first_need)


@kernel
def advance_relations(
    states: States,
    masses: Floats,
    mask: Masks,
    failure: float,
    survival: float,
    negligible: float,
    tail: int,
    head: int,
    width: int,
    last_in: int,
    last_out: int,
    root_entered: bool,
    all_entered: bool,
) -> Layer:
    """Pass a directed link; returns what :func:`_merge` does.

    Word ``slot`` of a state holds the slots that lead to that node, or says that the root does. The dead words start
    at ``width``. After them come the *needs*, which hold the same for the terminals that are not reached yet.
    ``last_in`` and ``last_out`` are the slots with no further link into or out of them.
    """
    words, first_need = states.shape[1], width + len(mask)
    children = np.empty((2 * len(states), words), np.uint32)
    fates = np.empty(len(children), np.int32)
    for child in range(len(children)):
        parent = child >> 1
        if child & 1 and is_dead(states, parent, mask, width):
            fates[child] = _AS_SIBLING
            continue
        passed = int(np.int64(states[parent, tail])) if child & 1 else 0
        spreading, stranded = not root_entered, False
        for word in range(words):
            if width <= word < first_need:
                children[child, word] = states[parent, word] & ~mask[word - width]
                continue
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
        _tidy_needs(children, child, first_need)
        if all_entered and not stranded and not children[child, first_need]:
            fates[child] = CONNECTED
        else:
            fates[child] = SEPARATED if stranded or not spreading else OPEN
    return _merge(children, fates, masses, failure, survival, negligible)


@kernel
def _tidy_needs(states: States, state: int, first_need: int) -> None:
    """Drop each need that another implies, and put the rest in falling order."""
    end = states.shape[1]
    for word in range(first_need, end):
        need = states[state, word]
        for other in range(first_need, end if need else first_need):
            if other != word and states[state, other] and states[state, other] & need == states[state, other]:
                states[state, word] = 0
                break
    for word in range(first_need + 1, end):
        need, at = states[state, word], word
        while at > first_need and states[state, at - 1] < need:
            states[state, at], states[state, at - 1] = states[state, at - 1], need
            at -= 1


@kernel
def _merge(children: States, fates: Fates, masses: Floats, failure: float, survival: float, negligible: float) -> Layer:
    """Add up the probabilities of equal children, in place.

    Returns the distinct open states, their probabilities, each child's fate or else its new index, and the
    probabilities of the children that were separated and of those that were connected.
    """
    words, bits = children.shape[1], 1
    while 1 << bits < 3 * len(masses):
        bits += 1
    table = np.zeros(1 << bits, np.int32)
    merged = np.empty(len(children))
    floor = negligible / max(len(children), 1)
    count, separated, connected = 0, 0.0, 0.0
    for child in range(len(children)):
        if fates[child] == _AS_SIBLING:
            fates[child] = fates[child - 1]
            continue
        mass = masses[child >> 1] * (survival if child & 1 else 1.0 if fates[child + 1] == _AS_SIBLING else failure)
        if fates[child] == CONNECTED:
            connected += mass
        elif fates[child] == SEPARATED or mass <= floor:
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
