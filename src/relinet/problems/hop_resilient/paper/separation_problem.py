"""The paper's separation problem (Sect. 6), and its solution without a MIP."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.problems.hop_resilient.kernels.lightest_resilient_cut import CUT, FAILED, explore, plant
from relinet.problems.hop_resilient.paper.arcs import Arcs
from relinet.problems.hop_resilient.requirements import OutOfTime
from relinet.search import Search

LIGHT = 1 - 1e-4
"""A cut that weighs less than this is violated."""

_CAPPED_NODES = 2000
"""Stands for the paper's 0.1 s. An exact search looks at the clock after as many nodes."""


class Removal(NamedTuple):
    """Links of positive value without which no short path is left: the paper's u and t."""

    cut: Ints
    failed: Ints


class Answer(NamedTuple):
    """The lightest violated cut that was found, if any, and whether the search ended before its cap."""

    removal: Removal | None
    proved: bool


def solve_by_branching(arcs: Arcs, values: Floats, weights: Floats, search: Search, *, capped: bool) -> Answer:
    """Branch on which links fail and which are cut. The links of positive value must hold a short path."""
    tree = plant(arcs.link_graph, values, weights, arcs.budget, arcs.requirement.route, LIGHT)
    while not (proved := explore(tree, _CAPPED_NODES)) and not capped:
        if search.expired:
            raise OutOfTime
    removal = Removal(np.flatnonzero(tree.best == CUT), np.flatnonzero(tree.best == FAILED))
    return Answer(removal if tree.best.any() else None, proved)


def packing_suffices(arcs: Arcs, values: Floats, weights: Floats) -> bool:
    """Whether one greedy packing of short paths shows that no cut is violated."""
    return explore(plant(arcs.link_graph, values, weights, arcs.budget, arcs.requirement.route, LIGHT), 1)
