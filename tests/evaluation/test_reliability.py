"""``relinet.reliability``: its inputs, its fallback, and the weak spots."""

import math
import random

import networkx as nx
import pytest

import relinet
from relinet import InputError
from relinet.instance import Draft
from tests.evaluation.networks import from_pairs, grid, random_case, separating_sets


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


def test_a_failure_model_is_sampled_and_not_taken_as_independent():
    network = from_pairs([(0, 1), (0, 1)], failure=0)
    fields = {"failure_model": {"shocks": [{"links": ["e0", "e1"], "probability": 0.3}]}}
    estimate = relinet.reliability(Draft(network, fields=fields), samples=20_000, weak_spots=2)
    assert (estimate.exact, estimate.weak_spots) == (False, None)
    assert estimate.unreliability == pytest.approx(0.3, abs=0.02)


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
        ({"method": "exact", "failure_model": {"nodes": 0.1}}, "independent"),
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


def test_the_weak_spots_of_a_wide_network_come_from_its_cuts():
    spots = relinet.reliability(grid(20, 0.01), ["0", "210"], samples=64, weak_spots=2).weak_spots
    assert spots.cuts[0] == (("e0", "e1"), pytest.approx(1e-4))
    assert not spots.exact
    assert {link for link, _ in spots.links} == {"e0", "e1"}
