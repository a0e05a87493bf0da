"""Existing links, choices, shocks, several requirements and the exact budget, against every design and every state."""

import json
import random
from collections import Counter
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relinet
from relinet.evaluation.system import TooLarge
from relinet.generators import complete_graph, upgrade
from relinet.problems.planning import heuristic, judge
from relinet.problems.planning.bounds import RiskBounds
from relinet.problems.planning.check import unreliability as checked
from relinet.problems.planning.event_bound import EventBound
from relinet.problems.planning.plan import plan_of
from relinet.problems.planning.separation import Separator
from tests.problems.planning import oracle

CASES = Path(__file__).parents[2] / "planning"
EXPECTED = json.loads((CASES / "expected.json").read_text())
SEEDS = st.integers(0, 2**32)
often = settings(max_examples=3 * settings().max_examples)


@pytest.mark.parametrize("case", EXPECTED)
def test_the_known_optima_are_found(case):
    result, expected = relinet.solve(CASES / f"{case}.json"), EXPECTED[case]
    assert (result.status, result.check) == ("optimal", "passed")
    if "objective" in expected:
        assert result.objective == expected["objective"]
    else:
        assert result.details["unreliability"] == pytest.approx(expected["unreliability"], rel=1e-7)


def assert_cheapest(document, **arguments):
    result = relinet.solve(document, **arguments)
    best = min(oracle.costs(document)[oracle.feasible(document)], default=None)
    assert (result.status, result.objective) == ("infeasible" if best is None else "optimal", best), result.message
    assert all(best is None or event.bound is None or event.bound <= best for event in result.history)
    return result


def assert_most_reliable(document):
    result = relinet.solve(document)
    least = oracle.unreliabilities(document, document["terminals"])[oracle.costs(document) <= document["budget"]].min()
    assert result.status == "optimal", result.message
    assert result.details["unreliability"] == pytest.approx(least, rel=1e-7, abs=0)


@often
@given(SEEDS, st.sampled_from(["scip", "scip", "highs"]))
def test_a_target_is_met_at_the_least_cost(seed, solver):
    assert_cheapest(oracle.random_target(seed), options={"solver": solver})


@given(SEEDS)
def test_a_budget_buys_the_least_unreliability(seed):
    assert_most_reliable(oracle.random_budget(seed))


def test_the_search_is_exact_without_its_heuristic_and_uses_every_family(monkeypatch):
    monkeypatch.setattr(heuristic.Designer, "rebuild", lambda *_, **__: False)
    cuts = sum((Counter(assert_cheapest(oracle.random_target(seed)).cuts) for seed in range(60)), Counter())
    assert cuts.keys() >= {"rounded", "cutset", "risk", "charge", "event"}


def test_a_shore_that_gets_its_column_late_is_not_charged_twice(monkeypatch):
    monkeypatch.setattr(heuristic.Designer, "rebuild", lambda *_, **__: False)
    assert_cheapest(oracle.random_target(1016))
    assert_most_reliable(oracle.random_budget(1200))


def assert_the_charges_leave_every_feasible_design(document, points):
    """With its columns as low as their inequalities let them be, each design must meet the others."""
    instance = relinet.load(document)
    plan = plan_of(instance.network, instance.failure_model, instance.requirements)
    separator = Separator(RiskBounds(judge.Judge(plan, relinet.Search(instance.network))), oriented=False)
    links, size = len(document["links"]), len(separator.model.costs)
    points = [np.pad(point, (0, size - links)) for point in points]
    rows = [row for point in points for row in separator._risk(point, point[:links], 0.003)]
    for number in np.flatnonzero(oracle.feasible(document)):
        design = np.pad(number >> np.arange(links) & 1, (0, size - links)).astype(float)
        for row in (row for row in rows if row.family == "charge"):
            design[row.columns[-1]] += max(row.violation(design), 0)
        assert all(row.violation(design) < 1e-6 for row in rows)


