"""The links that a method may build, and the exact judgement of designs made of them."""

import math
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.exact import exact_chances
from relinet.evaluation.factoring import Factoring, factor_down_to
from relinet.evaluation.system import Budget, System, TooLarge, system_of
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.search import Outcome, Search

_MOST_EVENTS = 1024
_QUICK_STEPS = 300_000
_PATIENT_STEPS = 100_000_000
_DEEPER = 1e-2


class Finding(NamedTuple):
    """Whether a design is feasible and, if not, some of the events in which it fails."""

    feasible: bool
    events: Factoring


class Candidates:
    """Some of an instance's links, numbered from 0; ``links`` holds their indices in the network."""

    def __init__(self, system: System, links: Ints, allowance: float, search: Search) -> None:
        self.system, self.links, self.allowance, self.search = system, links, allowance, search
        self.graph = system.graph()
        self.costs: Floats = search.network.costs[links]
        self.root = int(system.terminals[0])
        self.budget = -math.log(allowance) * (1 - 1e-12) - 1e-15
        """The built links of each cut between terminals must outweigh this, or they fail together too often."""

    def __len__(self) -> int:
        return len(self.links)

    @cached_property
    def weights(self) -> Floats:
        """Minus the logarithm of each failure probability, capped a little above the budget."""
        return -np.log(np.maximum(self.system.failures, self.allowance / 2))

    def narrowed(self, kept: Mask) -> "Candidates":
        links = np.flatnonzero(kept)
        return Candidates(self.system.restrict(links).compact(), self.links[links], self.allowance, self.search)

    def offer(self, design: Mask) -> bool:
        """Give a feasible design to the search."""
        whole = np.zeros(len(self.search.network.links), dtype=np.bool_)
        whole[self.links[design]] = True
        return self.search.offer(whole)

    def feasible(self, design: Mask) -> bool:
        return self.examine(design, events=0).feasible

    def examine(self, design: Mask, events: int = _MOST_EVENTS) -> Finding:
        """Judge a design exactly. Its likeliest events mostly settle that; raises ``TooLarge`` if nothing does."""
        settled, found = self._bound(design, _QUICK_STEPS, events)
        if not settled:
            try:
                chances = exact_chances(self.system.restrict(np.flatnonzero(design)), Budget(lambda: self.search.expired))
                return Finding(chances.unreliability <= self.allowance, found)
            except TooLarge:
                if self.search.expired:
                    raise
                settled, found = self._bound(design, _PATIENT_STEPS, events)
                if not settled:
                    raise
        return Finding(found.separated <= self.allowance, found)

    def _bound(self, design: Mask, steps: int, events: int) -> tuple[bool, Factoring]:
        """Factor ever deeper until the bounds are on one side of the allowance, or the next pass looks too long."""
        system, floor = self.system, self.allowance
        survivals = system.survivals * design
        while True:
            floor *= _DEEPER
            found = factor_down_to(
                floor, self.graph, system.failures, survivals, system.terminals, steps=steps, events=events
            )
            settled = found.separated > self.allowance or found.separated + found.undecided <= self.allowance
            if settled or found.steps > steps / 30:
                return settled, found


def run_on_candidates(instance: MinCostReliable, search: Search, method: Callable[[Candidates], Outcome]) -> Outcome:
    """Settle the trivial cases, and otherwise run ``method`` on the links that can be of use."""
    network = instance.network
    search.prove(0.0)
    if len(instance.terminals) == 1 or instance.allowance >= 1:
        search.offer(np.zeros(len(network.links), dtype=np.bool_))
        return Outcome.COMPLETE
    system = system_of(network, instance.terminals)
    links = np.flatnonzero((system.tails != system.heads) & (system.survivals > 0))
    try:
        outcome = method(Candidates(system.restrict(links), links, instance.allowance, search))
    except TooLarge as reason:
        if not search.expired:
            search.message = f"stopped at a design that cannot be evaluated exactly: {reason}"
        return Outcome.STOPPED
    if outcome is Outcome.COMPLETE and search.design is None:
        return search.infeasible(_best_achievable(system, instance.risk, search))
    return outcome


def hopeless(candidates: Candidates) -> bool:
    """Whether even all links together are known to be too unreliable."""
    try:
        return not candidates.feasible(np.ones(len(candidates), dtype=np.bool_))
    except TooLarge:
        return False


def _best_achievable(system: System, risk: float, search: Search) -> str:
    deadline = search.elapsed + 5
    try:
        least = exact_chances(system, Budget(lambda: search.elapsed > deadline or search.expired)).unreliability
        search.details["least_unreliability"] = least
        amount = f"{least:.10g}"
    except TooLarge:
        links = system.graph(), system.failures, system.survivals, system.terminals
        least = factor_down_to(risk * _DEEPER**2, *links, steps=_PATIENT_STEPS).separated
        amount = f"at least {max(least, risk):.10g}"
    return f"even the whole network has an unreliability of {amount}, which exceeds the risk {risk:g}"
