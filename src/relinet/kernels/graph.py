"""A network's topology as the arrays that kernels take."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Ints
from relinet.network import Network


class Graph(NamedTuple):
    """Adjacency lists in compressed form.

    The steps out of node ``v`` are the slots ``start[v]`` to ``start[v + 1]``: slot ``i`` takes ``link[i]``
    to ``neighbour[i]``. The ``in_`` arrays list the steps into ``v`` likewise. An undirected link can be
    taken from either end, and a loop is in no list.
    """

    size: int
    directed: bool
    tails: Ints
    heads: Ints
    start: Ints
    link: Ints
    neighbour: Ints
    in_start: Ints
    in_link: Ints
    in_neighbour: Ints

    def reverse(self) -> "Graph":
        """The same links with every direction turned, to search towards a node."""
        backward, forward = self[7:], self[4:7]
        return Graph(self.size, self.directed, self.heads, self.tails, *backward, *forward)

    def restrict(self, links: Ints) -> "Graph":
        """The same nodes with only these links, renumbered in the given order."""
        return build_graph(self.size, self.tails[links], self.heads[links], self.directed)


def graph_of(network: Network) -> Graph:
    """Index a network for the kernels."""
    return build_graph(len(network.nodes), network.tails, network.heads, network.directed)


def build_graph(size: int, tails: Ints, heads: Ints, directed: bool) -> Graph:
    """Index links between ``size`` nodes, in O(m log m)."""
    links = np.flatnonzero(tails != heads)
    origins, ends = tails[links], heads[links]
    if not directed:
        links, origins, ends = (
            np.tile(links, 2),
            np.concatenate([origins, ends]),
            np.concatenate([ends, origins]),
        )

    def lists(owners: Ints, others: Ints) -> tuple[Ints, Ints, Ints]:
        order = np.argsort(owners, kind="stable")
        return np.searchsorted(owners[order], np.arange(size + 1)), links[order], others[order]

    return Graph(int(size), bool(directed), tails, heads, *lists(origins, ends), *lists(ends, origins))
