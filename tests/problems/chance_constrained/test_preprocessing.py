"""Preprocessing and dominance against their definitions."""

import numpy as np
import pytest

import relinet
from relinet.problems.chance_constrained.paper.dominance import find_dominance
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Search


def two_links(scenarios, risk, nodes=()):
    network = relinet.Network([relinet.Link("a", "s", "t"), relinet.Link("b", "s", "t")], nodes=["s", *nodes])
    listed = [{"weight": weight, "failed": list(failed)} for failed, weight in scenarios]
    return relinet.pose(network, "chance-constrained", scenarios=listed, risk=risk)


def core_of(instance):
    return preprocess(instance, Search(instance.network))


def sampled(links, failure, scenarios):
    network = relinet.Network([relinet.Link(f"e{at}", "s", "t", failure=failure) for at in range(links)])
    return relinet.pose(network, "chance-constrained", scenarios=scenarios, risk=0.1)


def test_twins_are_merged_and_hopeless_and_weightless_scenarios_dropped():
    reduced = core_of(two_links([("a", 1), ("ab", 2), ("", 14), ("b", 0), ("a", 3)], risk=0.35))
    assert reduced.scenarios.works().T.tolist() == [[False, True], [True, True]]
    assert reduced.scenarios.weights.tolist() == [4, 14]
    assert reduced.allowance == 5
    assert reduced.heavy.tolist() == [False, True]


def test_merging_works_across_words():
    instance = sampled(70, 0.02, 300)
    found, expected = core_of(instance).scenarios, instance.scenarios.merged()
    assert 64 < len(found) < 300
    assert np.array_equal(found.alive, expected.alive)
    assert np.array_equal(found.weights, expected.weights)


@pytest.mark.parametrize(
    ("nodes", "reason"),
    [((), "scenarios of weight 0.25 are disconnected"), (["far"], "no path leads from 's' to 'far'")],
)
def test_infeasibility_is_explained(nodes, reason):
    result = relinet.solve(two_links([("ab", 1), ("", 3)], 0.2, nodes))
    assert result.status == "infeasible"
    assert reason in result.message


def test_dominance_follows_its_definition():
    instance = sampled(9, 0.25, 400)
    reduced = core_of(instance)
    works, weights = reduced.scenarios.works().T, reduced.scenarios.weights
    dominates = (works[:, np.newaxis] >= works).all(axis=2)
    required = dominates @ weights > reduced.allowance
    implied = required & ((dominates & ~required) @ weights > reduced.allowance)
    assert 0 < implied.sum() <= required.sum() < len(weights)
    assert np.array_equal(find_dominance(reduced, Search(instance.network)), [required, implied])
