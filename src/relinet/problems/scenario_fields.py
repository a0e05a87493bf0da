"""The fields by which a problem gets its scenarios: as a list, or as a number to draw."""

from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.errors import InputError, located
from relinet.failures.independent import sample_independent
from relinet.failures.scenarios import ScenarioSet, pack
from relinet.generators.family import seeded_rng
from relinet.network import Network
from relinet.validation import Count, Natural, NonNegative, Schema


class ScenarioEntry(Schema):
    weight: NonNegative = 1.0
    failed: list[str] = []


class ScenarioFields(Schema):
    terminals: list[str] | None = None
    """The first must reach all the others. By default, all nodes."""
    scenarios: Annotated[list[ScenarioEntry], Field(min_length=1)] | Count
    """The failure scenarios, or how many to draw."""
    seed: Natural = 0
    """Selects the sample where scenarios are drawn."""


def build_scenarios(network: Network, fields: ScenarioFields) -> ScenarioSet:
    """List or draw the scenarios."""
    if isinstance(fields.scenarios, int):
        rng = seeded_rng(network.digest, "scenarios", fields.seed)
        return sample_independent(network.failures, fields.scenarios, rng)
    works = np.ones((len(network.links), len(fields.scenarios)), dtype=np.bool_)
    for at, scenario in enumerate(fields.scenarios):
        with located(f"scenarios[{at}].failed"):
            works[network.find_links(scenario.failed), at] = False
    weights = np.array([scenario.weight for scenario in fields.scenarios])
    if not 0 < weights.sum() < np.inf:
        raise InputError(f"scenarios: the weights sum to {weights.sum():g}. Give them a positive, finite sum.")
    return ScenarioSet(pack(works), weights)
