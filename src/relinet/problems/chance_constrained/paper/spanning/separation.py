"""The paper's separation (Sect. 3.3): partitions of single scenarios, combine-and-reduce, and the greedy cut."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.errors import Unsupported
from relinet.failures.scenarios import pack, unpack
from relinet.mip.formulation import Node
from relinet.mip.model import Row, cover_row
from relinet.mip.selection import select_rows
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.kernels.selection import deep_and_diverse
from relinet.problems.chance_constrained.kernels.spanning.scenario_cuts import (
    EXACT,
    MINIMUM_CUT,
    SEARCH,
    reduce_cut,
    scenario_partitions,
)
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

MIN_VIOLATION = 0.1
"""The paper's δ', for probabilistic partition inequalities."""

_PARALLELISM = 0.5
"""The paper's θ₀."""
_MAX_ROWS = 50
"""In one round. Inequalities of different scenarios are seldom parallel, so selection alone lets hundreds pass."""
_SCENARIOS_AT_ONCE = 512


def require_full_connectivity(instance: ChanceConstrained) -> None:
    """Decline what Sect. 3 does not cover."""
    if instance.network.directed or len(instance.terminals) < len(instance.network.nodes):
        raise Unsupported("this method connects two terminals, or all nodes of an undirected network. Use auto.")


def effort_at(node: Node) -> int:
    """Which routines the paper runs at a node (Sect. 4.3). Below the root, only the graph search is repeated."""
    if node.integral or (node.depth and node.round) or (node.depth > 4 and node.depth % 5):
        return SEARCH
    return EXACT if node.depth <= 4 or node.depth % 15 == 0 else MINIMUM_CUT


class ScenarioCuts(NamedTuple):
    """For each scenario, the links across a partition, its parts less one, and the links' value at a point."""

    links: Mask
    levels: Ints
    values: Floats

    def deep_and_diverse(self, violations: Floats, least_violation: float, *, with_z: bool) -> list[int]:
        """The scenarios whose inequalities pass the paper's cut selection, found without building the inequalities."""
        members, violated = pack(self.links.T), pack(violations > least_violation)
        on_z = (self.levels * with_z).astype(np.float64)
        return deep_and_diverse(members, violated, violations, on_z, _PARALLELISM, _MAX_ROWS).tolist()


class Separation:
    """The routines that the three methods share."""

    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.reduced = reduced
        self.search = search
        self.works = np.ascontiguousarray(reduced.scenarios.works().T)

    def scenario_cuts(self, point: Floats, connected: Floats, least_violation: float, effort: int) -> ScenarioCuts:
        """Try a graph search in each scenario, then a minimum cut, then exact separation, as far as ``effort`` goes."""
        cuts = ScenarioCuts(np.zeros_like(self.works), np.zeros(len(connected), np.int64), np.zeros(len(connected)))
        hopeful = self._split_by(point >= INTEGRALITY) if effort == SEARCH else np.arange(len(connected))
        for first in range(0, len(hopeful), _SCENARIOS_AT_ONCE):
            batch = hopeful[first : first + _SCENARIOS_AT_ONCE]
            effort = SEARCH if self.search.expired else effort
            cuts.links[batch], cuts.levels[batch], cuts.values[batch] = scenario_partitions(
                self.reduced.graph, self.works[batch], point, connected[batch], least_violation, effort
            )
        return cuts

    def combine_and_reduce(self, cuts: ScenarioCuts, point: Floats) -> list[Row]:
        """Unite the most violated cuts until their scenarios outweigh the allowance, and reduce the union."""
        found = np.flatnonzero(cuts.values < cuts.levels)
        order = found[np.argsort((cuts.values - cuts.levels)[found], kind="stable")]
        count = (
            np.searchsorted(np.cumsum(self.reduced.scenarios.weights[order]), self.reduced.allowance, side="right") + 1
        )
        if count > len(order):
            return []
        union = np.flatnonzero(cuts.links[order[:count]].any(axis=0))
        return self._reduce(union[np.argsort(-point[union], kind="stable")])

    def greedy(self, point: Floats) -> list[Row]:
        """Reduce the links of least value, taken while each is at most 0.9 and their sum at most 6."""
        order = np.argsort(point, kind="stable")
        return self._reduce(order[(point[order] <= 0.9) & (np.cumsum(point[order]) <= 6)][::-1].copy())

    def _split_by(self, built: Mask) -> Ints:
        """The scenarios in which these links fall apart, by one search in all. Only those need a search each."""
        return np.flatnonzero(unpack(self.reduced.failing(built), len(self.works)))

    def _reduce(self, cut: Ints) -> list[Row]:
        reduced = self.reduced
        split = self._split_by(~flagged(cut, len(reduced.costs)))
        weights = reduced.scenarios.weights[split]
        cuts, levels = reduce_cut(reduced.graph, self.works[split], weights, float(reduced.allowance), cut)
        return [
            cover_row(np.flatnonzero(links), level, "probabilistic") for links, level in zip(cuts, levels, strict=True)
        ]


def select(rows: list[Row], point: Floats) -> list[Row]:
    """The paper's cut selection, for probabilistic partition inequalities."""
    return select_rows(rows, point, least_violation=MIN_VIOLATION, parallelism=_PARALLELISM)
