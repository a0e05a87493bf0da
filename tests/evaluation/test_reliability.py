"""``relinet.reliability``: its inputs, its fallback, and the weak spots."""

import math
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

import relinet
from relinet import InputError
from relinet.failures.model import FailureModel
from relinet.instance import Draft
from tests.evaluation.networks import (
    every_state,
    from_pairs,
    grid,
    parts_of,
    random_case,
    random_model,
    separating_sets,
)


def test_a_graph_a_path_and_a_draft_give_the_same(tmp_path):
    path = tmp_path / "links.csv"
    path.write_text("from,to,cost,failure\n" + "".join(f"{u},{v},1,0.1\n" for u, v in nx.diamond_graph().edges))
    draft = Draft(from_pairs(nx.diamond_graph().edges), fields={"terminals": ["0", "3"]})
    answers = (
        relinet.reliability(nx.diamond_graph(), [0, 3], failure=0.1),
        relinet.reliability(path, ["0", "3"]),
        relinet.reliability(draft),
    )
    assert [(answer.exact, answer.reliability) for answer in answers] == [(True, pytest.approx(0.97848))] * 3


def test_one_terminal_is_always_connected_and_an_isolated_one_never():
    network = relinet.Network(grid(2).links, nodes=["alone"])
    assert relinet.reliability(network, ["0"], weak_spots=3).unreliability == 0
    assert relinet.reliability(network, weak_spots=3).reliability == 0


def test_the_default_falls_back_to_sampling_and_says_so():
    estimate = relinet.reliability(grid(8), memory_mb=0.01, samples=20_000)
    assert (estimate.exact, estimate.samples) == (False, 20_000)
    assert "0.01 MB" in estimate.message
    low, high = estimate.interval
    assert low < relinet.reliability(grid(8)).reliability < high


def test_sampling_stops_at_the_time_limit():
    estimate = relinet.reliability(grid(4), method="monte-carlo", samples=10**15, time_limit=0.01)
    assert 0 < estimate.samples < 10**15
    assert "time limit" in estimate.message


def test_a_files_failure_model_is_exact_and_its_shock_is_the_weak_spot():
    network = from_pairs([(0, 1), (0, 1)], failure=0)
    fields = {"failure_model": {"shocks": [{"name": "river", "links": ["e0", "e1"], "probability": 0.3}]}}
    found = relinet.reliability(Draft(network, fields=fields), weak_spots=2)
    assert (found.exact, found.unreliability) == (True, pytest.approx(0.3))
    assert found.weak_spots.cuts == ((("shock river",), 0.3),)
    assert found.weak_spots.shocks == {"shock river": ("e0", "e1")}


def test_causes_are_sampled_plainly_and_never_give_zero():
    model = {"causes": [{"cause": "e0", "effect": "e1", "rate": 1e9}]}
    found = relinet.reliability(from_pairs([(0, 1), (0, 1)]), failure_model=model)
    assert (found.method, found.unreliability) == ("monte-carlo", pytest.approx(0.1, rel=0.02))
    rare = relinet.reliability(from_pairs([(0, 1), (0, 1)], 1e-9), failure_model=model, samples=1000)
    assert rare.unreliability == pytest.approx(1e-18, abs=0)
    assert rare.unreliability_interval[1] > 1e-9
    assert "lower bound" in rare.message


def test_an_unreliability_below_the_range_of_doubles_is_not_zero():
    found = relinet.reliability(from_pairs([(0, 1), (0, 1)], 1e-200))
    assert 0 < found.unreliability < 1e-308
    assert "too small" in found.message


def test_only_existing_links_count_unless_more_are_asked_for():
    network = replace(from_pairs([(0, 1)] * 3), existing=["e0"])
    shock = {"shocks": [{"links": ["e0", "e2"], "probability": 0.5, "if_built": True}]}
    found = [
        relinet.reliability(network, failure_model=shock, **how) for how in ({}, {"add": ["e1"]}, {"all_links": True})
    ]
    assert [each.unreliability for each in found] == pytest.approx([0.1, 0.01, 0.1 * (0.5 + 0.5 * 0.01)])
    assert [(each.exact, each.links, each.left_out) for each in found] == [(True, 1, 2), (True, 2, 1), (True, 3, 0)]


def test_a_candidate_that_is_left_out_needs_no_probability():
    network = relinet.Network([relinet.Link("a", "s", "t", 1, 0.1), relinet.Link("b", "s", "u")], existing=["a"])
    assert relinet.reliability(network, ["s", "t"]).unreliability == pytest.approx(0.1)
    assert "does not reach 'u'" in relinet.reliability(network).message


@pytest.mark.parametrize("directed", [False, True])
def test_outages_are_the_repairs_that_connect_the_terminals(directed):
    for seed in range(20):
        rng = random.Random(seed)
        network, terminals = random_case(rng, directed=directed, nodes=5, links=9)
        network = replace(network, repair_hours={link.id: rng.uniform(1, 50) for link in network.links})
        model = FailureModel(
            nodes={"1": 0.01}, node_repair_hours=4, shocks=[{"links": ["e0", "e5"], "probability": 0.1}]
        )
        hours = [*network.repair_hours.values(), 4, max(network.repair_hours["e0"], network.repair_hours["e5"])]
        parts = parts_of(network, model)
        _, chances, reached = every_state(network, parts, terminals[:1])
        up, states = reached[terminals].all(axis=0), np.arange(len(chances))
        repairs = [chances[~up & up[states & ~(1 << at)]].sum() * (0 < part[1] < 1) for at, part in enumerate(parts)]
        found = relinet.reliability(network, terminals.tolist(), failure_model=model)
        assert found.outages_a_year == pytest.approx(8760 * np.dot(repairs, 1 / np.array(hours)), rel=1e-6), seed


