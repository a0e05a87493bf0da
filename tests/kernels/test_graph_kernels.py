"""The shared kernels against networkx."""

import networkx as nx
import numpy as np
import pytest
from hypothesis import given

from relinet.failures.scenarios import pack, unpack
from relinet.formats.instance_file import from_document
from relinet.kernels.bits import count_bits, weigh_bits
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import graph_of
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.kernels.reach import reach_sets, reachable
from relinet.problems.checking import design_graph
from tests.problems.strategies import random_network, seeded

networks = seeded(lambda rng: from_document(random_network(rng, most_nodes=9, most_links=30)).network)


@given(networks)
def test_maximum_flow_equals_its_cut_and_networkx(network):
    graph, capacities, sink = graph_of(network), network.costs, len(network.nodes) - 1
    bundles = nx.DiGraph() if network.directed else nx.Graph()
    bundles.add_nodes_from(range(sink + 1))
    for u, v, capacity in zip(network.tails, network.heads, capacities, strict=True):
        bundles.add_edge(u, v, capacity=capacity + bundles.get_edge_data(u, v, {"capacity": 0})["capacity"])
    value, _, side = max_flow(graph, capacities, 0, sink, np.inf)
    assert value == pytest.approx(nx.maximum_flow_value(bundles, 0, sink), rel=1e-9, abs=0)
    assert capacities[leaving_links(graph, side)].sum() == pytest.approx(value, rel=1e-9, abs=0)
    assert max_flow(graph.reverse(), capacities, sink, 0, value / 2)[0] == value / 2


@given(networks)
def test_shortest_paths_match_networkx(network):
    graph, lengths = graph_of(network), network.costs
    expected = nx.single_source_dijkstra_path_length(
        design_graph(network, range(len(lengths))), 0, weight=lambda _u, _v, links: min(lengths[list(links)])
    )
    distance, entered_by = shortest_paths(graph, lengths, 0, -1)
    assert distance.tolist() == pytest.approx([expected.get(node, np.inf) for node in range(graph.size)])
    for node, length in expected.items():
        assert lengths[trace_path(graph, entered_by, node)].sum() == pytest.approx(length)


@given(networks)
def test_reach_sets_agree_with_one_search_a_scenario(network):
    rng, graph = np.random.default_rng(0), graph_of(network)
    works, built = rng.random((len(network.links), 70)) < 0.6, rng.random(len(network.links)) < 0.8
    reached = unpack(reach_sets(graph, pack(works), built, 0, pack(np.ones(70, bool))), 70)
    for scenario in range(70):
        usable = built & works[:, scenario]
        expected = {0, *nx.descendants(design_graph(network, np.flatnonzero(usable)), 0)}
        assert set(np.flatnonzero(reached[:, scenario])) == expected
        assert set(np.flatnonzero(reachable(graph, usable, 0))) == expected


def test_bits_are_counted_and_weighed_across_words():
    flags, weights = np.arange(130) % 3 == 0, np.arange(130.0)
    assert count_bits(pack(flags)) == flags.sum()
    assert weigh_bits(pack(flags), weights) == weights[flags].sum()
