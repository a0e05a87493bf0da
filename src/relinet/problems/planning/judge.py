"""Whether a design meets the requirements: exactly, or by bounds from its likeliest failures where those settle it."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.system import MEMORY_MB, Budget, System, TooLarge
from relinet.problems.planning.achieved import of_pairs, pairs_by_root
from relinet.problems.planning.kernels.events import failure_events
from relinet.problems.planning.plan import Plan
from relinet.search import Search

QUICK_STEPS = 300_000
_PATIENT_STEPS = 100_000_000
_QUICK_MB = 4
_DEEPER = 1e-2
_GROWTH = 30
"""About how many times more steps the next pass of factoring takes."""
_FEW_TERMINALS = 4
"""Between so few, factoring follows a few paths and is quicker than exact evaluation."""
_MAX_SITES_AT_ONCE = 100
_MAX_EVENTS = 4096
_MAX_REMEMBERED = 100_000


class Events(NamedTuple):
    """See :func:`failure_events`."""

    separated: float
    undecided: float
    steps: int
    chances: Floats
    scenarios: Ints
    shores: Mask


class Judge:
    """A caller that can do without an answer is not ``patient``, and gets ``TooLarge`` after little effort."""

    def __init__(self, plan: Plan, search: Search) -> None:
        self.plan = plan
        self.search = search
        self._known: dict[bytes, Floats] = {}
        self._pairs_by_root = pairs_by_root(plan.terminals) if plan.system.size <= _MAX_SITES_AT_ONCE else []

    def shares(self, design: Mask, *, patient: bool = True) -> Floats:
        """For each requirement, a lower bound on the share of its allowance in use: above 1 if it is not met."""
        if (key := np.packbits(design).tobytes()) not in self._known:
            if len(self._known) > _MAX_REMEMBERED:
                self._known.clear()
            unreliabilities = self._of_sites(design)
            for at in np.flatnonzero(np.isnan(unreliabilities)).tolist():
                unreliabilities[at] = self._settle(design, at, patient)
            shares = unreliabilities / self.plan.allowances
            self._known[key] = np.where(unreliabilities > self.plan.allowances, np.nextafter(shares, np.inf), shares)
        return self._known[key]

    def unreliability(self, design: Mask, requirement: int, *, patient: bool = True) -> float:
        return exact_chances(self._system(design, requirement), self._budget(patient)).unreliability

    def events(self, design: Mask, requirement: int, steps: int) -> Events:
        """The likeliest events in which a design fails: two passes deep, or fewer if ``steps`` do not suffice."""
        floor = self.plan.allowances[requirement] * _DEEPER
        found = self._factor(design, requirement, floor, steps, _MAX_EVENTS)
        if found.steps * _GROWTH > steps:
            return found
        return self._factor(design, requirement, floor * _DEEPER, steps, _MAX_EVENTS)

    def _system(self, design: Mask, requirement: int) -> System:
        return self.plan.system._replace(terminals=self.plan.terminals[requirement]).restrict(np.flatnonzero(design))

    def _budget(self, patient: bool) -> Budget:
        return Budget(lambda: self.search.expired, MEMORY_MB if patient else _QUICK_MB)

    def _of_sites(self, design: Mask) -> Floats:
        """The exact values of the pairs that share a root with many others, while one pass for all of them is quick."""
        unreliabilities = np.full(len(self.plan.terminals), np.nan)
        try:
            for pairs in self._pairs_by_root:
                system = self._system(design, pairs[0])
                unreliabilities[pairs] = of_pairs(system, self.plan.terminals, pairs, self._budget(patient=False))
        except TooLarge:
            self._pairs_by_root = []
        return unreliabilities

    def _settle(self, design: Mask, requirement: int, patient: bool) -> float:
        is_narrow = len(self.plan.terminals[requirement]) <= _FEW_TERMINALS
        if is_narrow and (bound := self._bound(design, requirement, 10 * QUICK_STEPS)) is not None:
            return bound
        try:
            return self.unreliability(design, requirement, patient=False)
        except TooLarge:
            if not is_narrow and (bound := self._bound(design, requirement, 10 * QUICK_STEPS)) is not None:
                return bound
            if not patient:
                raise
        try:
            return self.unreliability(design, requirement)
        except TooLarge:
            if self.search.expired or (bound := self._bound(design, requirement, _PATIENT_STEPS)) is None:
                raise
        return bound

    def _bound(self, design: Mask, requirement: int, steps: int) -> float | None:
        """Factor ever deeper until both bounds are on one side of the allowance, and return the lower."""
        floor = allowance = self.plan.allowances[requirement]
        while True:
            floor *= _DEEPER
            found = self._factor(design, requirement, floor, steps, 0)
            if found.separated > allowance or found.separated + found.undecided + self.plan.several_shocks <= allowance:
                return found.separated
            if found.steps * _GROWTH > steps or found.undecided <= self.plan.several_shocks:
                return None

    def _factor(self, design: Mask, requirement: int, floor: float, steps: int, events: int) -> Events:
        plan, system = self.plan, self.plan.system
        links = plan.graph, system.failures, system.survivals * design
        return Events(*failure_events(*links, plan.terminals[requirement], *plan.scenarios, floor, steps, events))
