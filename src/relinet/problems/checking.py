"""What the independent checks have in common. It stands on networkx, and no method may import it."""

import math
from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_
from typing import Any

import networkx as nx
import numpy as np

from relinet.arrays import Floats, Ints, Words
from relinet.network import Network


def design_cost(network: Network, links: Iterable[int]) -> float:
    return math.fsum(network.links[at].cost for at in links if network.links[at].id not in network.existing)


def design_graph(network: Network, links: Iterable[int]) -> Any:
    """A networkx multigraph of all nodes and these links, with indices as nodes and as keys."""
    graph = nx.MultiDiGraph() if network.directed else nx.MultiGraph()
    graph.add_nodes_from(range(len(network.nodes)))
    index = network.node_index
    graph.add_edges_from((index[network.links[at].tail], index[network.links[at].head], at) for at in links)
    return graph


def connected_weight(
    network: Network, links: Sequence[int], terminals: Ints, alive: Words, weights: Floats
) -> tuple[float, float]:
    """The weights of the scenarios in which the first terminal reaches every other, and of the rest.

    ``alive[i]`` has a bit for each scenario in which ``links[i]`` works. Python's integers serve as sets of them.
    """
    works = {link: int.from_bytes(row.tobytes(), "little") for link, row in zip(links, alive, strict=True)}
    neighbours = dict(design_graph(network, links).adjacency())
    root, *others = terminals.tolist()
    reached = dict.fromkeys(neighbours, 0) | {root: 2 ** len(weights) - 1}
    changed = {root}
    while changed:
        layer, changed = changed, set()
        for node in layer:
            for other, parallel in neighbours[node].items():
                known = reached[other]
                for link in parallel:
                    reached[other] |= reached[node] & works[link]
                if reached[other] != known:
                    changed.add(other)
    connected = reduce(and_, (reached[terminal] for terminal in others), reached[root])
    flags = np.frombuffer(f"{connected:0{len(weights)}b}"[::-1].encode(), dtype="S1") == b"1"
    return math.fsum(weights[flags].tolist()), math.fsum(weights[~flags].tolist())
