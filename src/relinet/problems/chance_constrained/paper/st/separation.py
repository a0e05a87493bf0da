"""The paper's separation (Sect. 2.3): cuts of single scenarios, combine-and-reduce, and partial cuts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words, flagged
from relinet.failures.scenarios import pack, unpack
from relinet.kernels.graph import build_graph
from relinet.kernels.reach import reach_sets
from relinet.mip.formulation import POOL_AT_EVERY_NODE, PSEUDO_COSTS, Node, Tuning
from relinet.mip.model import Row, cover_row
from relinet.mip.selection import select_rows
from relinet.problems.chance_constrained.kernels.st.pair import Pair, failing_scenarios, is_feasible, outweighs
from relinet.problems.chance_constrained.kernels.st.probabilistic_cuts import minimal_cut
from relinet.problems.chance_constrained.kernels.st.scenario_cuts import cut_members, minimum_cuts
from relinet.problems.chance_constrained.preprocessing import ReducedInstance
from relinet.search import Search
from relinet.tolerances import INTEGRALITY

PARALLELISM = 0.7
"""The paper's θ₀."""
MIN_VIOLATION = 0.1
"""The paper's δ', for probabilistic and partial cuts."""
TUNING = Tuning(removable_columns=True, parameters={**PSEUDO_COSTS, **POOL_AT_EVERY_NODE})
"""No presolve and no strong branching, as the paper sets CPLEX."""

_FLOWS_AT_ONCE = 512