def test_a_cutset_that_stands_in_for_the_sum_is_not_charged_on_top_of_it():
    arcs = {"a1": 0.006, "a2": 0.006, "b1": 1e-7, "b2": 0.005, "b3": 1e-7}
    links = [{"id": id, "from": "r", "to": id[0], "cost": 1, "failure": q, "existing": False} for id, q in arcs.items()]
    document = {"format": 1, "problem": "min-cost-reliable", "directed": True, "nodes": list("rab"), "links": links}
    document["failure_model"] = {"shocks": [{"links": ["b1", "b3"], "probability": 0.005}], "nodes": {}}
    document["requirements"] = [{"terminals": list("rab"), "risk": 0.01}]
    assert_the_charges_leave_every_feasible_design(document, np.array([[1.0, 0, 0, 1, 0], [1, 0, 1, 0, 0]]))


@often
@given(SEEDS)
def test_the_charges_of_any_points_cut_off_no_feasible_design(seed):
    rng, document = np.random.default_rng(seed), oracle.random_target(seed, nodes=4, links=9)
    terminals = document["nodes"][: rng.integers(3, 5)]
    risk = np.quantile(oracle.unreliabilities(document, terminals), rng.uniform(0.02, 0.3))
    document["requirements"] = [{"terminals": terminals, "risk": float(np.clip(risk, 1e-12, 0.9))}]
    existing = [link["existing"] for link in document["links"]]
    assert_the_charges_leave_every_feasible_design(
        document, np.maximum(rng.choice([0, 0, 0.5, 1, 1], (20, 9)), existing)
    )


def test_the_message_names_a_requirement_that_only_two_shocks_at_once_miss():
    links = [{"id": id, "from": id[0], "to": id[1], "cost": 1, "failure": 0} for id in ("sa", "at", "sb", "bt", "su")]
    links[-1]["failure"] = 0.001
    requirements = [{"terminals": ["s", "t"], "risk": 1e-3}, {"terminals": ["s", "u"], "risk": 0.01}]
    fields = {"requirements": requirements, "failure_model": {"nodes": {"a": 0.1, "b": 0.1}}}
    result = relinet.solve({"format": 1, "problem": "min-cost-reliable", "links": links, **fields})
    assert (result.status, result.details["least_unreliability"]) == ("infeasible", pytest.approx(0.01))
    assert "several shocks at once" in result.message


@often
@given(SEEDS)
def test_no_bound_overstates_the_unreliability_of_a_feasible_design(seed):
    document, rng = oracle.random_target(seed, links=11), np.random.default_rng(seed)
    instance = relinet.load(document)
    binding = [each for each in document["requirements"] if len(each["terminals"]) > 1]
    if (plan := plan_of(instance.network, instance.failure_model, instance.requirements)) is None:
        return
    numbers = np.flatnonzero(oracle.feasible(document))
    designs = (numbers[:, None] >> np.arange(11) & 1).astype(float)
    shares = (
        np.array([oracle.unreliabilities(document, each["terminals"])[numbers] for each in binding]).T / plan.allowances
    )
    bounds = RiskBounds(judge.Judge(plan, relinet.Search(instance.network)))
    for _ in range(8):
        point = np.maximum(rng.choice([0, 0.2, 0.5, 0.9, 1, 1], 11), instance.network.is_existing) * plan.useful
        events = EventBound(bounds.judge, point > 0.6, np.arange(len(binding)), 10**6)
        for estimate in bounds.by_cutsets(point)[0], events.estimate(point):
            assert np.all(estimate.constants - designs @ estimate.slopes.T <= shares + 1e-7)
            for row in *estimate.covers, *bounds.rounded_cutsets(point):
                assert all(row.violation(design) < 1e-7 for design in designs)


