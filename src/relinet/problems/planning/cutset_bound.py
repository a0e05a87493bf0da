"""A lower bound on the unreliability that charges every cutset, and holds for all designs at once.

Replace each undirected link by two independent arcs. That changes no chance of reaching a node from the root, since a
search from there tries each link in one direction only. A shore S, which holds a terminal and not the root, is *lost*
if all built arcs into it fail, with the probability p(S). Let s(S) be the chance that it is strongly connected. Then

    -log(1 - unreliability) >= Σ p(S) s(S)

over any family of shores. Proof: order them by size, and multiply the chances that each is not lost given that no
earlier one is. If S is lost and strongly connected, no proper subset of it is lost, and so no earlier shore that meets
it. That event uses only arcs into the nodes of S, and the earlier shores that avoid S use none of those. So S is lost
with a conditional probability of at least p(S) s(S), and 1 - y <= exp(-y).

A single node has s = 1. For a larger undirected shore, let U bound the chance that any of its nodes is cut off. If the
links within S do not connect it, two of its parts are cut off with probabilities whose product is p, so one is with at
least 2√p - p, and otherwise S is with p. Hence S falls apart with a probability of at most D = (U - p) / (2√p - 2p). By
Harris's inequality s is at least (1 - D)², and if S has a spanning tree, at least the chance that it works both ways.
It has one if D < 1. It also has one if p is too large for two parts: if each has two links p <= max(q)⁴, and if one has
a single link p <= max(q) (U - min(q)) / (1 - min(q)).

Shocks split the outcomes into disjoint scenarios. The sum serves the one without a shock, and each other is charged
its likeliest cutset.
"""

import math
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.flow import leaving_links
from relinet.kernels.rooted_cuts import violated_cuts
from relinet.mip.model import Row
from relinet.mip.rounding import rounded_row
from relinet.problems.planning.estimate import WHOLE_RISK, Estimate
from relinet.problems.planning.kernels.envelope import Bounds, Cutsets, bound_cutsets
from relinet.problems.planning.kernels.shores import entering_links, light_shores
from relinet.problems.planning.plan import Plan
from relinet.tolerances import LOG_ERROR, TINY

_MIN_SHARE = 0.02
"""Cutsets are looked for if they may use this share of an allowance."""
_MIN_VIOLATION = 0.02
_SHORES_A_NODE, _MAX_SHORES = 25, 2000
_MAX_LEVEL = 12


class Charges(NamedTuple):
    """The shores of the sum, their cutsets and bounds, and ``weights[shore, requirement]``."""

    shores: Mask
    cutsets: Cutsets
    bounds: Bounds
    weights: Floats


