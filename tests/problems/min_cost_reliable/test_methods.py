"""The methods on instances that need their whole machinery, and the steps of the paper that had to be mended."""

import math
from collections import Counter

import numpy as np
import pytest

import relinet
from relinet import InputError, Link, Network, clock
from relinet.generators import rudakov
from relinet.problems.min_cost_reliable.auto import corridor
from relinet.problems.min_cost_reliable.auto import method as auto
from relinet.problems.min_cost_reliable.paper import branching, master, pricing
from tests.evaluation.networks import grid
from tests.problems.min_cost_reliable.designs import all_designs, optimum, random_instance

METHODS = ["auto", "price-basic", "price-improved"]


def posed(network, risk, terminals=None):
    return relinet.pose(network, "min-cost-reliable", risk=risk, terminals=terminals)


def assert_exact(instance, method):
    result, best = relinet.solve(instance, method), optimum(instance)
    if best is None:
        assert result.status == "infeasible"
    else:
        assert (result.status, result.objective) == ("optimal", pytest.approx(best, rel=1e-9))
        assert all(event.bound is None or event.bound <= best * (1 + 1e-7) for event in result.history)
    return result


def test_auto_is_exact_with_every_family_of_rows():
    cuts = sum((Counter(assert_exact(random_instance(seed, links=14), "auto").cuts) for seed in range(50)), Counter())
    assert set(cuts) >= {"rounded", "directed", "cover", "cutset", "risk", "charge", "event"}


def test_auto_is_exact_without_its_heuristics(monkeypatch):
    for module, heuristic in (auto, "repair"), (corridor, "repair"), (corridor, "exchange"):
        monkeypatch.setattr(module, heuristic, lambda *_: None)
    for seed in range(25):
        assert_exact(random_instance(seed, terminals=2, nodes=5, links=13), "auto")


@pytest.mark.parametrize("method", METHODS[1:])
def test_branch_and_price_is_exact_where_it_branches(method):
    instances = (random_instance(seed, terminals=2, nodes=5, links=11) for seed in range(12))
    assert sum(assert_exact(instance, method).nodes for instance in instances) > 100


def test_a_pricing_problem_without_end_stops_at_the_time_limit(monkeypatch):
    calls = []

    def endless(*arguments):
        calls.append(arguments[-1])
        return False, np.zeros(0, np.int64), 0.0

    monkeypatch.setattr(pricing, "cheapest_new_path", endless)
    monkeypatch.setattr(clock, "now", lambda: sum(calls) / 10**8)
    result = relinet.solve(posed(grid(3), 0.05, ["0", "8"]), "price-basic", time_limit=7)
    assert result.seconds == pytest.approx(7)


@pytest.mark.parametrize("method", METHODS[1:])
def test_a_design_that_needs_more_than_m_paths_through_a_link_is_found(method, monkeypatch):
    for module in (master, branching):
        monkeypatch.setattr(module, "MAX_PATHS", 2)
    fan = [Link(f"f{at}", "a", "t", 1, 0.5) for at in range(5)]
    network = Network([Link("stem", "s", "a", 1, 0), *fan, Link("dear", "s", "t", 20, 0)])
    assert relinet.solve(posed(network, 0.5**4, ["s", "t"]), method).objective == 5


@pytest.mark.parametrize("risk", [1e-3, 1e-5, 1e-6])
def test_methods_agree_on_the_papers_kind_of_instance(risk):
    draft = rudakov.generate(rudakov.Parameters(nodes=9, density=0.4, seed=3))
    results = [relinet.solve(relinet.pose(draft, "min-cost-reliable", risk=risk), method) for method in METHODS]
    assert [(r.status, r.objective) for r in results] == [("optimal", pytest.approx(results[0].objective))] * 3


@pytest.mark.parametrize("method", METHODS)
def test_a_cut_may_take_the_whole_risk_if_the_rest_is_safe_enough(method):
    last_mile = [Link(f"m{at}", "a", "t", 1, 1e-5) for at in range(4)]
    detours = [Link(f"d{at}", "s", "t", 80, 1e-3) for at in range(2)]
    network = Network([Link("long", "s", "a", 100, 1e-5), *last_mile, *detours])
    result = relinet.solve(posed(network, 1e-5, ["s", "t"]), method)
    assert (result.status, result.objective) == ("optimal", 103)


@pytest.mark.parametrize("method", METHODS)
def test_an_infeasible_risk_is_answered_with_what_the_whole_network_achieves(method):
    result = relinet.solve(posed(grid(3), 0.02, ["0", "8"]), method)
    assert result.status == "infeasible"
    assert "0.02749782859" in result.message
    assert result.details["least_unreliability"] == pytest.approx(1 - 0.972502171407)


def test_an_infeasible_network_that_is_too_wide_to_evaluate_gets_an_estimate():
    result = relinet.solve(posed(grid(20), 0.005, ["0", "399"]))
    assert result.status == "infeasible"
    assert "about 0.02" in result.message


def test_the_check_agrees_with_all_designs():
    for seed in range(10):
        instance = random_instance(seed, nodes=4, links=7)
        ids = [link.id for link in instance.network.links]
        for bits, risk in enumerate(all_designs(instance)[1]):
            design = [link for at, link in enumerate(ids) if bits >> at & 1]
            assert relinet.check(instance, design).feasible == (risk <= instance.allowance), (seed, design)


@pytest.mark.parametrize("risk", [0, 1, -0.1, math.nan, "0.1"])
def test_a_risk_outside_the_open_interval_is_refused(risk):
    with pytest.raises(InputError, match="risk"):
        posed(grid(2), risk)


def test_a_missing_failure_probability_is_refused():
    with pytest.raises(InputError, match="link 'a' has no 'failure'"):
        posed(Network([Link("a", "s", "t")]), 0.1)


def test_the_generator_follows_the_paper():
    parameters = rudakov.Parameters(nodes=20, density=0.25, seed=1)
    network = rudakov.generate(parameters).network
    assert (len(network.nodes), len(network.links), network.directed) == (20, 95, True)
    assert set(network.failures) == {5e-3, 1e-3, 1e-4, 1e-5}
    for link in network.links:
        assert link.cost == pytest.approx(math.dist(network.positions[link.tail], network.positions[link.head]), 1e-5)
    assert network.digest == rudakov.generate(parameters).network.digest
    with pytest.raises(InputError, match="least_degree"):
        rudakov.generate(rudakov.Parameters(nodes=3, density=1))
