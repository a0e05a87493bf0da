"""Exact evaluation with failing nodes and shocks, and for all nodes at once, against enumeration of every state."""

import itertools
import math
import random

import numpy as np
import pytest

from relinet import InputError
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.exact.frontier_search import frontier_search
from relinet.evaluation.exact.link_order import order_links
from relinet.evaluation.exact.sites import exact_unreliabilities
from relinet.evaluation.exact.subsets import over_subsets
from relinet.evaluation.system import Budget, TooLarge, system_of
from relinet.failures.model import FailureModel, build_model
from tests.evaluation.networks import complete, every_state, from_pairs, grid, parts_of, random_case, random_model


def close(expected, rel=1e-12):
    return pytest.approx(expected, rel=rel, abs=0)


def conditioned(system):
    """The unreliability from links that fail independently, under each outcome of the shocks."""
    total = 0.0
    for struck in itertools.product([False, True], repeat=len(system.shocks)):
        working = system.working(np.array([False] * len(system.tails) + list(struck)))
        chance = math.prod(s.failure if hit else s.survival for s, hit in zip(system.shocks, struck, strict=True))
        given = system._replace(shocks=()).restrict(np.flatnonzero(working))
        total += chance * exact_chances(given, Budget()).unreliability
    return total


@pytest.mark.parametrize("directed", [False, True])
def test_random_models_agree_with_enumeration(directed):
    for seed in range(120):
        rng = random.Random(seed)
        network, terminals = random_case(rng, directed=directed, nodes=4 + seed % 3, links=9)
        model = random_model(rng, network, shocks=3)
        _, chances, reached = every_state(network, parts_of(network, model), terminals[:1])
        system, connected = system_of(network, terminals, model), reached[terminals].all(axis=0)
        expected = chances[~connected].sum(), chances[connected].sum()
        assert exact_chances(system, Budget())[:2] == close(expected), seed
        assert exact_unreliabilities(system, Budget()) == close(~reached @ chances), seed


@pytest.mark.parametrize(("directed", "links"), [(False, 20), (True, 30)])
def test_the_methods_agree_on_graphs_that_resist_reduction(directed, links):
    for seed in range(25):
        rng = random.Random(seed)
        network, terminals = random_case(rng, directed=directed, nodes=9, links=links)
        network = network.with_column("failure", np.minimum(network.failures, 0.9))
        model = random_model(rng, network, shocks=3)
        system = system_of(network, terminals, model)
        system = system.restrict(np.flatnonzero(system.tails != system.heads))
        expected = close(conditioned(system), 1e-11)
        assert exact_chances(system, Budget()).unreliability == expected, seed
        assert frontier_search(system, order_links(system, Budget()), Budget()).unreliability == expected, seed
        assert over_subsets(system, [terminals[1:]], 0.0, Budget())[0, 0] == expected, seed


@pytest.mark.parametrize(
    "network",
    [grid(7, 1e-4), complete(10, 0.2), from_pairs([(u, v) for u in range(9) for v in range(9)], 0.3, directed=True)],
)
def test_one_pass_gives_what_each_pair_does(network):
    model = FailureModel(nodes=1e-9, shocks=[{"links": ["e3", "e40", "e41"], "probability": 0.01}])
    system = system_of(network, network.find_nodes(["4"]), model)
    pairs = (system._replace(terminals=np.append(system.terminals, node)) for node in range(0, system.size, 3))
    expected = [exact_chances(pair, Budget()).unreliability for pair in pairs]
    assert exact_unreliabilities(system, Budget())[::3] == close(expected)


def test_one_pass_agrees_with_conditioning_where_nodes_leave_early():
    for seed in range(12):
        rng = random.Random(seed)
        network, terminals = random_case(rng, directed=False, nodes=12, links=22)
        system = system_of(network, terminals[:1], random_model(rng, network, shocks=4))
        expected = [conditioned(system._replace(terminals=np.array([0, node]))) for node in (3, 7, 11)]
        assert exact_unreliabilities(system, Budget())[3::4] == close(expected), seed


def test_calibrated_correlations_are_exact():
    network = from_pairs([(0, 1), (0, 1)], failure=0.01)
    model = FailureModel(correlations=[{"links": ["e0", "e1"], "correlation": 0.3}])
    system = system_of(network, network.find_terminals(None), model)
    assert exact_chances(system, Budget()).unreliability == close(0.01**2 + 0.3 * 0.01 * 0.99)


def test_a_shock_on_every_pair_of_links_costs_no_more_than_the_links():
    network = complete(5, 0.1)
    pairs = itertools.combinations([link.id for link in network.links], 2)
    model = FailureModel(correlations=[{"links": list(pair), "correlation": 0.05} for pair in pairs])
    outcomes = np.zeros(2**10)
    outcomes[0] = 1
    for shock in build_model(network, model).shocks:
        struck = np.bincount(np.arange(2**10) | sum(1 << link for link in shock.links), outcomes, 2**10)
        outcomes = outcomes * math.exp(-shock.rate) - struck * math.expm1(-shock.rate)
    _, _, reached = every_state(network, parts_of(network, FailureModel()), [0])
    system = system_of(network, network.find_terminals(None), model)
    assert exact_chances(system, Budget(memory_mb=20)).unreliability == close(outcomes[~reached.all(axis=0)].sum())


def test_shocks_on_more_links_than_a_word_has_bits():
    network = grid(6, 0.01)
    ids = [link.id for link in network.links]
    model = FailureModel(shocks=[{"links": ids[at::3] + ids[7::5], "probability": 0.1} for at in range(3)])
    system = system_of(network, network.find_terminals(["7", "28"]), model)
    assert exact_chances(system, Budget()).unreliability == close(conditioned(system))


def test_a_wide_network_is_conditioned_on_its_shocks():
    network = grid(25, 0)
    model = FailureModel(nodes={"1": 0.1, "25": 0.2}, shocks=[{"links": ["e0", "e600"], "probability": 0.5}])
    chances = exact_chances(system_of(network, network.find_terminals(["0", "624"]), model), Budget())
    assert (network.links[0].head, chances.unreliability) == ("25", close(0.1 * (1 - 0.8 * 0.5)))


def test_a_design_keeps_its_share_of_each_shock():
    network = from_pairs([(0, 1), (1, 2), (0, 2)], failure=0)
    model = FailureModel(nodes={"1": 0.1}, shocks=[{"links": ["e0", "e2"], "probability": 0.2}])
    system = system_of(network, network.find_terminals(["0", "2"]), model).restrict(np.array([2])).compact()
    assert [shock[:3] for shock in system.shocks] == [((0,), 0.2, 0.8)]


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"causes": [{"cause": "e0", "effect": "e1", "rate": 1}]}, "causes"),
        ({"shocks": [{"links": ["e0", "e1"], "rate": 1, "if_built": True}]}, "if_built"),
        ({"node_repair_hours": {"x": 3}}, "node_repair_hours: unknown node 'x'"),
    ],
)
def test_what_is_no_set_of_independent_shocks_is_refused(fields, message):
    with pytest.raises(InputError, match=f"failure_model: .*{message}"):
        system_of(grid(2), np.array([0, 3]), FailureModel(**fields))


@pytest.mark.parametrize("network", [grid(14), complete(21)])
def test_what_plainly_takes_too_long_is_refused_before_the_time_is_up(network):
    with pytest.raises(TooLarge, match="time"):
        exact_chances(system_of(network, network.find_terminals(None)), Budget(seconds=0.1))
