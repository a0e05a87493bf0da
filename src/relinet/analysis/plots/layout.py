"""Where a drawing puts each node."""

import math
from typing import Any

import networkx as nx
import numpy as np

from relinet.arrays import Floats
from relinet.network import Network

_MAX_REFINED = 250
"""Kamada and Kawai's method is quadratic in the nodes, so larger networks keep their first layout."""
_PIVOTS = 30
_MAX_EMPTY = 0.12
"""The widest empty strip in a crowded drawing, as a share of the drawing without such strips."""
_ROOM = 0.5
"""Nodes keep this share of the distance that they would have on an even grid."""
_PUSHES = 60
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


def place_nodes(network: Network) -> Floats:
    """Give each node (x, y), scaled into the unit square: its own position if most have one, else by hop distances.

    The result depends on the network alone, so that drawings of different designs can be compared.
    """
    if len(network.nodes) < 3 and len(network.positions) < 2:
        return np.array([[0.0, 0.0], [1.0, 0.0]])[: len(network.nodes)]
    graph = nx.Graph()
    graph.add_nodes_from(range(len(network.nodes)))
    graph.add_edges_from(zip(network.tails.tolist(), network.heads.tolist(), strict=True))
    distinct = len(set(map(tuple, network.positions.values())))
    known = distinct > 1 and 2 * len(network.positions) >= len(network.nodes)
    return _fitted(_completed(network, graph) if known else _by_distances(graph))


def spread_out(points: Floats) -> Floats:
    """Replace each coordinate by its rank, which opens up clusters and keeps what is left of or above what."""
    ranks = np.stack([np.unique(column, return_inverse=True)[1] for column in points.T], axis=1)
    return ranks / np.maximum(ranks.max(axis=0, initial=0), 1)


def uncrowded(points: Floats) -> Floats:
    """Make room where nodes crowd: narrow the empty strips that far nodes leave, then push close nodes apart.

    Points that have room are returned as they are.
    """
    if not 2 < len(points) <= _MAX_REFINED:
        return points
    room = min(_ROOM / math.sqrt(len(points)), 0.1)
    if np.abs(_offsets(points)).min() >= room / 3:
        return points
    points = _without_strips(points)
    # Nodes in one place have no direction in which to part.
    turns = _GOLDEN_ANGLE * np.arange(len(points))
    points = points + 1e-6 * np.stack([np.cos(turns), np.sin(turns)], axis=1)
    for _ in range(_PUSHES):
        offsets = _offsets(points)
        pushes = (np.exp(1j * np.angle(offsets)) * np.maximum(room - np.abs(offsets), 0)).sum(axis=1) / 3
        points = points + np.stack([pushes.real, pushes.imag], axis=1)
    return _fitted(points)


def _fitted(points: Floats) -> Floats:
    points = points - points.min(axis=0)
    return points / (points.max() or 1.0)


def _offsets(points: Floats) -> Any:
    """Give the step between every two points as a complex number, which is infinite from a point to itself."""
    places = points[:, 0] + 1j * points[:, 1]
    offsets = places[:, None] - places
    np.fill_diagonal(offsets, np.inf)
    return offsets


def _without_strips(points: Floats) -> Floats:
    order = np.argsort(points, axis=0, kind="stable")
    gaps = np.diff(np.take_along_axis(points, order, axis=0), axis=0)
    # Each round narrows the drawing, and with it the widest strip allowed.
    for _ in range(4):
        gaps = np.minimum(gaps, _MAX_EMPTY * gaps.sum(axis=0).max())
    narrowed = np.zeros_like(points)
    np.put_along_axis(narrowed, order[1:], gaps.cumsum(axis=0), axis=0)
    return _fitted(narrowed)


def _completed(network: Network, graph: nx.Graph) -> Floats:
    """Put each node without a position near its neighbours, or below the others if it has none."""
    placed = {at: np.array(network.positions[n], float) for at, n in enumerate(network.nodes) if n in network.positions}
    given = np.array(list(placed.values()))
    step = 0.05 * np.ptp(given, axis=0).max()
    for layer in list(nx.bfs_layers(graph, list(placed)))[1:]:
        for node in layer:
            near = np.mean([placed[other] for other in graph[node] if other in placed], axis=0)
            placed[node] = near + step * np.array([math.cos(node * _GOLDEN_ANGLE), math.sin(node * _GOLDEN_ANGLE)])
    for count, node in enumerate([node for node in graph if node not in placed]):
        placed[node] = given.min(axis=0) + 2 * step * np.array([count % 10, -1 - count // 10])
    points = np.array([placed[node] for node in graph])
    if network.geographic:
        points[:, 0] *= max(math.cos(math.radians(given[:, 1].mean())), 0.1)
    return points


def _by_distances(graph: nx.Graph) -> Floats:
    """Lay out by Brandes and Pich's pivot scaling, refine small networks, and turn the long side horizontal."""
    count = len(graph)
    hops = _hops_from_pivots(graph, count if count <= _MAX_REFINED else _PIVOTS)
    squares = hops**2
    points = _principal(squares - squares.mean(axis=1, keepdims=True))
    # Nodes at equal distances from all others would coincide.
    jitter = np.random.default_rng(0).normal(scale=0.1 / hops.max(), size=points.shape)
    points = points / (np.abs(points).max() or 1.0) + jitter
    if count > _MAX_REFINED:
        return points
    distances = {node: dict(enumerate(hops[node])) for node in graph}
    refined = nx.kamada_kawai_layout(graph, dist=distances, pos=dict(enumerate(points * hops.max() / 2)))
    return _principal(np.array([refined[node] for node in graph]))


def _hops_from_pivots(graph: nx.Graph, count: int) -> Floats:
    """Give a column of distances for each pivot: every node in turn, or else each time the farthest from the rest."""
    hops = np.full((len(graph), count), np.inf)
    for column in range(count):
        pivot = column if count == len(graph) else int(hops.min(axis=1).argmax())
        reached = nx.single_source_shortest_path_length(graph, pivot)
        hops[list(reached), column] = list(reached.values())
    apart = np.isinf(hops)
    return np.where(apart, 1 + 0.6 * hops[~apart].max(), hops)


def _principal(coordinates: Floats) -> Floats:
    """Project on the two principal axes, with the first node towards the upper left."""
    left, lengths, _ = np.linalg.svd(coordinates - coordinates.mean(axis=0), full_matrices=False)
    points = left[:, :2] * lengths[:2]
    return points * np.where(points[0] * [1, -1] > 0, -1, 1)
