"""What the independent checks have in common. It stands on networkx, and no method may import it."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import networkx as nx

from relinet.network import Network


def design_cost(network: Network, links: Iterable[int]) -> float:
    return math.fsum(network.links[link].cost for link in links)


def design_graph(network: Network, links: Iterable[int]) -> Any:
    """A networkx multigraph of all nodes and these links, with indices as nodes and as keys."""
    graph = nx.MultiDiGraph() if network.directed else nx.MultiGraph()
    graph.add_nodes_from(range(len(network.nodes)))
    index = network.node_index
    graph.add_edges_from((index[network.links[at].tail], index[network.links[at].head], at) for at in links)
    return graph


def connects(graph: Any, terminals: Sequence[int], failed: Iterable[int] = ()) -> bool:
    """Whether the first terminal reaches every other in a design's graph without the failed links."""
    down = set(failed)
    neighbours = dict(graph.adjacency())
    seen, frontier = {terminals[0]}, [terminals[0]]
    while frontier:
        for other, links in neighbours[frontier.pop()].items():
            if other not in seen and not down.issuperset(links):
                seen.add(other)
                frontier.append(other)
    return seen.issuperset(terminals)
