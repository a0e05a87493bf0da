import random
from collections import Counter

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relinet
from relinet.failures.scenarios import unpack
from relinet.kernels.reach import reachable
from relinet.mip.formulation import Node
from relinet.problems.chance_constrained.auto.spanning import enumeration
from relinet.problems.chance_constrained.auto.spanning.bridge_model import BridgeModel
from relinet.problems.chance_constrained.auto.spanning.bridge_separation import BridgeSeparator
from relinet.problems.chance_constrained.auto.spanning.search import cut_by_bridges
from relinet.problems.chance_constrained.designs import spanning_of
from relinet.problems.chance_constrained.kernels.spanning.designs import thin_out
from relinet.problems.chance_constrained.kernels.spanning.scenario_cuts import reduce_cut
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Outcome, Search
from tests.problems.chance_constrained.examples import documents
from tests.problems.test_every_method import exhaustive_optimum

PAPER = ["benders", "benders-plus", "prob-cut"]


def bridges_only(instance, search):
    """`auto` without the enumeration that settles small networks."""
    reduced = preprocess(instance, search)
    return Outcome.COMPLETE if reduced is None else cut_by_bridges(reduced, search, "scip")


def ring_with_chords(seed, *, size=9, chords=11, directed=False, terminals=None, scenarios=80):
    rng = random.Random(seed)
    ends = [(node, (node + 1) % size) for node in range(size)]
    ends += [rng.sample(range(size), 2) for _ in range(chords)]
    ends += [(head, tail) for tail, head in ends[:size]] if directed else []
    links = [
        {"id": f"e{at}", "from": f"n{tail}", "to": f"n{head}", "cost": rng.randint(5, 30)}
        for at, (tail, head) in enumerate(ends)
    ]
    failures = [rng.expovariate(1 / 0.05) for _ in links]
    drawn = [
        {
            "weight": rng.choice([1, 1.5]) if seed % 2 else 1,
            "failed": [link["id"] for link, failure in zip(links, failures, strict=True) if rng.random() < failure],
        }
        for _ in range(scenarios)
    ]
    fields = {"risk": rng.choice([0.05, 0.1, 0.2]), "scenarios": drawn}
    fields |= {"terminals": [f"n{node}" for node in rng.sample(range(size), terminals)]} if terminals else {}
    return relinet.load({"format": 1, "problem": "chance-constrained", "directed": directed, "links": links, **fields})


def agree(instance, methods):
    """Solve by each method, compare the answers, and return the results."""
    results = [relinet.solve(instance, method) for method in methods]
    assert {result.status for result in results} in ({"optimal"}, {"infeasible"})
    assert len({result.objective for result in results}) == 1
    return results


@given(documents())
def test_the_bridge_formulation_agrees_with_exhaustive_search(document):
    instance = relinet.load(document)
    found, optimum = relinet.solve(instance, bridges_only).objective, exhaustive_optimum(instance)
    assert found is None if optimum is None else found == pytest.approx(optimum, rel=1e-9, abs=0)


def true_point(reduced, bridges, design):
    """The value that each column is meant to have for a design."""
    graph, point = reduced.graph, np.zeros(len(bridges.model.costs))
    point[bridges.built] = design
    for link in np.flatnonzero(design):
        seen = reachable(graph, design & (bridges.built != link), reduced.terminals[0])
        if not seen[reduced.terminals].all():
            point[bridges.bridge[link]], point[bridges.orientation[link]] = 1, 1 if seen[graph.tails[link]] else -1
    several = (~reduced.scenarios.works()).sum(axis=0) > 1
    point[bridges.outages.indicator[len(design) :]] = unpack(reduced.failing(design), len(several))[several]
    return point


@pytest.mark.parametrize("shape", [{}, {"terminals": 4}, {"directed": True}, {"directed": True, "terminals": 4}])
def test_rows_separated_at_any_point_hold_for_every_minimal_design(shape):
    instance, rng = ring_with_chords(2, **shape), np.random.default_rng(0)
    search = Search(instance.network)
    reduced = preprocess(instance, search)
    bridges, designs = BridgeModel(reduced), np.ones((200, len(reduced.costs)), dtype=np.bool_)
    for design in designs:
        thin_out(spanning_of(reduced), design, rng.permutation(len(design)))
    meant = np.array([true_point(reduced, bridges, design) for design in designs])
    separator, node = BridgeSeparator(reduced, bridges, search), Node(False, 0, 1, 0, 0.0, None)
    for trial in range(40):
        point = meant[rng.choice(len(meant), 1 + trial % 3)].mean(axis=0)
        point *= rng.choice([0, 0.5, 1], len(point), p=[0.1, 0.1, 0.8])
        point[bridges.bridge] = point[bridges.built] if trial % 4 == 0 else point[bridges.bridge]
        for row in separator(point, node):
            assert row.violation(point) > 0
            assert (meant[:, row.columns] @ row.coefficients).min() >= row.lower - 1e-9


