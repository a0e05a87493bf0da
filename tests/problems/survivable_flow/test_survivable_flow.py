import numpy as np
import pytest

import relinet
from relinet.errors import InputError
from relinet.generators import anisi
from relinet.problems.survivable_flow import PROBLEM
from relinet.problems.survivable_flow.auto import active_scenarios as active
from relinet.problems.survivable_flow.auto import method as auto
from relinet.problems.survivable_flow.cuts import Subproblems
from relinet.problems.survivable_flow.paper import benders

every_method = pytest.mark.parametrize("method", PROBLEM.methods)
PRINTED = {"accelerated": False}


def parallel(capacities, costs=None, **fields):
    """Parallel links e0, e1, ... from s to t."""
    pairs = zip(capacities, costs or [1] * len(capacities), strict=True)
    links = [{"id": f"e{at}", "from": "s", "to": "t", "capacity": u, "cost": c} for at, (u, c) in enumerate(pairs)]
    document = {"format": 1, "problem": "survivable-flow", "directed": True, "links": links}
    return {**document, "terminals": ["s", "t"], "scenarios": [{"failed": []}], **fields}


def generated(**parameters):
    return relinet.pose(anisi.generate(anisi.Parameters(**parameters)))


@pytest.mark.parametrize(
    ("document", "message"),
    [
        (parallel([1]), "'demand' is missing"),
        (parallel([1], demand=-1), "demand: got -1"),
        (parallel([0], demand=1), "capacity: got 0"),
        (parallel([None], demand=1), "link 'e0' has no 'capacity'"),
        (parallel([1], demand=1, scenarios=[{"remaining": 1.5}]), r"scenarios\[0\].remaining: got 1.5"),
        (parallel([1], demand=1, remaining=-0.1), "remaining: got -0.1"),
        (parallel([1], demand=1, terminals=["s"]), "Name two"),
        (parallel([1, 1], demand=1, scenarios=10**7), "at most 5,000,000"),
    ],
)
def test_bad_input_is_explained(document, message):
    with pytest.raises(InputError, match=message):
        relinet.load(document)


@every_method
def test_an_impossible_demand_names_the_scenario_and_the_cut(method):
    document = parallel([4, 6], demand=8, scenarios=[{"failed": []}, {"failed": ["e1"], "remaining": 0.5}])
    document["links"] = [{**link, "from": "v"} for link in document["links"]]
    document["links"].append({"id": "wide", "from": "s", "to": "v", "cost": 1, "capacity": 20})
    result = relinet.solve(document, method)
    assert result.status == "infeasible"
    assert "scenarios[1] the cut of the links 'e0', 'e1' carries only 7 of the demand 8" in result.message


@every_method
@pytest.mark.parametrize(
    ("document", "cost"),
    [
        (parallel([1], demand=0), 0),
        (parallel([], demand=0, nodes=["s", "t"]), 0),
        (parallel([], demand=1, nodes=["s", "t"]), None),
        (parallel([0.1, 0.7, 1], [1, 1, 5], demand=0.8), 2),  # 0.1 + 0.7 < 0.8 in floating point.
        (parallel([0.5, 0.5, 2], [1, 1, 5], demand=1 + 1e-9), 5),
        (parallel([1e9] + [1] * 25, demand=1e9 + 12), 13),
        (parallel([1e300, 1e-300], [2, 1], demand=1e-200), 2),
    ],
)
def test_demands_at_the_edge(method, document, cost):
    result = relinet.solve(document, method, time_limit=20)
    assert (result.status, result.objective) == ("infeasible" if cost is None else "optimal", cost)


@every_method
def test_links_a_hair_short_of_the_demand_do_not_hide_the_optimum(method):
    document = parallel([2, 2, 1, 2, 1], [10, 6, 11, 20, 21], demand=1 + 1e-8)
    for link, ends in zip(document["links"], ["su", "uv", "vt", "ut", "uv"], strict=True):
        link["from"], link["to"] = ends
    assert relinet.solve(document, method).objective == 30


def test_a_scenario_may_override_the_common_remaining_share():
    scenarios = [{"failed": ["e0"]}, {"failed": ["e1"], "remaining": 0}]
    instance = relinet.load(parallel([10, 20], demand=1, remaining=0.5, scenarios=scenarios))
    assert instance.capacities.tolist() == [[5, 20], [10, 0]]


