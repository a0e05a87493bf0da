"""Sampled marginals and correlations against their models. The samples are seeded."""

import math
from itertools import combinations

import numpy as np
import pytest

from relinet import InputError, Link, Network
from relinet.failures.model import FailureModel, build_model
from relinet.validation import validate

SAMPLES = 200_000


def ring(*failures, **settings):
    """Links a, b, c, ... around the nodes 0, 1, 2, ..."""
    size = len(failures)
    links = [Link(chr(97 + at), str(at), str((at + 1) % size), 1, failure) for at, failure in enumerate(failures)]
    return Network(links, **settings)


def model_of(network, **fields):
    return build_model(network, validate(FailureModel, fields))


def failed(model, built=None):
    design = np.ones(model.size, dtype=bool) if built is None else np.array(built, dtype=bool)
    return ~model.sample(SAMPLES, np.random.default_rng(1)).given(design).works()


def assert_share(flags, probability):
    assert abs(flags.mean() - probability) <= 4 * math.sqrt(probability * (1 - probability) / SAMPLES)


def assert_correlation(down, first, second, expected):
    assert np.corrcoef(down[first], down[second])[0, 1] == pytest.approx(expected, abs=0.012)


def exact_correlation(model, first, second):
    both = sum(shock.rate for shock in model.shocks if {first, second} <= set(shock.links))
    p, q = model.marginals()[[first, second]]
    return math.expm1(both) * math.sqrt((1 - p) * (1 - q) / (p * q))


def test_independent_links_fail_as_often_as_stated_and_apart():
    failures = [0.3, 0.02, 0.9, 0, 1, 1e-300]
    down = failed(model_of(ring(*failures)))
    for flags, failure in zip(down, failures, strict=True):
        assert_share(flags, failure)
    assert_correlation(down, 0, 2, 0)
    assert_share(down[0, 1:] & down[0, :-1], 0.09)


def test_the_first_and_last_scenario_of_a_short_sample_fail_as_often_as_any():
    model, rng = model_of(ring(*[0.3] * 26)), np.random.default_rng(2)
    down = np.concatenate([~model.sample(3, rng).scenarios.works() for _ in range(200)])
    assert down.mean(axis=0) == pytest.approx([0.3] * 3, abs=0.025)


def test_failing_nodes_correlate_adjacent_links_as_in_the_paper():
    p, q = 0.1, 0.05
    down, marginal = failed(model_of(ring(p, p, p, p), nodes=q)), 1 - (1 - p) * (1 - q) ** 2
    assert_share(down[0], marginal)
    assert_correlation(down, 0, 1, q * (1 - p) * (1 - q) / marginal)
    assert_correlation(down, 0, 2, 0)


def test_a_named_node_fails_its_links_and_no_others():
    down = failed(model_of(ring(None, None, None), nodes={"1": 0.2}))
    assert_share(down[0], 0.2)
    assert (down[0] == down[1]).all()
    assert not down[2].any()


@pytest.mark.parametrize("strength", [{"probability": 0.2}, {"rate": -math.log(0.8)}])
def test_a_shock_fails_its_links_together(strength):
    down = failed(model_of(ring(0.1, 0.1, 0.1), shocks=[{"links": ["a", "b"], **strength}]))
    assert_share(down[0], 1 - 0.9 * 0.8)
    assert_share(down[0] & down[1], 0.2 + 0.8 * 0.01)
    assert_share(down[2], 0.1)


def test_a_conditional_shock_needs_all_of_its_links():
    model = model_of(ring(0, 0, 0), shocks=[{"links": ["a", "b"], "probability": 0.2, "if_built": True}])
    assert_share(failed(model, [1, 1, 0])[0], 0.2)
    assert not failed(model, [1, 0, 1]).any()


@pytest.mark.parametrize("if_built", [False, True])
def test_a_cause_follows_freunds_distribution(if_built):
    first, own, extra = 0.5, 0.1, 2.0
    network = ring(1 - math.exp(-first / 2), 1 - math.exp(-own), 0)
    shocks = [{"links": ["a", "c"], "rate": first / 2}]
    model = model_of(
        network, shocks=shocks, causes=[{"cause": "a", "effect": "b", "rate": extra, "if_built": if_built}]
    )
    spared = (extra * math.exp(-first) - first * math.exp(-extra)) / (extra - first)
    down = failed(model)
    assert_share(down[0], 1 - math.exp(-first))
    assert_share(down[1], 1 - math.exp(-own) * spared)
    assert_share(down[1] & ~down[0], math.exp(-first) * (1 - math.exp(-own)))
    assert_share(failed(model, [0, 1, 1])[1], 1 - math.exp(-own) * (1 if if_built else spared))


def pairs(correlations):
    return [{"links": list(pair), "correlation": value} for pair, value in correlations.items()]


