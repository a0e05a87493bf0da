"""A network's topology as the arrays that kernels take."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.jit import kernel

if TYPE_CHECKING:  # So that an edit to a network does not recompile every kernel.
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
        size, directed, tails, heads, start, link, neighbour, in_start, in_link, in_neighbour = self
        return Graph(size, directed, heads, tails, in_start, in_link, in_neighbour, start, link, neighbour)

    def bidirected(self) -> "Graph":
        """The digraph whose arc ``i`` is link ``i`` from its tail to its head, and arc ``m + i`` the opposite."""
        return build_graph(self.size, np.append(self.tails, self.heads), np.append(self.heads, self.tails), True)

    def entering(self, node: int) -> Ints:
        """The links by which a node can be entered."""
        return self.in_link[self.in_start[node] : self.in_start[node + 1]]

    def restrict(self, links: Ints) -> "Graph":
        """The same nodes with only these links, renumbered in the given order."""
        return build_graph(self.size, self.tails[links], self.heads[links], self.directed)


def graph_of(network: "Network") -> Graph:
    """Index a network for the kernels."""
    return build_graph(len(network.nodes), network.tails, network.heads, network.directed)


reversed_graph = kernel(Graph.reverse)
""":meth:`Graph.reverse`, for use inside kernels."""


@kernel
def build_graph(size: int, tails: Ints, heads: Ints, directed: bool) -> Graph:
    """Index links between ``size`` nodes, in O(n + m). Each list keeps the order of the links."""
    start, link, neighbour = _adjacency_lists(size, tails, heads, directed)
    in_start, in_link, in_neighbour = _adjacency_lists(size, heads, tails, directed)
    return Graph(size, directed, tails, heads, start, link, neighbour, in_start, in_link, in_neighbour)


@kernel
def subgraph(graph: Graph, links: Ints, nodes: Ints) -> tuple[Graph, Ints]:
    """These links, renumbered in the given order, with their ends and these nodes; and each node's new number."""
    numbers, size = np.full(graph.size, -1), 0
    for node in nodes:
        numbers[node] = 0
    for link in links:
        numbers[graph.tails[link]] = numbers[graph.heads[link]] = 0
    for node in range(graph.size):
        if numbers[node] == 0:
            numbers[node], size = size, size + 1
    tails, heads = np.empty(len(links), np.int64), np.empty(len(links), np.int64)
    for at, link in enumerate(links):
        tails[at], heads[at] = numbers[graph.tails[link]], numbers[graph.heads[link]]
    return build_graph(size, tails, heads, graph.directed), numbers


@kernel
def _adjacency_lists(size: int, tails: Ints, heads: Ints, directed: bool) -> tuple[Ints, Ints, Ints]:
    start = np.zeros(size + 1, np.int64)
    for link in range(len(tails)):
        if tails[link] != heads[link]:
            start[tails[link]] += 1
            start[heads[link]] += not directed
    for node in range(size):
        start[node + 1] += start[node]
    links, neighbours = np.empty(start[size], np.int64), np.empty(start[size], np.int64)
    for link in range(len(tails) - 1, -1, -1):
        tail, head = tails[link], heads[link]
        for _ in range(0 if tail == head else 1 if directed else 2):
            start[tail] -= 1
            links[start[tail]], neighbours[start[tail]] = link, head
            tail, head = head, tail
    return start, links, neighbours


@kernel
def kept_lists(start: Ints, link: Ints, neighbour: Ints, kept: Mask | Floats) -> tuple[Ints, Ints, Ints]:
    """Adjacency lists of only the links whose entry in ``kept`` is not zero, under the same numbers."""
    new_start, new_link, new_neighbour = np.zeros_like(start), np.empty_like(link), np.empty_like(link)
    count = 0
    for node in range(len(start) - 1):
        for slot in range(start[node], start[node + 1]):
            if kept[link[slot]]:
                new_link[count], new_neighbour[count] = link[slot], neighbour[slot]
                count += 1
        new_start[node + 1] = count
    return new_start, new_link, new_neighbour
