"""The paper's separation (Sect. 2.3): cuts of single scenarios, combine-and-reduce, and partial cuts."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.failures.scenarios import pack, unpack
from relinet.kernels.graph import build_graph
from relinet.kernels.reach import reach_sets
from relinet.kernels.st.pair import Pair, failing_scenarios, is_feasible, outweighs
from relinet.kernels.st.probabilistic_cuts import minimal_cut
from relinet.kernels.st.scenario_cuts import cut_members, minimum_cuts
from relinet.mip.formulation import Node, Tuning
from relinet.mip.model import Row, cover_row
from relinet.mip.selection import select_rows
from relinet.problems.chance_constrained.preprocessing import Core
from relinet.search import Search

PARALLELISM = 0.7
"""The paper's θ₀."""
LEAST_VIOLATION = 0.1
"""The paper's δ', for probabilistic and partial cuts."""
TUNING = Tuning(parameters={"branching/pscost/priority": 100_000})
"""No presolve and no strong branching, as the paper sets CPLEX."""

_FLOWS_AT_ONCE = 512


@dataclass(frozen=True)
class ScenarioCuts:
    """A cut for each scenario, with its value at a point; that is infinite where none was found.

    ``sides[v]`` holds the scenarios in which node ``v`` is on the source's side.
    """

    core: Core
    sides: Words
    values: Floats

    @cached_property
    def members(self) -> Words:
        """For each link, the scenarios whose cut it is in."""
        return cut_members(self.core.graph, self.core.scenarios.alive, self.sides)

    def cut(self, scenario: int) -> Ints:
        return np.flatnonzero(self.members[:, scenario // 64] & np.uint64(1 << scenario % 64))

    def union(self, scenarios: Ints) -> Mask:
        """Flag the links in the cuts of these scenarios."""
        chosen = np.zeros(len(self.values), dtype=np.bool_)
        chosen[scenarios] = True
        return np.asarray((self.members & pack(chosen)).any(axis=1))


def cuts_by_search(core: Core, point: Floats) -> ScenarioCuts:
    """Find the cuts of value zero, by one graph search in all scenarios."""
    scenarios, (source, sink) = core.scenarios, core.terminals.tolist()
    sides = reach_sets(core.graph, scenarios.alive, point > 1e-6, source, scenarios.everything)
    return ScenarioCuts(core, sides, np.where(unpack(sides[sink], len(scenarios)), np.inf, 0.0))


def cuts_by_flow(found: ScenarioCuts, point: Floats, below: Floats, search: Search) -> ScenarioCuts:
    """Add the minimum cut of every other scenario, if its value is ``below`` that scenario's limit."""
    core, links = found.core, np.flatnonzero(point > 1e-6)
    ends = np.concatenate([core.terminals, core.graph.tails[links], core.graph.heads[links]])
    nodes, ends = np.unique(ends, return_inverse=True)
    support = build_graph(len(nodes), ends[2 : 2 + len(links)], ends[2 + len(links) :], core.graph.directed)
    alive, sides, values = core.scenarios.alive[links], found.sides[nodes], found.values.copy()
    missing = np.flatnonzero(np.isinf(values) & (below > 0))
    for batch in np.array_split(missing, len(missing) // _FLOWS_AT_ONCE + 1):
        if not search.expired:
            flows = minimum_cuts(support, alive, point[links], ends[0], ends[1], batch, below[batch], sides)
            values[batch] = np.where(flows < below[batch], flows, np.inf)
    all_sides = found.sides.copy()
    all_sides[nodes] = sides
    return ScenarioCuts(core, all_sides, values)


class Schedule:
    """Where the paper separates (Sect. 4.2): to depth 8 and at every fifth, with flows once a node below the root."""

    def __init__(self, core: Core, search: Search) -> None:
        self.core = core
        self.search = search
        self.last_exact = -1

    def separate(
        self, point: Floats, node: Node, below: Floats, rows_from: Callable[[ScenarioCuts], list[Row]]
    ) -> list[Row]:
        """Make rows from the cuts that a graph search finds and, if that gives none, from minimum cuts."""
        if not node.integral and node.depth > 8 and node.depth % 5:
            return []
        cuts = cuts_by_search(self.core, point)
        if (rows := rows_from(cuts)) or node.integral or (node.depth and node.number == self.last_exact):
            return rows
        self.last_exact = node.number
        return rows_from(cuts_by_flow(cuts, point, below, self.search))


def combine_and_reduce(pair: Pair, cuts: ScenarioCuts, point: Floats) -> list[Row]:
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
    return select_rows(rows, point, least_violation=LEAST_VIOLATION, parallelism=PARALLELISM)
