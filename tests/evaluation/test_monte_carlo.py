import numpy as np
import pytest

from relinet import Link, Network
from relinet.evaluation.monte_carlo import Estimate, estimate_reliability, wilson_interval
from relinet.failures.model import FailureModel, build_model

BRIDGE = Network([Link(ends, *ends, failure=0.1) for ends in ("sa", "sb", "ab", "at", "bt")])


def estimate(built=None, samples=300_001, **fields):
    design = None if built is None else np.array([link.id in built for link in BRIDGE.links])
    model, rng = build_model(BRIDGE, FailureModel(**fields)), np.random.default_rng(0)
    return estimate_reliability(BRIDGE, BRIDGE.find_nodes("st"), model, samples, rng, design)


def assert_covers(found, reliability):
    low, high = found.interval(0.9999)
    assert low <= reliability <= high
    assert high - low < 0.01


def test_the_interval_covers_the_bridges_reliability():
    assert_covers(estimate(), 0.97848)


@pytest.mark.parametrize(("if_built", "reliability"), [(False, 0.81 * 0.5), (True, 0.81)])
def test_a_shock_shared_with_an_unbuilt_link_strikes_unless_it_is_conditional(if_built, reliability):
    shock = {"links": ["sa", "sb"], "probability": 0.5, "if_built": if_built}
    assert_covers(estimate(["sa", "at"], shocks=[shock]), reliability)


@pytest.mark.parametrize(("if_built", "reliability"), [(False, 0.81 * 0.9), (True, 0.81)])
def test_an_unbuilt_link_is_a_cause_unless_it_is_conditional(if_built, reliability):
    cause = {"cause": "sb", "effect": "sa", "rate": 1e9, "if_built": if_built}
    assert_covers(estimate(["sa", "at"], causes=[cause]), reliability)


def test_a_design_without_a_path_fails_in_every_scenario():
    assert estimate(["sa"], samples=70) == Estimate(70, 70)


@pytest.mark.parametrize(
    ("hits", "trials", "interval"), [(81, 263, (0.2553, 0.3662)), (0, 20, (0, 0.1611)), (29, 29, (0.8830, 1))]
)
def test_wilsons_interval_has_its_textbook_values(hits, trials, interval):
    assert wilson_interval(hits, trials) == pytest.approx(interval, abs=5e-5)
