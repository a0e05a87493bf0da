"""Every node's chance to be cut off from the root: frontier-based search forward, and then back over its states."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.evaluation.exact.kernels.layers import (
    Fates,
    States,
    advance_partition_step,
    block_members,
    is_dead,
    join_blocks,
    let_go,
)
from relinet.evaluation.exact.kernels.steps import HEAD, KIND, LEAVING, OF_LINK, TAIL, WIDTH, Masks
from relinet.kernels.bits import lowest_bit
from relinet.kernels.jit import kernel, subroutine

_CUT_OFF, _REACHED = -1, -2
_SLACK = 3
"""A search is given up if it would hold this many times too many states, were its layers to stay as they are."""


@kernel
def weigh_sites(
    states: States,
    steps: Ints,
    masks: Masks,
    failures: Floats,
    survivals: Floats,
    negligible: float,
    most_states: float,
) -> Floats:
    """For each step, the probabilities that the tail and the head of its link are cut off, in an undirected system.

    At a shock's step the shock itself counts as cutting them off. A figure holds only up to the step at which the
    node enters. The root is the only terminal, and no step may find all terminals entered. The result is empty
    if the layers would hold more than ``most_states`` together.
    """
    masses, lost_before = np.ones(1), np.zeros(len(steps) + 1)
    layers, held, width = [], 0, 0
    for step in range(len(steps)):
        as_wide = 0
        for later in range(step, len(steps) if len(masses) > len(steps) else 0):
            as_wide += steps[later, WIDTH] >= steps[step, WIDTH]
        held += len(masses)
        if held + len(masses) * as_wide / _SLACK > most_states:
            return np.zeros((0, 2))
        layer = advance_partition_step(
            states, masses, steps[step], masks[step], failures[step], survivals[step], negligible
        )
        layers.append((states, masses, layer[2]))
        states, masses = layer[0].copy(), layer[1].copy()
        lost_before[step + 1] = lost_before[step] + layer[3]
        width = max(width, steps[step, WIDTH])

    risks, cut_off = np.zeros((0, width)), np.zeros((len(steps), 2))
    for step in range(len(steps) - 1, -1, -1):
        states, masses, fates = layers.pop()
        chances = failures[step], survivals[step]
        risks = _step_back(states, masses, fates, steps[step], masks[step], chances, risks, cut_off[step])
        cut_off[step, 0] += lost_before[step]
        cut_off[step, 1] += lost_before[step]
    return cut_off


@kernel
def _step_back(
    states: States,
    masses: Floats,
    fates: Fates,
    step: Ints,
    mask: Masks,
    chances: tuple[float, float],
    later: Floats,
    cut_off: Floats,
) -> Floats:
    """For each state and slot, the probability that the node ends up cut off, from the same for the next layer."""
    width, ends, of_link = later.shape[1], (step[TAIL], step[HEAD]), step[KIND] == OF_LINK
    first_dead = states.shape[1] - len(mask)
    risks = np.empty((len(states), width))
    for state in range(len(states)):
        failed, working = fates[2 * state], fates[2 * state + 1]
        for slot in range(width):
            if_failed = 1.0 if failed < 0 else later[failed, slot]
            risks[state, slot] = chances[0] * if_failed + chances[1] * (1.0 if working < 0 else later[working, slot])
        left = leaving = step[LEAVING] | let_go(states, state, step, first_dead) if of_link else 0
        while left:
            slot = lowest_bit(np.uint64(left))
            left &= left - 1
            risks[state, slot] = 0.0
            for works in range(2):
                joined = works == 1 and not is_dead(states, state, mask, first_dead)
                labels, marks = join_blocks(states, state, step, joined)
                heir, fate = _heir(labels, marks, slot, leaving), fates[2 * state + works]
                if heir != _REACHED:
                    risks[state, slot] += chances[works] * (1.0 if min(heir, fate) < 0 else later[fate, heir])
        for end in range(2):
            slot = ends[end]
            spared = 1.0 if working < 0 else later[working, slot]
            cut_off[end] += masses[state] * (risks[state, slot] if of_link else chances[0] + chances[1] * spared)
    return risks


@subroutine
def _heir(labels: int, marks: int, slot: int, leaving: int) -> int:
    """A slot that stays on the frontier and shares the fate of one that leaves it, unless that fate is settled."""
    block = labels >> 4 * slot & 15
    if marks >> block & 1:
        return _REACHED
    others = block_members(labels, block)
    while others and leaving >> (lowest_bit(np.uint64(others)) >> 2) & 1:
        others &= others - 1
    return lowest_bit(np.uint64(others)) >> 2 if others else _CUT_OFF
