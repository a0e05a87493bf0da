"""Scenarios with failures that strike only if certain links are built."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Ints, Mask
from relinet.failures.scenarios import ScenarioSet, pack


class Conditional(NamedTuple):
    """In these ``scenarios`` the ``failed`` links fail, provided that all of ``if_built`` is built."""

    failed: Ints
    if_built: Ints
    scenarios: Ints


class Sample(NamedTuple):
    """The failures that occur whatever is built, and those that depend on the design."""

    scenarios: ScenarioSet
    conditional: tuple[Conditional, ...] = ()

    def given(self, design: Mask) -> ScenarioSet:
        """The scenarios as this design meets them."""
        alive = self.scenarios.alive.copy()
        for event in self.conditional:
            if design[event.if_built].all():
                spared = np.ones(len(self.scenarios), dtype=np.bool_)
                spared[event.scenarios] = False
                alive[event.failed] &= pack(spared)
        return ScenarioSet(alive, self.scenarios.weights)
