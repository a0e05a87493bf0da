"""A generator, a recipe and a problem of one's own, for ``own-problem.yaml``: they need no edit to relinet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import networkx as nx
import numpy as np

import relinet


def scatter(*, size: int, seed: int = 0) -> relinet.Network:
    """The generator: points in a square, and a link between every two that costs their distance."""
    points = np.random.default_rng(seed).uniform(0, 100, (size, 2)).round(1)
    pairs = [(a, b) for a in range(size) for b in range(a)]
    links = [relinet.Link(f"{a}-{b}", str(a), str(b), round(math.dist(points[a], points[b]), 1)) for a, b in pairs]
    return relinet.Network(links, positions={str(node): (x, y) for node, (x, y) in enumerate(points.tolist())})


def with_fixed_charge(draft: relinet.Draft, *, charge: float = 0.0) -> relinet.Draft:
    """The recipe: every link costs so much more."""
    return replace(draft, network=draft.network.with_column("cost", draft.network.costs + charge))


class Fields(relinet.Schema):
    diameter: int
    """The most links between any two nodes."""


@dataclass(frozen=True, eq=False)
class SmallDiameter(relinet.Instance):
    problem = "small-diameter"
    diameter: int


def build(network: relinet.Network, fields: Fields) -> SmallDiameter:
    return SmallDiameter(network, fields.diameter)


def check(instance: SmallDiameter, links: Sequence[int]) -> relinet.Verdict:
    network, graph = instance.network, nx.empty_graph(instance.network.nodes)
    graph.add_edges_from((network.links[link].tail, network.links[link].head) for link in links)
    feasible = nx.is_connected(graph) and nx.diameter(graph) <= instance.diameter
    return relinet.Verdict(
        feasible, network.costs[list(links)].sum(), "" if feasible else "two nodes are too far apart"
    )


def best_star(instance: SmallDiameter, search: relinet.Search) -> relinet.Outcome:
    """Try each node as the hub."""
    network = instance.network
    if instance.diameter < 2:
        raise relinet.Unsupported("a star has the diameter 2")
    for hub in range(len(network.nodes)):
        search.offer((network.tails == hub) | (network.heads == hub))
    return relinet.Outcome.STOPPED


PROBLEM = relinet.Problem(
    name=SmallDiameter.problem,
    summary="the cheapest design in which any two nodes are few links apart",
    fields=Fields,
    build=build,
    check=check,
    methods={"star": best_star},
)
