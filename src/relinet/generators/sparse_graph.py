"""Euclidean and random graphs with demands: look-alikes of Gouveia and Leitner's sets E and R."""

from itertools import combinations
from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from relinet.arrays import Floats, Mask
from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import Count, Natural, Schema

_SCALE = 100
"""The side of the square that holds the nodes, and the highest random cost."""


class Parameters(Schema):
    nodes: Annotated[Count, Field(ge=4, le=2000)]
    links: Count
    """At least twice the number of nodes."""
    terminals: Annotated[Count, Field(ge=2, le=300)]
    """How many nodes to connect in pairs."""
    costs: Literal["euclidean", "random"]
    """Short links that cost their length, as in set E, or random links at random costs, as in set R."""
    seed: Natural = 1

    @model_validator(mode="after")
    def _counts_fit(self) -> Self:
        if not 2 * self.nodes <= self.links <= self.nodes * (self.nodes - 1) // 2:
            raise ValueError("give from 2n to n(n-1)/2 links for n nodes.")
        if self.terminals > self.nodes:
            raise ValueError("there are more terminals than nodes. Lower 'terminals'.")
        return self


def generate(parameters: Parameters) -> Draft:
    """Take two link-disjoint minimum spanning trees, so that there is no bridge, and then the shortest other links."""
    size, euclidean = parameters.nodes, parameters.costs == "euclidean"
    rng = seeded_rng("sparse-graph", *(value for _, value in parameters))
    places = (_SCALE * rng.random((size, 2))).round(2)
    tails, heads = np.triu_indices(size, 1)
    lengths = np.sqrt(((places[tails] - places[heads]) ** 2).sum(axis=1)) if euclidean else rng.random(len(tails))
    matrix = np.full((size, size), np.inf)
    matrix[tails, heads] = matrix[heads, tails] = lengths
    trees = _spanning_tree(matrix)
    trees |= _spanning_tree(np.where(trees, 2 * _SCALE + matrix, matrix))
    chosen = np.sort(np.lexsort((lengths, ~trees[tails, heads]))[: parameters.links])
    costs = np.maximum(np.ceil(lengths[chosen]), 1) if euclidean else rng.integers(1, _SCALE + 1, len(chosen))
    edges = zip(tails[chosen].tolist(), heads[chosen].tolist(), costs.tolist(), strict=True)
    links = [Link(f"{tail}-{head}", str(tail), str(head), float(cost)) for tail, head, cost in edges]
    names = [str(node) for node in range(size)]
    positions = {name: (x, y) for name, (x, y) in zip(names, places.tolist(), strict=True)} if euclidean else {}
    terminals = rng.choice(size, parameters.terminals, replace=False).tolist()
    demands = [{"from": names[source], "to": names[sink]} for source, sink in combinations(terminals, 2)]
    network = Network(links, nodes=names, positions=positions)
    return Draft(network, "hop-resilient", {"demands": demands}, {"origin": "look-alike"})


def _spanning_tree(lengths: Floats) -> Mask:
    """Prim's algorithm on a full matrix of lengths. Returns the tree as a symmetric matrix."""
    tree = np.zeros(lengths.shape, dtype=np.bool_)
    outside = np.arange(len(lengths)) > 0
    nearest = np.zeros(len(lengths), np.int64)
    distance = lengths[0].copy()
    while outside.any():
        node = int(np.argmin(np.where(outside, distance, np.inf)))
        tree[node, nearest[node]], outside[node] = True, False
        nearest[lengths[node] < distance] = node
        distance = np.minimum(distance, lengths[node])
    return tree | tree.T
