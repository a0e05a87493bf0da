"""Complete graphs with random costs and equally reliable links, as in the literature on all-terminal network design."""

from itertools import combinations
from typing import Annotated

from pydantic import Field

from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import Natural, Probability, Schema


class Parameters(Schema):
    nodes: Annotated[int, Field(strict=True, ge=2, le=500)]
    failure: Probability = 0.1
    seed: Natural = 0


def generate(parameters: Parameters) -> Draft:
    """Costs are whole numbers from 1 to 100, and the same at every failure probability."""
    pairs = list(combinations(range(parameters.nodes), 2))
    costs = seeded_rng("complete-graph", parameters.nodes, parameters.seed).integers(1, 101, len(pairs)).tolist()
    links = [
        Link(f"{u}-{v}", str(u), str(v), cost, parameters.failure) for (u, v), cost in zip(pairs, costs, strict=True)
    ]
    return Draft(Network(links))