@pytest.mark.parametrize("few_links", [0, 100], ids=["arrays", "dictionary"])
@given(seed=SEEDS)
def test_the_check_finds_the_unreliability_of_any_design(few_links, seed):
    document, rng = oracle.random_budget(seed) | {"budget": 1e6}, random.Random(seed)
    instance, risks = relinet.load(document), oracle.unreliabilities(document, document["terminals"])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(checked, "_FEW_LINKS", few_links)
        for _ in range(4):
            built = [at for at, link in enumerate(document["links"]) if link["existing"] or rng.random() < 0.8]
            verdict, number = relinet.check(instance, [f"e{at}" for at in built]), sum(1 << at for at in built)
            assert verdict.details["unreliability"] == pytest.approx(risks[number], rel=1e-9, abs=0)
            assert verdict.feasible == np.isfinite(oracle.costs(document)[number])


def test_a_design_that_cannot_be_judged_caps_the_bound_and_the_search_goes_on(monkeypatch):
    instance = relinet.pose(complete_graph.generate(complete_graph.Parameters(nodes=7)), "min-cost-reliable", risk=0.05)
    best, shares = relinet.solve(instance), judge.Judge.shares

    def all_but_the_best(self, design, **patience):
        if instance.network.costs[design].sum() == best.objective:
            raise TooLarge("the network is too wide")
        return shares(self, design, **patience)

    monkeypatch.setattr(judge.Judge, "shares", all_but_the_best)
    result = relinet.solve(instance)
    assert (result.status, result.check) == ("feasible", "passed")
    assert result.bound <= best.objective < result.objective < 1.1 * best.objective
    assert "too wide to evaluate" in result.message


def test_an_upgrade_keeps_the_existing_links_and_pays_for_the_added():
    instance = relinet.pose(upgrade.generate(upgrade.Parameters(sites=30, ducts=10, site_risk=5e-6)))
    result, network = relinet.solve(instance), instance.network
    assert (result.status, result.check) == ("optimal", "passed")
    assert set(result.links) - set(result.added) == network.existing
    assert result.objective == sum(link.cost for link in network.links if link.id in result.added) > 0


def two_routes(**changes):
    ends = {"a": "st", "b": "st", "c": "tu", "d": "tu"}
    links = [{"id": name, "from": u, "to": v, "cost": 1, "failure": 1e-3} for name, (u, v) in ends.items()]
    return {"format": 1, "problem": "min-cost-reliable", "links": links, **changes}


def test_an_impossible_target_names_the_requirement_and_the_duct():
    requirements = [{"terminals": ["s", site], "risk": 1e-5} for site in "tu"]
    model = {"shocks": [{"links": ["c", "d"], "probability": 1e-4}]}
    result = relinet.solve(two_routes(requirements=requirements, failure_model=model))
    assert result.status == "infeasible"
    assert "for s to u" in result.message
    assert "the shock on c & d" in result.message


def test_other_methods_and_problems_decline_what_they_do_not_cover():
    document = two_routes(terminals=["s", "u"], risk=0.01)
    assert relinet.solve(document | {"failure_model": {"nodes": 1e-4}}, "price-basic").status == "unsupported"
    exact = two_routes(problem="max-reliability", budget=3, scenarios="exact")
    assert relinet.solve(exact, "saa-cut").status == "unsupported"
    for link in document["links"][:2]:
        link["choice"] = "north"
    assert relinet.solve(document, "price-improved").status == "unsupported"
    assert relinet.solve(two_routes(problem="edge-connected", paths=1, links=document["links"])).status == "unsupported"
    assert "both 'a' and 'b'" in relinet.check(relinet.load(document), "abcd").reason


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "'risk' is missing"),
        ({"risk": 0.1, "requirements": [{"risk": 0.1}]}, "in place of"),
        ({"requirements": [{"risk": 0.1}, {"terminals": ["s", "x"], "risk": 0.1}]}, r"requirements\[1\].*'x'"),
        ({"risk": 0.1, "failure_model": {"causes": [{"cause": "a", "effect": "b", "rate": 1}]}}, "cannot be judged"),
    ],
)
def test_a_faulty_question_is_refused(fields, message):
    with pytest.raises(relinet.InputError, match=message):
        relinet.load(two_routes(**fields))