def test_planners_units_of_two_links_side_by_side():
    network = replace(from_pairs([(0, 1), (0, 1)], 0.01), repair_hours={"e0": 12, "e1": 12})
    found = relinet.reliability(network)
    assert (found.nines, found.downtime_minutes, found.outage_hours) == pytest.approx((4, 52.56, 6))
    partly = relinet.reliability(network, failure_model={"nodes": 1e-6})
    assert (partly.outages_a_year, "none for 'node 0' and 1 more" in partly.message) == (None, True)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"network": from_pairs([(0, 1)], failure=None)}, "link 'e0' has no 'failure'"),
        ({"terminals": ["0", "x"]}, "unknown node 'x'"),
        ({"terminals": "01"}, "terminals"),
        ({"samples": 0}, "samples"),
        ({"method": "exakt"}, "method"),
        ({"time_limit": math.nan}, "time_limit"),
        ({"method": "exact", "memory_mb": 1e-6}, "does not fit"),
        ({"method": "exact", "failure_model": {"causes": [{"cause": "e0", "effect": "e1", "rate": 1}]}}, "causes"),
        ({"relative_error": 0}, "relative_error"),
        ({"add": ["e0"]}, "no link is marked as existing"),
        ({"network": replace(grid(2), existing=["e0"]), "add": ["x"]}, "add: unknown link id 'x'"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        relinet.reliability(**{"network": grid(4), **arguments})


@pytest.mark.parametrize("directed", [False, True])
def test_weak_spots_are_all_minimal_cuts_in_order_and_the_true_gains(directed):
    for seed in range(25):
        network, terminals = random_case(random.Random(seed), directed=directed, nodes=5, links=10)
        names, failures = [network.nodes[node] for node in terminals], network.failures
        found = relinet.reliability(network, names, weak_spots=1000)
        dead = {link for link, failure in enumerate(failures) if failure == 1}
        cuts = [cut - dead for cut in separating_sets(network, terminals) if cut >= dead and all(failures[list(cut)])]
        minimal = [cut for cut in cuts if cut and not any(other < cut for other in cuts)]
        listed = [network.find_links(cut.links).tolist() for cut in found.weak_spots.cuts]
        assert sorted(listed) == sorted(map(sorted, minimal)), seed
        chances = sorted((failures[list(cut)].prod() for cut in minimal), reverse=True)
        assert [cut.probability for cut in found.weak_spots.cuts] == pytest.approx(chances, rel=1e-9, abs=0), seed
        for link, share in found.weak_spots.links:
            perfect = network.with_column("failure", [0 if each.id == link else each.failure for each in network.links])
            left = relinet.reliability(perfect, names).unreliability / found.unreliability
            assert share == pytest.approx(1 - left, abs=1e-9), seed


@pytest.mark.parametrize("directed", [False, True])
def test_weak_spots_under_a_model_are_all_minimal_cuts_in_order_and_the_true_gains(directed):
    for seed in range(40):
        rng = random.Random(seed)
        network, terminals = random_case(rng, directed=directed, nodes=5, links=8)
        model = random_model(rng, network, shocks=3)
        parts = parts_of(network, model)
        failed, chances, reached = every_state(network, parts, terminals[:1])
        down, states = ~reached[terminals].all(axis=0), np.arange(len(chances))
        uncertain = [at for at, part in enumerate(parts) if 0 < part[1] < 1]
        minimal = down & (chances > 0) & failed[:, uncertain].any(axis=1)
        for at in uncertain:
            minimal &= ~(failed[:, at] & down[states & ~(1 << at)])
        cuts = [[at for at in uncertain if row[at]] for row in failed[minimal]]
        spots = relinet.reliability(network, terminals.tolist(), failure_model=model, weak_spots=1000).weak_spots
        assert sorted(sorted(cut.links) for cut in spots.cuts) == sorted(sorted(parts[at][0] for at in c) for c in cuts)
        expected = sorted((math.prod(parts[at][1] for at in cut) for cut in cuts), reverse=True)
        assert [cut.probability for cut in spots.cuts] == pytest.approx(expected, rel=1e-9, abs=0), seed
        shares = dict(spots.links)
        for at in uncertain if cuts else ():
            gain = chances[down & ~down[states & ~(1 << at)]].sum() / chances[down].sum()
            assert shares.get(parts[at][0], 0) == pytest.approx(gain, abs=1e-9), seed


def test_weak_spots_that_run_out_of_time_say_so():
    assert "weak spots" in relinet.reliability(from_pairs([(0, 1)]), weak_spots=1, time_limit=1e-9).message


def test_the_weak_spots_of_a_wide_network_come_from_its_cuts():
    spots = relinet.reliability(grid(20, 0.01), ["0", "210"], samples=64, weak_spots=2).weak_spots
    assert spots.cuts[0] == (("e0", "e1"), pytest.approx(1e-4))
    assert not spots.exact
    assert {link for link, _ in spots.links} == {"e0", "e1"}
