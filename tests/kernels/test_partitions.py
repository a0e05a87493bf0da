import networkx as nx
import numpy as np
import pytest

from relinet.kernels.graph import build_graph
from relinet.kernels.partitions import components, minimum_cut, weakest_partition


def weighted_graph(seed):
    rng = np.random.default_rng(seed)
    size, count = rng.integers(1, 8), rng.integers(0, 18)
    graph = build_graph(size, rng.integers(size, size=count), rng.integers(size, size=count), False)
    return graph, rng.choice([0, 0.25, 1 / 3, 0.5, 1, 1.5, *rng.random(5)], count)


def all_partitions(size):
    partitions = [[0]]
    for _ in range(size - 1):
        partitions = [[*parts, part] for parts in partitions for part in range(max(parts) + 2)]
    return np.array(partitions)


def crossing_links(graph, parts):
    return parts[graph.tails] != parts[graph.heads]


def test_components_are_those_of_networkx():
    for graph, weights in map(weighted_graph, range(100)):
        heavy = nx.empty_graph(graph.size)
        heavy.add_edges_from(zip(graph.tails[weights >= 0.5], graph.heads[weights >= 0.5], strict=True))
        count, parts = components(graph, weights, 0.5)
        found = {frozenset(np.flatnonzero(parts == part)) for part in range(count)}
        assert found == set(map(frozenset, nx.connected_components(heavy)))


@pytest.mark.parametrize("enough", [0.7, 2.0, np.inf])
def test_no_cut_is_lighter_than_the_minimum_cut(enough):
    for graph, weights in map(weighted_graph, range(200)):
        cuts = [weights[crossing_links(graph, parts)].sum() for parts in all_partitions(graph.size) if parts.max() == 1]
        value, sides = minimum_cut(graph, weights, enough)
        assert value == pytest.approx(min([enough, *cuts]))
        if value < enough:
            assert set(sides) == {0, 1}
            assert weights[crossing_links(graph, sides)].sum() == pytest.approx(value)


def test_no_partition_falls_further_short_than_the_weakest():
    for graph, weights in map(weighted_graph, range(300)):
        partitions = all_partitions(graph.size)
        shortfalls = partitions.max(axis=1) - (partitions[:, graph.tails] != partitions[:, graph.heads]) @ weights
        shortfall, count, parts = weakest_partition(graph, weights)
        assert shortfall == pytest.approx(shortfalls.max(), abs=1e-7)
        assert count - 1 - weights[crossing_links(graph, parts)].sum() == pytest.approx(shortfall, abs=1e-7)