@dataclass(frozen=True)
class ScenarioCuts:
    """A cut for each scenario, with its value at a point; that is infinite where none was found.

    ``shores[v]`` holds the scenarios in which node ``v`` is on the source's side.
    """

    reduced: ReducedInstance
    shores: Words
    values: Floats

    @cached_property
    def members(self) -> Words:
        """For each link, the scenarios whose cut it is in."""
        return cut_members(self.reduced.graph, self.reduced.scenarios.alive, self.shores)

    def cut(self, scenario: int) -> Ints:
        return np.flatnonzero(self.members[:, scenario // 64] & np.uint64(1 << scenario % 64))

    def union(self, scenarios: Ints) -> Mask:
        """Flag the links in the cuts of these scenarios."""
        chosen = flagged(scenarios, len(self.values))
        return np.asarray((self.members & pack(chosen)).any(axis=1))


class Sides(NamedTuple):
    """The two extreme choices among each scenario's lightest cuts.

    With the source's alone, a search needs a round for each set of nodes that the LP can wander into before it has
    to approach the sink.
    """

    near_source: ScenarioCuts
    near_sink: ScenarioCuts


def cuts_by_search(reduced: ReducedInstance, point: Floats) -> Sides:
    """Find the cuts of value zero, by one graph search from each terminal in all scenarios."""
    scenarios, support = reduced.scenarios, point > INTEGRALITY
    source, sink = reduced.terminals.tolist()
    reached = reach_sets(reduced.graph, scenarios.alive, support, source, scenarios.everything)
    reaching = reach_sets(reduced.graph.reverse(), scenarios.alive, support, sink, scenarios.everything)
    values = np.where(unpack(reached[sink], len(scenarios)), np.inf, 0.0)
    return Sides(ScenarioCuts(reduced, reached, values), ScenarioCuts(reduced, reaching ^ scenarios.everything, values))


def cuts_by_flow(found: Sides, point: Floats, below: Floats, search: Search) -> Sides:
    """Add the minimum cuts of every other scenario, if their value is ``below`` that scenario's limit."""
    reduced = found.near_source.reduced
    links = np.flatnonzero(point > INTEGRALITY)
    ends = np.concatenate([reduced.terminals, reduced.graph.tails[links], reduced.graph.heads[links]])
    nodes, ends = np.unique(ends, return_inverse=True)
    support = build_graph(len(nodes), ends[2 : 2 + len(links)], ends[2 + len(links) :], reduced.graph.directed)
    alive = reduced.scenarios.alive[links]
    all_shores = np.stack([cuts.shores for cuts in found])
    shores = np.ascontiguousarray(all_shores[:, nodes])
    values = found.near_source.values.copy()
    missing = np.flatnonzero(np.isinf(values) & (below > 0))
    for first in range(0, len(missing), _FLOWS_AT_ONCE):
        if not search.expired:
            batch = missing[first : first + _FLOWS_AT_ONCE]
            flows = minimum_cuts(support, alive, point[links], ends[0], ends[1], batch, below[batch], shores)
            values[batch] = np.where(flows < below[batch], flows, np.inf)
    all_shores[:, nodes] = shores
    return Sides(*(ScenarioCuts(reduced, side, values) for side in all_shores))


class Schedule:
    """Where the paper separates (Sect. 4.2): to depth 8 and at every fifth, with flows once a node below the root."""

    def __init__(self, reduced: ReducedInstance, search: Search) -> None:
        self.reduced = reduced
        self.search = search
        self.last_exact = -1

    def separate(self, point: Floats, node: Node, below: Floats, rows_from: Callable[[Sides], list[Row]]) -> list[Row]:
        """Make inequalities from the cuts that a graph search finds and, if that gives none, from minimum cuts."""
        if not node.integral and node.depth > 8 and node.depth % 5:
            return []
        cuts = cuts_by_search(self.reduced, point)
        if (rows := rows_from(cuts)) or node.integral or (node.depth and node.number == self.last_exact):
            return rows
        self.last_exact = node.number
        return rows_from(cuts_by_flow(cuts, point, below, self.search))


def combine_and_reduce(pair: Pair, sides: Sides, point: Floats) -> list[Row]:
    """Minimal probabilistic cuts, from the cuts next to either terminal."""
    return [row for cuts in sides for row in _combine_and_reduce(pair, cuts, point)]


def _combine_and_reduce(pair: Pair, cuts: ScenarioCuts, point: Floats) -> list[Row]:
    """Unite the lightest cuts until their scenarios outweigh the allowance, and reduce the union in two orders."""
    found = np.flatnonzero(cuts.values < 1)
    order = found[np.argsort(cuts.values[found], kind="stable")]
    count = np.searchsorted(np.cumsum(pair.risk.weights[order]), pair.risk.allowance, side="right") + 1
    if count > len(order):
        return []
    union = cuts.union(order[:count])
    # Weights that were summed in another order may differ in the last digit.
    if is_feasible(pair, ~union):
        return []
    kept, cut = np.flatnonzero(~union), np.flatnonzero(union)
    by_value = cut[np.argsort(-point[cut], kind="stable")]
    orders = [cut] if np.array_equal(cut, by_value) else [cut, by_value]
    reduced = (minimal_cut(pair, np.concatenate([kept, links]), len(kept)) for links in orders)
    return [cover_row(np.flatnonzero(flags), family="probabilistic") for flags in reduced]


def partial_cuts(pair: Pair, cut: Ints, point: Floats) -> Iterator[Row]:
    """Take links out of a probabilistic cut by falling value, and make up for each with scenarios, as in (7).

    The point holds x and then z.
    """
    links, weights = len(pair.costs), pair.risk.weights
    cheapest_first = np.argsort(point[links:] / weights, kind="stable")
    design = np.ones(links, dtype=np.bool_)
    design[cut] = False
    for link in cut[np.argsort(-point[cut], kind="stable")]:
        design[link] = True
        failing = unpack(failing_scenarios(pair, design), len(weights))
        others = cheapest_first[~failing[cheapest_first]]
        totals = weights[failing].sum() + np.cumsum(weights[others])
        chosen = others[: np.searchsorted(totals, pair.risk.allowance, side="right") + 1]
        failing[chosen] = True
        if point[links + chosen].sum() >= 1 or not outweighs(pack(failing), pair.risk):
            return
        yield cover_row(np.concatenate([np.flatnonzero(~design), links + chosen]), family="partial")


def select(rows: list[Row], point: Floats) -> list[Row]:
    """The paper's cut selection, for probabilistic and partial cuts."""
    return select_rows(rows, point, least_violation=MIN_VIOLATION, parallelism=PARALLELISM)
