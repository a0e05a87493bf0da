"""The rare-event method against exact values, and its use in assessing a design."""

import math
import random

import networkx as nx
import numpy as np
import pytest

import relinet
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.sampling.rare_events import Effort, estimate_rare
from relinet.evaluation.sampling.splitting import Splitting
from relinet.evaluation.system import Budget, system_of
from relinet.failures.model import FailureModel
from relinet.kernels.bits import count_bits
from relinet.problems.fresh_sample import assess_on_fresh_sample
from relinet.problems.scenario_fields import FreshSample
from tests.evaluation.networks import complete, from_pairs, grid, random_case, random_model


@pytest.mark.parametrize(("directed", "links"), [(False, 16), (True, 26)])
def test_estimates_are_near_and_bounds_hold_on_random_models(directed, links):
    sampled = 0
    for seed in range(25):
        rng = random.Random(seed)
        network, terminals = random_case(rng, directed=directed, nodes=7, links=links)
        system = system_of(network, terminals, random_model(rng, network, shocks=4))
        truth = exact_chances(system, Budget()).unreliability
        found = estimate_rare(system, Effort(None, 16_000, cores=1), seed)
        assert found.bounds[0] * (1 - 1e-12) <= truth <= found.bounds[1] * (1 + 1e-12), seed
        assert found.unreliability == pytest.approx(truth, rel=0.04, abs=0), seed
        sampled += found.samples > 0
    assert sampled > 10


@pytest.mark.parametrize(("directed", "terminals"), [(False, ["5", "10"]), (True, ["5", "10", "3"]), (False, None)])
def test_splitting_alone_is_unbiased(directed, terminals):
    network = from_pairs(nx.circulant_graph(12, [1, 3]).to_directed().edges, 0.1, directed)
    model = FailureModel(nodes={"4": 0.1, "9": 0.2}, shocks=[{"links": ["e1", "e20", "e21"], "probability": 0.05}])
    system = system_of(network, network.find_terminals(terminals), model)
    system = system._replace(terminals=np.setdiff1d(system.terminals, network.find_nodes("49")))
    splitting, rng = Splitting(system), np.random.default_rng(0)
    levels, _ = splitting.find_levels(4, rng)
    runs = [splitting.run(levels, 200, 4, rng) for _ in range(400)]
    values = np.array([run.weight * count_bits(run.lanes) for run in runs])
    assert len(levels) > 2
    assert (
        abs(values.mean() - exact_chances(system, Budget()).unreliability) < 4 * values.std() / 20 < values.mean() / 5
    )


@pytest.mark.parametrize("failure", [1e-2, 1e-6, 1e-12])
def test_the_relative_error_does_not_grow_as_links_get_better(failure):
    found = relinet.reliability(grid(5, failure), ["6", "18"], method="rare-event", samples=20_000)
    low, high = found.unreliability_interval
    assert found.unreliability == pytest.approx(
        relinet.reliability(grid(5, failure), ["6", "18"]).unreliability, 0.015, 0
    )
    assert high - low < 0.02 * found.unreliability


def test_a_network_too_wide_for_exact_evaluation_does_not_get_zero():
    found = relinet.reliability(complete(22, 0.3), samples=4096)
    assert (found.exact, found.method) == (False, "rare-event")
    assert found.unreliability == pytest.approx(22 * 0.3**21, rel=0.03, abs=0)
    assert found.unreliability_bounds[0] == pytest.approx(22 * 0.3**21, rel=1e-6, abs=0)


def test_sampling_goes_on_to_the_relative_error_whatever_the_cores():
    one, two = (relinet.reliability(grid(4), method="rare-event", relative_error=0.002, cores=n) for n in (1, 2))
    low, high = one.unreliability_interval
    assert 0.001 < (high - low) / 2 / one.unreliability <= 0.002
    assert (one.unreliability, one.samples) == (two.unreliability, two.samples)


def test_the_time_limit_ends_sampling_and_says_so():
    found = relinet.reliability(grid(4, 1e-5), method="rare-event", relative_error=1e-12, time_limit=1e-6)
    assert found.unreliability > 0
    assert "the time limit ended sampling" in found.message


@pytest.mark.parametrize(("failure", "samples"), [(0.85, 50_000), (0.3, 2**15)])
def test_a_design_too_wide_to_be_exact_is_sampled_and_rare_failures_are_seen(failure, samples):
    network = complete(24, failure)
    design, fresh = np.ones(len(network.links), bool), FreshSample(None, 50_000, 0)
    details = assess_on_fresh_sample(network, network.find_terminals(None), fresh, design, math.inf)
    assert details["fresh_samples"] == samples
    assert 0.6 < details["fresh_unreliability"] / (24 * failure**23) < 1.03


def test_the_seconds_cut_a_fresh_sample_short():
    network = complete(24, 0.85)
    design, fresh = np.ones(len(network.links), bool), FreshSample(None, 10**9, 0)
    assert (
        0 < assess_on_fresh_sample(network, network.find_terminals(None), fresh, design, 0.2)["fresh_samples"] < 10**9
    )