class CutsetBound:
    """The bound for the ``requirements`` that share one root."""

    def __init__(self, plan: Plan, requirements: Ints) -> None:
        self.plan = plan
        self.inward = plan.graph.reverse()
        self.members = plan.members & np.isin(np.arange(len(plan.terminals)), requirements)
        self.covered = self.members.sum(axis=1) > 0
        root = plan.terminals[requirements[0]][0]
        self.terminals = np.append(root, np.flatnonzero(self.covered))
        self.allowances = plan.allowances / max(plan.scenarios[1][0], TINY)
        """For the scenario without a shock."""
        strictest = np.where(self.members, self.allowances, np.inf).min(axis=1)
        self.levels = self._levels(root, strictest)
        self.budget = max(-math.log(strictest.min()), 0.0)
        self.reach = self.full_reach = min(plan.typical_weight, self.budget) - math.log(_MIN_SHARE)
        """By how much a cutset may outweigh the budget at a point, and be listed. A mixture with more links does."""
        failures = plan.system.failures[plan.useful]
        self.failure_range = failures.min(initial=0.5), failures.max(initial=0.0)
        self.tree_hazards = np.zeros(plan.system.size)
        for ends in (plan.system.tails, plan.system.heads):
            np.maximum.at(self.tree_hazards, ends[plan.useful], -np.log(plan.system.survivals[plan.useful]))

    def rounded_cutsets(self, point: Floats) -> list[Row]:
        """The built links of a cutset must not fail together too often: their weights outweigh -log(risk)."""
        for terminals, coefficients, level in self.levels:
            shores = violated_cuts(self.inward, coefficients * point, terminals, level - _MIN_VIOLATION)
            if len(shores):
                cuts = (leaving_links(self.inward, shore) for shore in shores)
                return [Row(cut, coefficients[cut], lower=level, family="rounded") for cut in cuts]
        return []

    def charges(self, point: Floats) -> Charges:
        """The sum over the shores that are light at the point, for the scenario without a shock."""
        shores = self._light_shores(point)
        separates = self._separates(shores)
        several = shores.sum(axis=1) > 1
        hazards = shores * self.tree_hazards
        tree = np.exp(-2 * (hazards.sum(axis=1) - hazards.max(axis=1)))
        risk = np.where(several, (separates * self.allowances).sum(axis=1) * WHOLE_RISK, 0.0)
        least, most = self.failure_range
        split = np.where(risk < 1, np.maximum(most**4, most * (risk - least) / (1 - least)) * WHOLE_RISK, np.inf)
        cutsets = self._cutsets(shores, np.zeros(len(shores), np.int64), separates, risk, tree, split)
        # The unreliability is concave in the hazard, so up to the allowance it lies above the chord.
        hazard_shares = np.where(self.allowances < 1, -1 / np.log1p(-np.minimum(self.allowances, 1 - LOG_ERROR)), 0.0)
        return Charges(shores, cutsets, self._bound(cutsets, point), np.where(separates, hazard_shares, 0.0))

    def add_likeliest(self, estimate: Estimate, point: Floats, charges: Charges) -> Ints:
        """Charge each shock its likeliest cutset. Returns the requirements for which one beats the sum, too."""
        plan, (struck, chances) = self.plan, self.plan.scenarios
        is_complete = len(self.terminals) == plan.system.size and not plan.system.directed
        found = [
            (scenario, violated_cuts(self.inward, capacities * ~struck[scenario], self.terminals, enough))
            for scenario in range(is_complete, len(chances))
            if (enough := self.budget + math.log(max(chances[scenario], TINY) / _MIN_SHARE)) > 0
            for capacities in [np.minimum(plan.weights, enough) * point]
        ]
        if not sum(len(shores) for _, shores in found):
            return np.zeros(0, np.int64)
        shores = np.concatenate([shores for _, shores in found])
        scenarios = np.concatenate([np.full(len(shores), scenario) for scenario, shores in found])
        separates = self._separates(shores)
        cutsets = self._cutsets(shores, scenarios, separates, *np.zeros((3, len(shores))))
        bounds = self._bound(cutsets, point)
        weights = separates * chances[scenarios, None] / plan.allowances
        values, kept = weights * (bounds.values * ~bounds.is_cover)[:, None], np.zeros_like(separates)
        for scenario in np.unique(scenarios).tolist():
            places = np.flatnonzero(scenarios == scenario)
            kept[places[values[places].argmax(axis=0)], np.arange(kept.shape[1])] = True
        summed = (charges.bounds.values * ~charges.bounds.is_cover) @ charges.weights
        kept[scenarios == 0] &= values[scenarios == 0] > summed
        estimate.add(cutsets, bounds, weights * kept)
        return np.flatnonzero(kept[scenarios == 0].any(axis=0))

    def _levels(self, root: int, strictest: Floats) -> list[tuple[Ints, Floats, int]]:
        """For each group of terminals with about the same risk, the coefficients of two roundings."""
        plan, levels = self.plan, []
        budgets = -np.log(np.minimum(strictest, 1)) * (1 - LOG_ERROR)
        for group in np.unique(np.ceil(budgets[budgets > 0])).tolist():
            nodes = np.flatnonzero(np.ceil(budgets) == group)
            budget = float(budgets[nodes].min())
            for level in {2, min(max(math.ceil(budget / plan.typical_weight), 2), _MAX_LEVEL)}:
                row, coefficients = (
                    rounded_row(plan.cheapest_first, plan.weights, budget, level),
                    np.zeros(len(plan.useful)),
                )
                coefficients[row.columns] = row.coefficients
                levels.append((np.append(root, nodes), coefficients, level))
        return levels

    def _light_shores(self, point: Floats) -> Mask:
        plan = self.plan
        if plan.system.directed:
            return np.eye(plan.system.size, dtype=np.bool_)[self.covered]
        most = min(_SHORES_A_NODE * len(self.terminals), _MAX_SHORES)
        for _ in range(3):
            limit = self.budget + self.reach
            shores, complete = light_shores(
                plan.graph, np.minimum(plan.weights, limit) * point, self.covered, limit, most
            )
            self.reach = min(1.01 * self.reach, self.full_reach) if complete else 0.8 * self.reach
            if complete:
                break
        return shores

    def _separates(self, shores: Mask) -> Mask:
        """For each shore, the requirements of which it holds a terminal."""
        return shores.astype(np.float32) @ self.members.astype(np.float32) > 0

    def _cutsets(self, shores: Mask, scenarios: Ints, separates: Mask, *charge: Floats) -> Cutsets:
        plan, (struck, chances) = self.plan, self.plan.scenarios
        existing, failures = plan.network.is_existing, plan.system.failures
        lists = entering_links(plan.graph, shores, struck, scenarios, plan.cheapest_first, existing, failures)
        limits = np.where(separates, plan.allowances, np.inf).min(axis=1) / np.maximum(chances[scenarios], TINY)
        return Cutsets(*lists, limits * WHOLE_RISK, *charge)

    def _bound(self, cutsets: Cutsets, point: Floats) -> Bounds:
        return bound_cutsets(cutsets, self.plan.system.failures, point)
