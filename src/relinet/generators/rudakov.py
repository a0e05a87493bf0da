"""Random digraphs in the plane, regenerated from the description in Rudakov, Sect. 6.1."""

from typing import Annotated

import numpy as np
from pydantic import Field

from relinet.errors import InputError
from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import Natural, Positive, Probability, Schema

_HALF_SIDE = 100
_MAX_DRAWS = 200


class Parameters(Schema):
    nodes: Annotated[int, Field(strict=True, ge=2, le=1000)]
    """The first node is the source and the last the sink."""
    density: Annotated[Positive, Field(le=1)]
    """The share of the ordered pairs of nodes that get an arc."""
    failures: Annotated[list[Probability], Field(min_length=1)] = [5e-3, 1e-3, 1e-4, 1e-5]
    """Each arc takes one of these failure probabilities at random."""
    least_degree: Natural = 3
    """Arcs are drawn again until this many leave the source and enter the sink, so that low risks can be met."""
    seed: Natural = 0


def generate(parameters: Parameters) -> Draft:
    """Scatter nodes over a square and join random pairs, with distance as cost."""
    size = parameters.nodes
    rng = seeded_rng("rudakov", size, parameters.density, parameters.seed)
    points = rng.uniform(-_HALF_SIDE, _HALF_SIDE, (size, 2))
    pairs = np.argwhere(~np.eye(size, dtype=np.bool_))
    for _ in range(_MAX_DRAWS):
        tails, heads = pairs[np.sort(rng.permutation(len(pairs))[: round(parameters.density * len(pairs))])].T
        if min(np.sum(tails == 0), np.sum(heads == size - 1)) >= parameters.least_degree:
            break
    else:
        raise InputError("too few arcs meet the terminals. Raise 'density' or 'nodes', or lower 'least_degree'.")
    # Rounding keeps the network's digest the same on every machine.
    costs = np.hypot(*(points[tails] - points[heads]).T).round(6)
    failures = rng.choice(parameters.failures, len(tails))
    columns = zip(tails.tolist(), heads.tolist(), costs.tolist(), failures.tolist(), strict=True)
    links = [Link(f"{tail}-{head}", str(tail), str(head), cost, failure) for tail, head, cost, failure in columns]
    positions = {str(node): (x, y) for node, (x, y) in enumerate(points.round(6).tolist())}
    network = Network(links, directed=True, nodes=list(positions), positions=positions)
    return Draft(network, fields={"terminals": ["0", str(size - 1)]})
