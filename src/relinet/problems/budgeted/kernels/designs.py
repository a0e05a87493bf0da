"""A question of budget and loss as the arrays that kernels take, and the evaluation of a design."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import weigh_bits
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.reach import connected_scenarios

OUT, IN, FREE = 0, 1, 2
"""What a part of the search has decided of a link."""

Status = NDArray[np.int8]


class Threats(NamedTuple):
    """Conditional failures: ``link[i]`` fails in ``scenarios[i]`` if all of its triggers are built.

    The triggers are ``trigger[start[i] : start[i + 1]]``. There is at least one, and never the link itself.
    """

    link: Ints
    start: Ints
    trigger: Ints
    scenarios: Words


class Budgeted(NamedTuple):
    """Choose links that cost at most ``budget`` so that the disconnected scenarios weigh least: that is the loss."""

    graph: Graph
    costs: Floats
    budget: float
    terminals: Ints
    alive: Words
    weights: Floats
    everything: Words
    threats: Threats


def no_threats(words: int) -> Threats:
    nothing = np.zeros(0, np.int64)
    return Threats(nothing, np.zeros(1, np.int64), nothing, np.zeros((0, words), np.uint64))


def affords(budgeted: Budgeted, design: Mask) -> bool:
    """Whether a design is within the budget, summed in the kernels' order so that both agree at its very edge."""
    return bool(np.cumsum(budgeted.costs * design).max(initial=0) <= budgeted.budget)


@kernel
def alive_given(alive: Words, threats: Threats, built: Mask) -> Words:
    """The scenarios in which each link works once the built links have set off their threats."""
    if not len(threats.link):
        return alive
    given = alive.copy()
    for threat in range(len(threats.link)):
        active = True
        for at in range(threats.start[threat], threats.start[threat + 1]):
            active &= built[threats.trigger[at]]
        if active:
            for word in range(given.shape[1]):
                given[threats.link[threat], word] &= ~threats.scenarios[threat, word]
    return given


@kernel
def failing(budgeted: Budgeted, design: Mask) -> Words:
    """The scenarios that a design leaves disconnected."""
    alive = alive_given(budgeted.alive, budgeted.threats, design)
    scenarios = connected_scenarios(budgeted.graph, alive, design, budgeted.terminals, budgeted.everything)
    for word in range(len(scenarios)):
        scenarios[word] ^= budgeted.everything[word]
    return scenarios


@kernel
def loss_of(budgeted: Budgeted, design: Mask) -> float:
    """The weight of the scenarios that a design leaves disconnected."""
    return weigh_bits(failing(budgeted, design), budgeted.weights)
