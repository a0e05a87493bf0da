"""Where scenarios come from, and the assessment of a design on a fresh sample."""

import json

import numpy as np
import pytest

import relinet
from relinet import InputError, Link, Network

PAIR = Network([Link("a", "s", "t", 1, 0.2, 1), Link("b", "s", "t", 2, 0.2, 1)])
TOGETHER = {"correlations": [{"links": ["a", "b"], "correlation": 1}]}


def chance(risk=0.1, **fields):
    return relinet.pose(PAIR, "chance-constrained", risk=risk, **fields)


def test_a_sample_depends_on_the_seed_and_not_on_the_question():
    works = chance(scenarios=500).scenarios.works()
    budgeted = relinet.pose(PAIR, "max-reliability", budget=1, scenarios=500, failure_model={})
    assert np.array_equal(works, budgeted.sample.scenarios.works())
    assert not np.array_equal(works, chance(scenarios=500, seed=1).scenarios.works())


def test_assuming_independence_keeps_the_marginals_and_is_judged_by_the_true_model():
    instance = chance(scenarios=5000, failure_model=TOGETHER, assume_independent=True)
    assert instance.scenarios.works().mean(axis=1) == pytest.approx([0.8, 0.8], abs=0.02)
    details = relinet.solve(instance).details
    assert details["reliability"] == pytest.approx(0.96, abs=0.01)
    assert (details["fresh_samples"], details["fresh_margin"]) == (0, 0)
    assert details["fresh_low"] == details["fresh_reliability"] == details["fresh_high"] == pytest.approx(0.8)
    assert "misses the risk 0.1" in details["warning"]


def test_a_design_that_meets_the_risk_gets_no_warning():
    details = relinet.solve(chance(scenarios=1000, fresh_samples=10_000)).details
    assert details["fresh_reliability"] == pytest.approx(0.96, abs=0.01)
    assert "warning" not in details


def test_a_miss_within_the_interval_is_called_doubtful():
    causes = [{"cause": "a", "effect": "b", "rate": 0.1}, {"cause": "b", "effect": "a", "rate": 0.1}]
    fields = {"scenarios": [{"failed": []}], "failure_model": {"causes": causes}, "fresh_samples": 20_000}
    risk = 1 - relinet.solve(chance(**fields)).details["fresh_reliability"]
    assert "warning" not in relinet.solve(chance(risk, **fields)).details
    assert "may miss" in relinet.solve(chance(risk - 0.001, **fields)).details["warning"]


@pytest.mark.parametrize("fields", [{"scenarios": [{"failed": ["a"]}]}, {"scenarios": 100, "fresh_samples": 0}])
def test_no_fresh_sample_is_drawn_without_a_model_or_if_it_is_turned_off(fields):
    assert "fresh_reliability" not in relinet.solve(chance(**fields)).details


@pytest.mark.parametrize(
    ("problem", "fields"), [("chance-constrained", {"risk": 0.1}), ("survivable-flow", {"demand": 1})]
)
def test_conditional_failures_are_refused_where_building_must_not_hurt(problem, fields):
    model = {**TOGETHER, "correlations_if_built": True}
    with pytest.raises(InputError, match=r"failure_model: with 'if_built'.*max-reliability"):
        relinet.pose(PAIR, problem, scenarios=10, failure_model=model, **fields)


def test_too_many_scenarios_are_refused_before_they_are_drawn():
    with pytest.raises(InputError, match=r"scenarios: 1,000,000,000,000 are too many.*at most 10,000,000"):
        chance(scenarios=10**12)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("own.csv", "Weight,Failed\n3,a; b\n\n,b\n2.5,\n"),
        ("own.json", json.dumps([{"weight": 3, "failed": ["a", "b"]}, {"failed": ["b"]}, {"weight": 2.5}])),
    ],
)
def test_scenarios_come_from_the_users_file(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    scenarios = chance(scenario_file=tmp_path / name).scenarios
    assert scenarios.weights.tolist() == [3, 1, 2.5]
    assert scenarios.works().tolist() == [[False, True, True], [False, False, True]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fialed\na\n", "own.csv: line 1: unknown column 'fialed'"),
        ("weight\n1\n", "line 1: the header must name the column 'failed'"),
        ("failed\na,b\n", "line 2: got 2 cells for 1 columns"),
        ("failed,weight\na,many\n", "line 2: weight"),
        ("failed,weight\n", "lists no scenarios"),
        ("failed\nc\n", r"scenarios\[0\].failed: unknown link id 'c'"),
        ("failed,weight\na,0\n", "the weights sum to 0"),
    ],
)
def test_a_bad_scenario_file_is_explained(tmp_path, text, message):
    (tmp_path / "own.csv").write_text(text)
    with pytest.raises(InputError, match=message):
        chance(scenario_file=tmp_path / "own.csv")


def test_a_file_and_a_count_exclude_each_other():
    with pytest.raises(InputError, match="both 'scenarios' and 'scenario_file'"):
        chance(scenario_file="own.csv", scenarios=5)
