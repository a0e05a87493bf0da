"""The methods for two terminals on instances that need branching, and on awkward weights and costs."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relinet
from relinet.generators.song_luedtke import Settings, prepare
from relinet.mip.dense import tree
from relinet.problems.chance_constrained.auto.st import enumeration
from relinet.problems.chance_constrained.auto.st.local_search import Designer
from relinet.problems.chance_constrained.paper import extended

METHODS = ["auto", "extended", "benders", "benders-plus", "prob-cut"]


def ladder(seed, *, directed, nodes=12):
    """Each node is linked to the next four, so paths are many and cross each other."""
    rng = np.random.default_rng(seed)
    ends = [(u, v) for u in range(nodes) for v in range(u + 1, min(u + 5, nodes))]
    links = [
        relinet.Link(f"{u}-{v}", str(u), str(v), float(rng.integers(5, 30) * (v - u)), rng.uniform(0.03, 0.2))
        for u, v in ends
    ]
    fields = {"terminals": ["0", str(nodes - 1)], "risk": 0.1, "scenarios": 100, "fresh_samples": 0}
    return relinet.pose(relinet.Network(links, directed), "chance-constrained", **fields)


def parallel_links(costs, scenarios, risk):
    links = [relinet.Link(name, "s", "t", cost) for name, cost in costs.items()]
    listed = [{"weight": weight, "failed": list(failed)} for failed, weight in scenarios.items()]
    return relinet.pose(relinet.Network(links), "chance-constrained", scenarios=listed, risk=risk)


def optimum(instance, method, **options):
    result = relinet.solve(instance, method, options=options)
    assert (result.status, result.check) == ("optimal", "passed")
    return result


@pytest.mark.parametrize("directed", [True, False])
def test_methods_agree_where_they_branch_and_use_all_their_cuts(directed):
    instance = ladder(0, directed=directed)
    results = {method: optimum(instance, method) for method in METHODS if method != "extended"}
    assert (
        len({result.objective for result in results.values()} | {optimum(instance, "auto", solver="scip").objective})
        == 1
    )
    assert results["prob-cut"].nodes > 1
    assert {"benders", "probabilistic", "partial"} <= set(results["benders-plus"].cuts)
    by_rows = optimum(instance, "auto", enumeration=False)
    assert (by_rows.objective, set(by_rows.cuts)) == (results["auto"].objective, {"double", "attachment"})


def crossed(seed):
    """Too many links for exhaustive search, with cycles, parallel links, ties, free links and unequal weights."""
    rng = np.random.default_rng(seed)
    nodes, costs = rng.integers(6, 11), [(0, 4), (1, 4), (1, 40), (20, 30)][seed % 4]
    ends = [(node, node + 1) for node in range(nodes - 1)] * 2 + rng.integers(nodes, size=(2 * nodes, 2)).tolist()
    links = [
        relinet.Link(str(at), str(u), str(v), float(rng.integers(*costs) * abs(u - v)), rng.exponential(0.1) % 1)
        for at, (u, v) in enumerate(ends)
    ]
    scenarios = [
        {"weight": rng.choice([1, rng.random()]), "failed": [link.id for link in links if rng.random() < link.failure]}
        for _ in range(80)
    ]
    fields = {"terminals": ["0", str(nodes - 1)], "risk": rng.choice([0.03, 0.08, 0.2]), "scenarios": scenarios}
    return relinet.pose(relinet.Network(links, directed=bool(seed // 4 % 2)), "chance-constrained", **fields)


@given(seed=st.integers(0, 10**6))
@settings(max_examples=2 * settings().max_examples)
def test_the_search_by_ears_needs_no_help_to_agree_with_branch_and_cut(seed):
    instance = crossed(seed)
    expected = relinet.solve(instance, options={"enumeration": False})
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(Designer, "start", lambda *_: None)
        patch.setattr(Designer, "improve", lambda *_: None)
        patch.setattr(enumeration, "_STEPS_A_PAIR_OF_LINKS", 3000)
        result = relinet.solve(instance)
    assert (result.status, result.objective) == (expected.status, expected.objective)


def test_branch_and_cut_takes_over_from_a_search_by_ears_that_is_too_long(monkeypatch):
    instance = ladder(0, directed=True)
    expected = optimum(instance, "auto", enumeration=False).objective
    monkeypatch.setattr(enumeration, "_STEPS_A_PAIR_OF_LINKS", 1)
    result = optimum(instance, "auto")
    assert (result.objective, bool(result.cuts), result.details["enumeration_steps"] > 0) == (expected, True, True)


@pytest.mark.parametrize(
    ("most_bytes", "directed", "unit"), [(1e9, True, 1), (0, False, 1), (0, True, np.pi * 1e-9), (1e9, False, 1e12)]
)
def test_the_tree_finds_the_optimum_without_any_heuristic(monkeypatch, most_bytes, directed, unit):
    instance = ladder(1, directed=directed, nodes=11)
    expected = optimum(instance, "auto", solver="scip").objective * unit
    scaled = replace(instance, network=instance.network.with_column("cost", unit * instance.network.costs))
    monkeypatch.setattr(Designer, "start", lambda *_: None)
    monkeypatch.setattr(Designer, "improve", lambda *_: None)
    monkeypatch.setattr(Designer, "follow", lambda *_: None)
    monkeypatch.setattr(tree, "_MAX_BYTES", most_bytes)
    # A root that takes no rows forces the tree to branch.
    monkeypatch.setattr(tree.Tree, "_stalled", lambda _, bounds, depth: not depth or len(bounds) > 3)
    result = optimum(scaled, "auto", enumeration=False)
    assert result.objective == pytest.approx(expected, rel=1e-12, abs=0)
    assert result.nodes > 3
    assert all(event.bound is None or event.bound <= expected * (1 + 1e-12) for event in result.history)


@pytest.mark.parametrize("method", ["benders", "benders-plus", "prob-cut"])
def test_dominance_adds_root_rows_and_keeps_the_optimum(method):
    instance = ladder(2, directed=True, nodes=6)
    result = optimum(instance, method, dominance=True)
    assert result.details["implied_scenarios"] > 0
    assert result.cuts["dominance"] > 0
    assert result.objective == optimum(instance, "auto").objective


@pytest.mark.parametrize("solver", ["scip", "highs"])
@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("excess", "links"), [(0, ("a",)), (1e-10, ("b",))])
def test_a_scenario_too_light_for_the_solver_still_counts(method, solver, excess, links):
    scenarios = {"": 0.9 - excess, "a": 0.06, "ac": 0.04, "ad": excess}
    instance = parallel_links({"a": 1, "b": 2, "c": 5, "d": 5}, scenarios, 0.1)
    assert optimum(instance, method, solver=solver).links == links


def test_a_dear_link_hides_no_cheap_one():
    instance = parallel_links({"a": 1e14, "b": 3, "c": 2, "d": 2}, {"bcd": 1, "ac": 1, "ad": 1}, 0)
    assert optimum(instance, "auto").links == ("a", "b")


def test_a_model_that_cannot_fit_is_not_built(monkeypatch):
    monkeypatch.setattr(extended, "_BYTES_PER_FLOW", 1e12)
    result = relinet.solve(ladder(0, directed=True), "extended")
    assert result.status == "memory"
    assert "flow variables" in result.message


@pytest.mark.parametrize("method", METHODS)
def test_a_time_limit_leaves_a_checked_design_and_a_bound(method):
    result = relinet.solve(ladder(3, directed=False, nodes=40), method, time_limit=0.2)
    assert (result.status, result.check) == ("feasible", "passed")
    assert 0 <= result.bound < result.objective


def test_our_tree_and_scip_agree_on_a_graph_of_the_paper(public_data):
    draft = prepare(relinet.read_network(public_data / "orlib" / "rcsp5.txt"), Settings(first_to_last=True))
    instance = relinet.pose(draft, "chance-constrained", risk=0.05, scenarios=200, fresh_samples=0)
    assert optimum(instance, "auto").objective == optimum(instance, "auto", solver="scip").objective


@pytest.mark.parametrize(("cheap", "loop", "dear"), [(0.1, 0, 1e6), (0.3, 0, 1e4), (0.2, 0.1, 1e7)])
def test_a_dear_ear_does_not_break_a_tie_between_cheap_ones(cheap, loop, dear):
    costs = {"sx": cheap, "xt": 0.1, "sv": dear, "vx1": loop, "vx2": loop, "st": dear + 1}
    links = [{"id": id, "from": id[0], "to": id[1], "cost": cost} for id, cost in costs.items()]
    scenarios = [{"failed": failed} for failed in (["sx", "vx1"], ["sx", "vx2"], ["sv"])]
    fields = {"terminals": ["s", "t"], "risk": 0, "scenarios": scenarios}
    result = relinet.solve({"format": 1, "problem": "chance-constrained", "links": links, **fields})
    assert (result.status, set(result.links)) == ("optimal", costs.keys() - {"st"})
