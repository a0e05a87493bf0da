"""Barrera, Cancela and Moreno's recipe (Sect. 5): a link's cost is its length, and long links fail more.

The paper's Italian backbone and its failure probabilities were not found, so another network stands in for them.
"""

import math
from dataclasses import replace
from typing import Annotated

import networkx as nx
import numpy as np
from pydantic import Field

from relinet.arrays import Floats
from relinet.errors import InputError
from relinet.instance import Draft
from relinet.network import Network
from relinet.portable import expm1
from relinet.validation import Count, NonNegative, Schema


class Settings(Schema):
    mean_rate: NonNegative = 0.02
    """The rate of a link of average cost. Rates are proportional to costs, and a link fails by 1 - exp(-rate)."""
    budget_ratio: NonNegative = 1.5
    """The budget, as a multiple of the cost of a tree of shortest paths between the terminals."""
    terminal_count: Annotated[Count, Field(ge=2)] | None = None
    """So many terminals: the first node, and then each time the node farthest from those chosen. By default, all."""


def prepare(draft: Draft, settings: Settings) -> Draft:
    """Set the failure probabilities, the terminals and the budget."""
    network = draft.network
    if not network.costs.any():
        raise InputError("no link has a cost, from which its failure rate follows. Give the links their lengths.")
    if (settings.terminal_count or 0) > len(network.nodes):
        raise InputError(f"terminal_count: the network has only {len(network.nodes)} nodes. Ask for at most that many.")
    distances = _distances(network)
    terminals = _far_apart(distances, settings.terminal_count or len(network.nodes))
    fields = {**draft.fields, "budget": settings.budget_ratio * _tree_cost(distances[np.ix_(terminals, terminals)])}
    fields["terminals"] = [network.nodes[node] for node in terminals] if settings.terminal_count else None
    failures = [-expm1(-rate) for rate in (settings.mean_rate * network.costs / network.costs.mean()).tolist()]
    return replace(draft, network=network.with_column("failure", failures), fields=fields)


def _distances(network: Network) -> Floats:
    graph = nx.MultiDiGraph() if network.directed else nx.MultiGraph()
    graph.add_nodes_from(network.nodes)
    graph.add_weighted_edges_from((link.tail, link.head, link.cost) for link in network.links)
    distances = np.full((len(network.nodes),) * 2, np.inf)
    for origin, reached in nx.all_pairs_dijkstra_path_length(graph):
        distances[network.node_index[origin], network.find_nodes(reached)] = list(reached.values())
    if np.isinf(distances[0]).any():
        raise InputError(f"node {network.nodes[0]!r} does not reach every other. Use a connected network.")
    return distances


def _far_apart(distances: Floats, count: int) -> list[int]:
    chosen, nearest = [0], distances[0].copy()
    while len(chosen) < count:
        nearest[chosen[-1]] = -np.inf
        chosen.append(int(np.argmax(nearest)))
        nearest = np.minimum(nearest, distances[chosen[-1]])
    return chosen


def _tree_cost(distances: Floats) -> float:
    """Prim's algorithm, from the first node."""
    outside = list(range(1, len(distances)))
    nearest = distances[0]
    steps = []
    while outside:
        node = outside.pop(int(np.argmin(nearest[outside])))
        steps.append(nearest[node])
        nearest = np.minimum(nearest, distances[node])
    return math.fsum(steps)