@pytest.mark.parametrize(
    ("failures", "correlations", "largest"),
    [
        ([0.1, 0.2, 0.15, 0.1], {"ab": 0.3, "bc": 0.2}, 2),
        ([0.1, 0.12, 0.15, 0.1], {"ab": 0.7, "bc": 0.6, "ac": 0.7}, 3),
        ([0.1] * 4, {"".join(pair): 0.9 for pair in combinations("abcd", 2)}, 4),
    ],
)
def test_calibration_meets_marginals_and_correlations_with_small_shocks(failures, correlations, largest):
    model = model_of(ring(*failures), correlations=pairs(correlations))
    assert max(len(shock.links) for shock in model.shocks) == largest
    assert model.marginals() == pytest.approx(failures, rel=1e-6)
    down = failed(model)
    for first, second in combinations(range(4), 2):
        wanted = correlations.get("abcd"[first] + "abcd"[second], 0)
        assert exact_correlation(model, first, second) == pytest.approx(wanted, abs=1e-6)
        assert_correlation(down, first, second, wanted)


def test_calibration_holds_for_very_rare_failures():
    model = model_of(ring(1e-10, 1e-10, 1e-10, 0.1), correlations=pairs({"ab": 0.8, "bc": 0.8, "ac": 0.8}))
    assert model.marginals() == pytest.approx([1e-10, 1e-10, 1e-10, 0.1], rel=1e-6, abs=0)
    assert exact_correlation(model, 0, 2) == pytest.approx(0.8)


def test_max_raises_a_correlation_as_far_as_the_others_allow():
    alone = model_of(ring(0.1, 0.2, 0.1), correlations=pairs({"ab": "max"}))
    assert exact_correlation(alone, 0, 1) == pytest.approx(math.sqrt((0.1 / 0.9) / (0.2 / 0.8)))
    shared = model_of(ring(0.1, 0.1, 0.1), correlations=pairs({"ac": 0.4, "ab": "max"}))
    assert exact_correlation(shared, 0, 2) == pytest.approx(0.4)
    assert exact_correlation(shared, 0, 1) == pytest.approx(9 * (1 / 0.9 / (1 + 0.4 / 9) - 1))
    assert shared.marginals() == pytest.approx([0.1] * 3)


def test_conditional_correlations_spare_a_link_whose_partner_is_not_built():
    model = model_of(ring(0.2, 0.2, 0.2), correlations=pairs({"ab": 1}), correlations_if_built=True)
    assert_share(failed(model)[0], 0.2)
    assert not failed(model, [1, 0, 1])[0].any()


SQUARE = {"0": (0, 0), "1": (2, 0), "2": (2, 2), "3": (0, 2)}


@pytest.mark.parametrize(("geographic", "scale"), [(False, 1), (True, 111.2)])
def test_correlation_falls_with_the_distance_between_midpoints(geographic, scale):
    network = ring(*[0.1] * 4, positions=SQUARE, geographic=geographic)
    model = model_of(network, distance={"scale": scale, "decimals": 2}, correlations=pairs({"cd": 0}))
    found = [exact_correlation(model, *pair) for pair in [(0, 1), (0, 2), (2, 3)]]
    assert found == pytest.approx([round(math.exp(-math.sqrt(2)), 2), round(math.exp(-2), 2), 0])


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"correlations": pairs({"ab": -0.2})}, "no shock model gives links 'a' and 'b' the correlation -0.2"),
        ({"correlations": pairs({"ad": 0.9})}, "lies from 0 to 0.3333"),
        ({"correlations": pairs({"ab": 0.9, "ac": 0.9})}, "no shock model gives these .* link 'a' with 'b', 'c'"),
        ({"correlations": pairs({"ab": 0.1, "ba": 0.1})}, r"correlations\[1\]: this pair repeats"),
        ({"correlations": pairs({"ab": 2})}, r"correlations\[0\].correlation: got 2"),
        ({"shocks": [{"links": ["a", "x"], "rate": 1}]}, r"shocks\[0\].links: unknown link id 'x'"),
        ({"shocks": [{"links": ["a"], "rate": -1}]}, r"shocks\[0\].rate: got -1"),
        ({"shocks": [{"links": ["a"]}]}, "exactly one of: probability, rate"),
        ({"causes": [{"cause": "a", "effect": "b", "rate": -1}]}, r"causes\[0\].rate: got -1"),
        ({"causes": [{"cause": "a", "effect": "a", "rate": 1}]}, "its own cause"),
        ({"nodes": {"9": 0.1}}, "nodes: unknown node '9'"),
        ({"nodes": {"1": 7}}, "nodes.1: got 7"),
        ({"distance": {"scale": 1}}, "distance: node '0' has no coordinates"),
    ],
)
def test_a_bad_model_is_explained(fields, message):
    with pytest.raises(InputError, match=message):
        model_of(ring(0.1, 0.1, 0.1, 0.5), **fields)
