"""Exact evaluation against published values, enumeration and graphillion."""

import math
import random
from fractions import Fraction

import networkx as nx
import pytest

from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.exact.factoring import factor_down_to
from relinet.evaluation.system import Budget, TooLarge, system_of
from tests.evaluation.networks import complete, enumerated_unreliability, from_pairs, grid, random_case

BRIDGE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]


def evaluate(network, terminals=None, budget=None):
    return exact_chances(system_of(network, network.find_terminals(terminals)), budget or Budget())


def factored(system, floor=0.0):
    links = system.graph(), system.failures, system.survivals, system.terminals
    return factor_down_to(floor, *links, steps=10**9, events=1000)


@pytest.mark.parametrize(
    ("network", "terminals", "reliability"),
    [
        (from_pairs(BRIDGE), ["0", "3"], 0.97848),
        (grid(3), ["0", "8"], 0.972502171407),
        (grid(6), ["0", "35"], 0.975644995285),
        (grid(5), None, 0.939813132115),
        (complete(8), None, 0.999999199978),
    ],
)
def test_published_values(network, terminals, reliability):
    chances = evaluate(network, terminals)
    assert chances.reliability == pytest.approx(reliability, abs=1e-12)
    assert chances.unreliability == pytest.approx(1 - reliability, abs=1e-12)


@pytest.mark.parametrize("directed", [False, True])
def test_small_multigraphs_agree_with_enumeration(directed):
    for seed in range(30):
        network, terminals = random_case(random.Random(seed), directed=directed, nodes=4 + seed % 2, links=10)
        system, expected = system_of(network, terminals), enumerated_unreliability(network, terminals)
        assert exact_chances(system, Budget()).unreliability == pytest.approx(expected, rel=1e-12, abs=0), seed
        assert factored(system).separated == pytest.approx(expected, rel=1e-12, abs=0), seed


@pytest.mark.parametrize(("directed", "links"), [(False, 24), (True, 34)])
def test_graphs_that_resist_reduction_agree_with_factoring(directed, links):
    methods = set()
    for seed in range(60):
        system = system_of(*random_case(random.Random(seed), directed=directed, nodes=9, links=links))
        chances = exact_chances(system, Budget())
        methods.add(chances.method)
        assert chances.unreliability == pytest.approx(factored(system).separated, rel=1e-11, abs=0), seed
        assert chances.unreliability + chances.reliability == pytest.approx(1, abs=1e-12), seed
    assert "frontier" in methods


def test_random_graphs_agree_with_graphillion(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "1")
    from graphillion import GraphSet, Universe

    methods = set()
    for seed in range(18):
        rng, (nodes, links) = random.Random(seed), (9, 32) if seed % 2 else (24, 44)
        graph = nx.compose(nx.gnm_random_graph(nodes, links - nodes, seed), nx.path_graph(nodes))
        graph.add_edges_from(nx.gnm_random_graph(nodes, 20 if seed % 2 else 0, seed + 1).edges)
        edges, terminals = list(graph.edges), rng.sample(range(nodes), [2, 4, nodes][seed % 3])
        failures = [rng.uniform(0.01, 0.5) for _ in edges]
        chances = evaluate(from_pairs(edges).with_column("failure", failures), list(map(str, terminals)))
        methods.add(chances.method)
        Universe.set_universe(edges)
        expected = GraphSet.reliability({e: 1 - q for e, q in zip(edges, failures, strict=True)}, terminals)
        assert chances.reliability == pytest.approx(expected, rel=1e-11), seed
    assert methods == {"frontier", "subsets"}


@pytest.mark.parametrize("terminals", [["0", "24"], ["12", "0", "4"], None])
def test_opposite_arcs_are_as_reliable_as_edges(terminals):
    pairs = [(link.tail, link.head) for link in grid(5).links]
    arcs = from_pairs(pairs + [pair[::-1] for pair in pairs], directed=True)
    assert evaluate(arcs, terminals).unreliability == pytest.approx(evaluate(grid(5), terminals).unreliability, 1e-12)


def test_a_complete_acyclic_digraph_needs_a_link_into_each_node():
    network = from_pairs([(u, v) for v in range(12) for u in range(v)], failure=0.3, directed=True)
    assert evaluate(network).reliability == pytest.approx(math.prod(1 - 0.3**v for v in range(1, 12)), rel=1e-12)


@pytest.mark.parametrize("failure", [1e-4, 2e-8, 1e-30])
def test_tiny_unreliabilities_keep_their_digits(failure):
    q = Fraction(failure)
    bridge = 2 * q**2 + 2 * q**3 - 5 * q**4 + 2 * q**5
    assert evaluate(from_pairs(BRIDGE, failure), ["0", "3"]).unreliability == pytest.approx(bridge, rel=1e-14, abs=0)
    # Gilbert's recursion, in exact arithmetic.
    connected = {1: Fraction(1)}
    for n in range(2, 11):
        connected[n] = 1 - sum(math.comb(n - 1, k - 1) * connected[k] * q ** (k * (n - k)) for k in range(1, n))
    assert evaluate(complete(10, failure)).unreliability == pytest.approx(float(1 - connected[10]), rel=1e-13, abs=0)


def test_a_long_ring_reduces_entirely():
    chances = evaluate(from_pairs(nx.cycle_graph(5000).edges, 1e-3))
    assert chances.method == "reductions"
    assert chances.reliability == pytest.approx(0.999**5000 + 5 * 0.999**4999, rel=1e-10)


def test_a_wide_graph_with_few_failing_links_is_factored():
    network = grid(25)
    network = network.with_column("failure", [0.1 if "0" in (link.tail, link.head) else 0 for link in network.links])
    assert evaluate(network) == (pytest.approx(0.01), pytest.approx(0.99), "factoring")


def test_truncated_factoring_brackets_the_truth_and_lists_real_failures():
    network = grid(4, 0.05)
    system = system_of(network, network.find_terminals(["0", "15"]))
    found, truth = factored(system, floor=1e-5), exact_chances(system, Budget()).unreliability
    assert 0 < found.separated < truth < found.separated + found.undecided
    assert found.weights.sum() == pytest.approx(found.separated)
    for event in range(len(found.weights)):
        left = [(link.tail, link.head) for at, link in enumerate(network.links) if at not in found.failed_in(event)]
        assert not nx.has_path(nx.Graph([*left, ("0", "0"), ("15", "15")]), "0", "15")


@pytest.mark.parametrize(
    ("side", "budget", "reason"),
    [(9, Budget(memory_mb=0.1), "0.1 MB"), (9, Budget(lambda: True), "time"), (30, Budget(), "too wide")],
)
def test_what_does_not_fit_is_refused(side, budget, reason):
    with pytest.raises(TooLarge, match=reason):
        evaluate(grid(side), budget=budget)