def test_drawn_scenarios_follow_the_failure_probabilities():
    document = parallel([10, 10, 10], demand=1, remaining=0.25, scenarios=400)
    for link, failure in zip(document["links"], [0, 0.5, 1], strict=True):
        link["failure"] = failure
    assert relinet.load(document).capacities.mean(axis=0) == pytest.approx([10, 6.25, 2.5], abs=0.6)


def test_fmin_starts_from_the_weakest_scenario_and_needs_no_other():
    scenarios = [{"failed": []}, {"failed": ["e0", "e1"], "remaining": 0.5}]
    document = parallel([10, 10, 10], [1, 2, 9], demand=10, scenarios=scenarios)
    plain, fmin = (relinet.solve(document, method, options=PRINTED).details for method in ("benders", "benders-fmin"))
    assert (plain["first_scenario"], plain["scenario_changes"], plain["iterations"]) == (0, 1, 3)
    assert (fmin["first_scenario"], fmin["scenario_changes"], fmin["iterations"]) == (1, 0, 1)


@pytest.mark.parametrize("directed", [False, True])
def test_a_short_design_is_cut_next_to_both_terminals(directed):
    ends = ["sa", "ab", "bc", "ct"]
    links = [relinet.Link(name, *name, capacity=size) for name, size in zip(ends, [5, 1, 1, 5], strict=True)]
    instance = relinet.pose(
        relinet.Network(links, directed), "survivable-flow", terminals=["s", "t"], demand=2, scenarios=[{"failed": []}]
    )
    assert [cut.links.tolist() for cut in Subproblems(instance).short_cuts(0, np.ones(4))] == [[1], [2]]


@pytest.mark.parametrize("seed", range(3))
def test_masters_that_are_stopped_early_leave_the_loop_exact(seed, monkeypatch):
    monkeypatch.setattr(benders, "_PATIENCE", 0)
    instance = generated(nodes=9, seed=seed)
    optimum = relinet.solve(instance, "compact").objective
    for options in ({}, PRINTED, {"solver": "scip"}):
        result = relinet.solve(instance, "benders-fmin", options=options)
        assert (result.status, result.objective) == ("optimal", optimum)
        assert all(event.bound is None or event.bound <= optimum for event in result.history)


def test_auto_agrees_with_the_compact_model_where_it_branches_on_every_kind_of_row():
    instance = generated(nodes=14, seed=1)
    optimum = relinet.solve(instance, "compact").objective
    for heuristic in (True, False):
        result = relinet.solve(instance, options={"heuristic": heuristic})
        assert (result.status, result.objective) == ("optimal", optimum)
        assert result.nodes > 1
        assert set(result.cuts) == {"capacity", "dead-end", "flow-cover", "residual", "rounded"}


def test_a_network_too_large_for_the_dense_tree_goes_to_scip(monkeypatch):
    instance = generated(nodes=12)
    optimum = relinet.solve(instance).objective
    monkeypatch.setattr(auto, "_MAX_DENSE_LINKS", 10)
    monkeypatch.setattr(auto, "Tree", None)
    result = relinet.solve(instance)
    assert (result.status, result.objective) == ("optimal", optimum)


def test_scenarios_outside_the_working_set_still_bind(monkeypatch):
    instance = generated(nodes=12, scenarios=12)
    optimum = relinet.solve(instance).objective
    monkeypatch.setattr(active, "_FIRST_SCENARIOS", 1)
    result = relinet.solve(instance)
    assert (result.status, result.objective) == ("optimal", optimum)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize(("demand", "feasible"), [(1, True), (30, True), (30.000001, False), (31, False)])
def test_the_check_of_a_large_design_is_exact(directed, demand, feasible):
    links = [relinet.Link(str(at), "s", "t", capacity=1) for at in range(60)]
    scenarios = [{"failed": []}, {"failed": [link.id for link in links], "remaining": 0.5}]
    instance = relinet.pose(relinet.Network(links, directed), "survivable-flow", demand=demand, scenarios=scenarios)
    assert relinet.check(instance, [link.id for link in links]).feasible == feasible
