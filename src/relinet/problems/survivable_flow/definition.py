"""The survivable-flow instance."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.arrays import Floats
from relinet.errors import InputError
from relinet.instance import Instance
from relinet.network import Network
from relinet.problems.scenario_fields import SamplingFields, ScenarioEntry, draw_scenarios, list_scenarios
from relinet.validation import Count, NonNegative, Probability

MAX_CAPACITIES = 10_000_000
"""The largest number of links times scenarios."""


class PartialFailure(ScenarioEntry):
    remaining: Probability | None = None


class Fields(SamplingFields):
    terminals: list[str] | None = None
    """The origin and the destination."""
    scenarios: Annotated[list[PartialFailure], Field(min_length=1)] | Count
    """The failure scenarios, or how many to draw."""
    demand: NonNegative
    """The flow that must pass from the origin to the destination."""
    remaining: Probability = 0.0
    """The share of its capacity that a failed link keeps, where the scenario does not say."""


@dataclass(frozen=True, eq=False)
class SurvivableFlow(Instance):
    """The demand must fit through the built links in every scenario.

    ``costs`` is the paper's c + cᶠ, and ``capacities[scenario, link]`` its w · u.
    """

    problem = "survivable-flow"
    source: int
    sink: int
    demand: float
    costs: Floats
    capacities: Floats


def build(network: Network, fields: Fields) -> SurvivableFlow:
    terminals = network.find_terminals(fields.terminals).tolist()
    if len(terminals) != 2:
        raise InputError(f"terminals: there are {len(terminals)}. Name two, the origin and then the destination.")
    costs = network.costs + np.array([link.failure_cost or 0.0 for link in network.links]) * ~network.is_existing
    return SurvivableFlow(network, terminals[0], terminals[1], fields.demand, costs, _capacities(network, fields))


def _capacities(network: Network, fields: Fields) -> Floats:
    intact = network.column("capacity")
    count = fields.scenarios if isinstance(fields.scenarios, int) else len(fields.scenarios)
    if count * len(intact) > MAX_CAPACITIES:
        raise InputError(
            f"scenarios: {count:,} are too many for {len(intact):,} links. "
            f"Use at most {MAX_CAPACITIES // len(intact):,}."
        )
    if isinstance(fields.scenarios, int):
        scenarios = draw_scenarios(network, fields, count)
        remaining = [fields.remaining]
    else:
        scenarios = list_scenarios(network, fields.scenarios)
        remaining = [fields.remaining if entry.remaining is None else entry.remaining for entry in fields.scenarios]
    return np.ascontiguousarray(np.where(scenarios.works().T, intact, np.outer(remaining, intact)))
