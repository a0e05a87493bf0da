"""Minimum cuts under each scenario: the test of a design, and the inequalities that all methods share."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.costs import ROUNDING
from relinet.errors import first_few
from relinet.instance import SUM_TOLERANCE
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import graph_of
from relinet.kernels.residual import reaching_sink
from relinet.mip.model import Row
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.search import Outcome, Search
from relinet.tolerances import TINY

ENOUGH = 1 - SUM_TOLERANCE
"""The share of the demand that counts as all of it."""

VISIBLE = 1e-4
"""A solver may not notice a coefficient or a violation below this."""

HIGHS_MARGIN = 1.37e-5
"""HiGHS can lose the optimum if some design misses a cut by a hair, so its cuts are relaxed by this share.
The figure is odd so that round data do not land on the new edge."""

_MAX_NAMED = 12


class Cut(NamedTuple):
    """All links that leave a set of nodes which holds the source and not the sink, under one scenario."""

    scenario: int
    links: Ints


class Subproblems:
    """The maximum-flow problem of each scenario, with capacities as ``shares[scenario, link]`` of the demand.

    No link need carry more than the demand, so no share is above 1.
    """

    def __init__(self, instance: SurvivableFlow) -> None:
        self.graph = graph_of(instance.network)
        self.source, self.sink = instance.source, instance.sink
        self.shares = np.minimum(instance.capacities, instance.demand) / instance.demand

    def short_cut(self, scenario: int, design: Mask) -> Cut | None:
        """A minimum cut of the design, unless the demand fits through it."""
        capacities = self.shares[scenario] * design
        value, _, side = max_flow(self.graph, capacities, self.source, self.sink, ENOUGH)
        if value >= ENOUGH:
            return None
        links = leaving_links(self.graph, side)
        return Cut(scenario, links) if capacities[links].sum() < ENOUGH else None

    def short_cuts(self, scenario: int, built: Mask | Floats) -> list[Cut]:
        """The minimum cuts next to the source and next to the sink, unless the demand fits through them."""
        capacities = self.shares[scenario] * built
        value, flow, near_source = max_flow(self.graph, capacities, self.source, self.sink, ENOUGH)
        if value >= ENOUGH:
            return []
        near_sink = reaching_sink(self.graph, capacities, flow, self.sink)
        first, last = leaving_links(self.graph, near_source), leaving_links(self.graph, ~near_sink)
        distinct = [first] if near_sink[self.source] or np.array_equal(first, last) else [first, last]
        return [Cut(scenario, links) for links in distinct if capacities[links].sum() < ENOUGH]

    def first_short_cut(self, design: Mask) -> Cut | None:
        """A cut through which the demand does not fit, or None if the design is feasible."""
        seen: set[bytes] = set()
        for scenario, shares in enumerate(self.shares[:, design]):
            if (pattern := shares.tobytes()) not in seen and (cut := self.short_cut(scenario, design)) is not None:
                return cut
            seen.add(pattern)
        return None

    def capacity_row(self, cut: Cut) -> Row:
        """Require the links built across a cut to carry the demand: the feasibility cut (14)."""
        return share_row(cut.links, self.shares[cut.scenario, cut.links], "capacity")

    def residual_row(self, cut: Cut, design: Mask) -> Row:
        """Take some of the design's links as built, and require the cut's others to carry the rest of the demand.

        This holds for every feasible design, since the links that are taken carry no more than their capacity.
        A solver sees that the design misses this inequality, however little the design is short of the demand.
        """
        shares, built = self.shares[cut.scenario, cut.links], design[cut.links]

        def row_without(taken: Mask) -> Row:
            # Rounding error must not overstate what is left.
            left = max(ENOUGH - shares[taken].sum() - ROUNDING, TINY)
            return share_row(cut.links[~taken], shares[~taken] / left, "residual")

        # Links as small as the shortfall stay in the inequality if they can, or their subsets are cut off one by one.
        row = row_without(built & (shares * VISIBLE > 1 - shares[built].sum()))
        return row if row.violation(design.astype(np.float64)) > VISIBLE else row_without(built)


def solver_shares(shares: Floats) -> Floats:
    """Raise shares that a solver would take for noise. This relaxes a cut, and the exact test makes up for it."""
    return np.where(shares > 0, np.clip(shares, VISIBLE, 1), 0)


def share_row(links: Ints, shares: Floats, family: str) -> Row:
    """Require the shares of the built links to sum to 1."""
    return Row(links[shares > 0], solver_shares(shares[shares > 0]), lower=1, family=family)


def with_margin(row: Row) -> Row:
    """Relax an inequality for HiGHS."""
    return replace(row, lower=row.lower * (1 - HIGHS_MARGIN))


def settle_at_once(instance: SurvivableFlow, search: Search) -> Outcome | None:
    """Answer an instance with no demand or no feasible design. For any other, offer all links and return None."""
    everything = np.ones(len(instance.costs), dtype=np.bool_)
    if instance.demand == 0:
        search.offer(~everything, 0.0)
        return Outcome.COMPLETE
    subproblems = Subproblems(instance)
    for scenario in range(len(instance.capacities)):
        if (cut := subproblems.short_cut(scenario, everything)) is not None:
            return search.infeasible(_describe(instance, cut))
        if search.expired:
            return Outcome.STOPPED
    search.offer(everything, instance.costs.sum())
    return None


def _describe(instance: SurvivableFlow, cut: Cut) -> str:
    network = instance.network
    ends = f"from {network.nodes[instance.source]!r} to {network.nodes[instance.sink]!r}"
    if not len(cut.links):
        return f"in scenarios[{cut.scenario}], as in any other, the cut is empty: no path leads {ends}"
    named = first_few([repr(network.links[link].id) for link in cut.links], _MAX_NAMED)
    capacity = instance.capacities[cut.scenario, cut.links].sum()
    return (
        f"in scenarios[{cut.scenario}] the cut of the links {named} carries only {capacity:.12g} "
        f"of the demand {instance.demand:.12g} {ends}"
    )
