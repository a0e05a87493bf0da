"""Random capacitated digraphs with partial failures (Anisi and Salehi Fathabadi, Sect. 4)."""

import math
from itertools import cycle, islice
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_flow

from relinet.errors import InputError
from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import Count, Natural, Positive, Probability, Schema

_ROUNDING = 1e-6
"""Keeps a whole capacity that came out a hair too small from being rounded down."""
_MAX_DRAWS = 100
_STEPS = 10_000
"""scipy's flows are whole numbers, so capacities are counted in this many steps a unit."""


class Parameters(Schema):
    nodes: Annotated[Count, Field(ge=2, le=200)]
    """The first is the origin and the last the destination."""
    density: Annotated[Probability, Field(gt=0)] = 0.5
    """The share of all ordered pairs of nodes that are arcs."""
    scenarios: Annotated[Count, Field(le=200)] = 4
    """How many failure scenarios there are."""
    losses: Annotated[list[Probability], Field(min_length=1)] = [0.8, 0.5, 0.6, 0.2]
    """The share of its capacity that a failed arc loses, for one scenario after another and then again."""
    failing: Probability = 0.25
    """The share of the arcs that fail in a scenario, which the paper does not state."""
    least_load: Positive = 0.8
    """The demand is at least this share of the least minimum cut of any scenario."""
    most_load: Positive = 0.9
    """The demand is at most this share of that cut."""
    seed: Natural = 0

    @model_validator(mode="after")
    def _ordered_loads(self) -> Self:
        if self.least_load > self.most_load:
            raise ValueError("least_load is above most_load. Lower the one or raise the other.")
        return self


def generate(parameters: Parameters) -> Draft:
    """Draw networks until flow can pass in every scenario."""
    rng = seeded_rng("anisi", parameters.nodes, parameters.density, parameters.seed)
    for _ in range(_MAX_DRAWS):
        network = _draw_network(parameters, rng)
        load = rng.uniform(parameters.least_load, parameters.most_load)
        scenarios = _draw_scenarios(network, parameters, rng)
        cuts = [_minimum_cut(network, scenario) for scenario in scenarios]
        if min(cuts) > 0:
            demand = round(load * min(cuts), 4)
            fields = {"terminals": [network.nodes[0], network.nodes[-1]], "demand": demand, "scenarios": scenarios}
            facts = {"arcs": len(network.links), "least_cut": min(cuts), "weakest_scenario": cuts.index(min(cuts))}
            return Draft(network, "survivable-flow", fields, facts)
    raise InputError(f"no flow passes in {_MAX_DRAWS} random networks. Raise the density, or let fewer arcs fail.")


def _draw_network(parameters: Parameters, rng: np.random.Generator) -> Network:
    nodes = [str(node + 1) for node in range(parameters.nodes)]
    pairs = [(tail, head) for tail in nodes for head in nodes if tail != head]
    chosen = np.sort(rng.choice(len(pairs), math.ceil(parameters.density * len(pairs)), replace=False))
    numbers = rng.integers(1, 100, (len(chosen), 3), endpoint=True).tolist()
    links = [
        Link(f"{tail}-{head}", tail, head, cost=cost, capacity=capacity, failure_cost=failure_cost)
        for (tail, head), (cost, capacity, failure_cost) in zip((pairs[at] for at in chosen), numbers, strict=True)
    ]
    return Network(links, directed=True, nodes=nodes)


def _draw_scenarios(network: Network, parameters: Parameters, rng: np.random.Generator) -> list[dict[str, Any]]:
    count = round(parameters.failing * len(network.links))
    return [
        {"failed": list(network.ids(rng.permutation(len(network.links)) < count)), "remaining": round(1 - loss, 12)}
        for loss in islice(cycle(parameters.losses), parameters.scenarios)
    ]


def _minimum_cut(network: Network, scenario: dict[str, Any]) -> float:
    """The paper's Z in (22), where only the failed arcs lose capacity."""
    capacities = network.column("capacity") * _STEPS
    capacities[network.find_links(scenario["failed"])] *= scenario["remaining"]
    size = len(network.nodes)
    matrix = csr_array(((capacities + _ROUNDING).astype(np.int32), (network.tails, network.heads)), shape=(size, size))
    return int(maximum_flow(matrix, 0, size - 1).flow_value) / _STEPS
