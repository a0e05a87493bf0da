"""Instances on which auto really branches, and the edges of the definition."""

import random

import numpy as np
import pytest

import relinet
from relinet import InputError, Link, Network
from relinet.generators.barrera import Settings, prepare
from relinet.problems.budgeted.kernels.designs import loss_of
from relinet.problems.max_reliability.preprocessing import preprocess
from relinet.search import Search
from tests.problems.max_reliability.examples import conditional_events


def mid_size(seed):
    """Thirteen links on up to eight nodes, whose failures are rare enough for second routes to pay."""
    rng = random.Random(seed)
    nodes = [f"n{at}" for at in range(rng.randint(5, 8))]
    ends = [*zip(nodes, [*nodes[1:], nodes[0]], strict=True), *(rng.sample(nodes, 2) for _ in range(13 - len(nodes)))]
    links = [Link(f"e{at}", *pair, rng.randint(0, 20)) for at, pair in enumerate(ends)]
    failures = {link.id: rng.choice([0.005, 0.05, 0.1, 0.2]) for link in links}
    scenarios = [
        {
            "weight": rng.choice([1, 0.3]),
            "failed": [link for link, failure in failures.items() if rng.random() < failure],
            "conditional": conditional_events(rng, list(failures)) if seed % 2 and rng.random() < 0.3 else [],
        }
        for _ in range(150)
    ]
    network, terminals = Network(links, directed=rng.random() < 0.3), rng.choice([None, 2, 3])
    budget = round(network.costs.sum() * rng.uniform(0.3, 0.8))
    terminals = terminals and rng.sample(nodes, terminals)
    return relinet.pose(network, "max-reliability", budget=budget, scenarios=scenarios, terminals=terminals)


def best_by_enumeration(instance):
    search = Search(instance.network, maximise=True)
    reduced = preprocess(instance, search)
    designs = (np.arange(2 ** len(reduced.links))[:, None] >> np.arange(len(reduced.links)) & 1).astype(bool)
    best = min(
        designs[designs @ reduced.budgeted.costs <= instance.budget],
        key=lambda design: loss_of(reduced.budgeted, design),
    )
    return relinet.check(instance, [instance.network.links[link].id for link in reduced.links[best]]).objective


@pytest.mark.parametrize("seed", range(30))
def test_auto_finds_the_best_of_all_designs(seed):
    instance = mid_size(seed)
    optimum = best_by_enumeration(instance)
    for heuristic in (True, False):
        result = relinet.solve(instance, options={"heuristic": heuristic})
        assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, rel=1e-12))


def backbone(name, scenarios, settings, **fields):
    draft = prepare(relinet.read_network(f"topohub:sndlib/{name}"), Settings(**settings))
    return relinet.pose(draft, "max-reliability", scenarios=scenarios, fresh_samples=0, **fields)


@pytest.mark.parametrize("terminal_count", [None, 2, 4])
def test_both_methods_agree_under_conditional_correlations(terminal_count):
    model = {"distance": {"scale": 60}, "correlations_if_built": True}
    settings = {"mean_rate": 0.08, "budget_ratio": 2 if terminal_count else 1.4, "terminal_count": terminal_count}
    instance = backbone("polska", 100, settings, failure_model=model)
    assert any(len(event.scenarios) for event in instance.sample.conditional)
    ours, papers = (relinet.solve(instance, method) for method in ("auto", "saa-cut"))
    assert (ours.status, papers.status) == ("optimal", "optimal")
    assert ours.objective == pytest.approx(papers.objective)


def test_bounds_proved_on_the_way_hold_for_the_optimum(monkeypatch):
    monkeypatch.setattr("relinet.problems.max_reliability.auto.method._TURN_NODES", 500)
    instance = backbone("nobel-eu", 1000, {"budget_ratio": 1.3})
    result = relinet.solve(instance, options={"heuristic": False})
    assert len({event.bound for event in result.history if event.bound is not None}) > 2
    assert result.objective == relinet.solve(instance).objective
    assert all(event.bound >= result.objective for event in result.history if event.bound is not None)


def test_a_time_limit_leaves_a_design_and_a_bound():
    result = relinet.solve(backbone("germany50", 3000, {"budget_ratio": 1.3}), time_limit=0.5)
    assert (result.status, result.check) == ("feasible", "passed")
    assert 0 < result.objective < result.bound <= 1


PARALLEL = Network([Link("a", "s", "t", 0.1), Link("b", "s", "t", 0.2), Link("spur", "s", "u", 0)])


def solve_parallel(method, budget, scenarios):
    instance = relinet.pose(PARALLEL, "max-reliability", terminals=["s", "t"], budget=budget, scenarios=scenarios)
    return relinet.solve(instance, method)


@pytest.mark.parametrize("method", ["auto", "saa-cut"])
@pytest.mark.parametrize(("budget", "objective"), [(0.3, 1), (0.3 - 1e-10, 0.5), (0.05, 0)])
def test_the_budget_is_inclusive_and_no_more(method, budget, objective):
    result = solve_parallel(method, budget, [{"failed": ["a"]}, {"failed": ["b"]}])
    assert (result.status, result.objective) == ("optimal", objective)


@pytest.mark.parametrize("method", ["auto", "saa-cut"])
def test_an_affordable_link_is_left_out_if_it_does_harm(method):
    harm = {"failed": ["a", "b"], "if_built": ["b"]}
    result = solve_parallel(method, 1, [{"weight": 3, "conditional": [harm]}, {"failed": ["a"]}])
    assert (result.objective, "b" in result.links) == (0.75, False)


def test_auto_builds_no_dead_end():
    assert solve_parallel("auto", 1, [{"failed": ["a"]}, {"failed": ["b"]}]).links == ("a", "b")


@pytest.mark.parametrize(
    ("budget", "scenario", "message"),
    [
        (-1, {}, "budget: got -1"),
        (1, {"conditional": [{"failed": ["a"], "if_built": ["x"]}]}, r"scenarios\[0\].conditional\[0\]: unknown link"),
        (1, {"conditional": [{"failed": ["a"]}]}, "'if_built' is missing"),
    ],
)
def test_bad_input_is_explained(budget, scenario, message):
    with pytest.raises(InputError, match=message):
        solve_parallel("auto", budget, [scenario])