def test_methods_agree_where_they_branch_and_need_every_kind_of_row():
    runs = [agree(ring_with_chords(seed), ["auto", bridges_only, *PAPER]) for seed in range(3)]
    enumerated, *branched = zip(*runs, strict=True)
    assert all(not result.cuts and result.details["enumeration_steps"] for result in enumerated)
    families = [
        {"bridge", "cycle", "implication", "partition"},
        {"dominance", "partition"},
        {"dominance", "partition", "probabilistic"},
        {"dominance", "probabilistic"},
    ]
    for results, expected in zip(branched, families, strict=True):
        assert max(result.nodes for result in results) > 1
        assert set(sum((Counter(result.cuts) for result in results), Counter())) >= expected


@pytest.mark.parametrize("seed", range(3))
def test_the_bridge_formulation_agrees_with_enumeration_in_a_directed_network(seed):
    _, result = agree(ring_with_chords(seed, size=7, chords=7, directed=True), ["auto", bridges_only])
    assert result.cuts["outage"]


@pytest.mark.parametrize("directed", [False, True])
def test_auto_agrees_with_the_extended_formulation_on_some_terminals(directed):
    for seed in range(2):
        instance = ring_with_chords(seed, size=7, chords=6, directed=directed, terminals=3, scenarios=25)
        assert agree(instance, [bridges_only, "auto", "extended"])[0].cuts


@given(seed=st.integers(0, 10**6), directed=st.booleans(), terminals=st.sampled_from([None, 3, 6]))
def test_enumeration_agrees_with_the_bridge_formulation_beyond_exhaustive_search(seed, directed, terminals):
    instance = ring_with_chords(seed, size=8, chords=9, directed=directed, terminals=terminals, scenarios=30)
    agree(instance, ["auto", bridges_only])


def test_branch_and_cut_takes_over_where_enumeration_gives_up(monkeypatch):
    monkeypatch.setattr(enumeration, "_FIRST_NODES", 5)
    monkeypatch.setattr(enumeration, "_NODES", 5)
    instance = ring_with_chords(0, size=24, chords=40, scenarios=12)
    result, _ = agree(instance, ["auto", bridges_only])
    assert result.details["enumeration_steps"]
    assert result.cuts


@pytest.mark.parametrize("method", PAPER)
@pytest.mark.parametrize("shape", [{"directed": True}, {"terminals": 4}])
def test_the_papers_methods_decline_what_the_paper_does_not_cover(method, shape):
    result = relinet.solve(ring_with_chords(0, **shape), method)
    assert result.status == "unsupported"
    assert "Use auto" in result.message


@pytest.mark.parametrize("method", ["auto", *PAPER])
def test_a_time_limit_leaves_a_checked_design_and_a_bound(method):
    result = relinet.solve(ring_with_chords(0, size=60, chords=240, scenarios=400), method, time_limit=0.3)
    assert (result.status, result.check) == ("feasible", "passed")
    assert result.bound < result.objective
    assert result.seconds < 10


def test_reduction_leaves_a_minimal_probabilistic_cut_for_each_number_of_parts():
    instance = ring_with_chords(2, scenarios=30)
    reduced = preprocess(instance, Search(instance.network))
    graph, works, weights = reduced.graph, reduced.scenarios.works().T.copy(), reduced.scenarios.weights

    def splits(cut, parts):
        def count(links):
            left = nx.empty_graph(graph.size)
            left.add_edges_from(zip(graph.tails[links], graph.heads[links], strict=True))
            return nx.number_connected_components(left)

        return weights[[count(working & ~cut) >= parts for working in works]].sum() > reduced.allowance

    links = np.arange(len(reduced.costs))
    cuts, levels = reduce_cut(graph, works, weights, reduced.allowance, links)
    assert levels.tolist() == list(range(graph.size - 1, 0, -1))
    for cut, level in zip(cuts, levels, strict=True):
        assert splits(cut, level + 1)
        assert not any(splits(cut & (links != link), level + 1) for link in links[cut])


def test_auto_closes_a_real_network_in_a_few_nodes(public_data):
    instance = relinet.pose(
        public_data / "sndlib" / "cost266.txt", "chance-constrained", failure=0.01, scenarios=100, risk=0.05
    )
    result = relinet.solve(instance)
    assert (result.status, result.check) == ("optimal", "passed")
    assert result.root_bound > 0.97 * result.objective
