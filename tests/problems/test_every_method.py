"""Every registered method, on both solvers, against the known optima and against exhaustive search."""

import json
from importlib import import_module
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relinet
from relinet.problems.method import find_method
from relinet.problems.registry import PACKAGES, find_problem
from tests.problems.strategies import COST_STYLES, seeded, with_costs

TESTS = Path(__file__).parents[1]
EXPECTED = json.loads((TESTS / "expected.json").read_text())
NUMERICS = json.loads((TESTS / "numerics" / "expected.json").read_text())


def examples_of(problem):
    return import_module(f"tests.problems.{problem.replace('-', '_')}.examples")


def variants(problem):
    """Each method with its defaults, on HiGHS, and with the options that the problem's examples list."""
    for method in find_problem(problem).methods:
        second = [{"solver": "highs"}] if "solver" in find_method(problem, method).options.model_fields else []
        for options in [{}, *second, *getattr(examples_of(problem), "OPTIONS", {}).get(method, [])]:
            yield method, options


def exhaustive_optimum(instance):
    """The best objective over all subsets of links, by the problem's check; None if none is feasible."""
    ids = [link.id for link in instance.network.links]
    subsets = (subset for size in range(len(ids) + 1) for subset in combinations(ids, size))
    verdicts = (relinet.check(instance, subset) for subset in subsets)
    best = max if find_problem(instance.problem).maximise else min
    return best((verdict.objective for verdict in verdicts if verdict.feasible), default=None)


def assert_all_find(instance, optimum, **arguments):
    for method, options in variants(instance.problem):
        result = relinet.solve(instance, method, options=options, time_limit=60, **arguments)
        who = f"{method} {options}: {result.message}"
        if result.status == "unsupported" and method != "auto":
            assert result.message, who
        elif optimum is None:
            assert result.status == "infeasible", who
        else:
            assert (result.status, result.check) == ("optimal", "passed"), who
            sign, slack = (-1, 1e-9) if find_problem(instance.problem).maximise else (1, 4e-15 * optimum)
            assert sorted(result.links) == sorted([*result.added, *instance.network.existing]), who
            assert abs(result.objective - optimum) <= slack, who
            assert all(event.bound is None or sign * (event.bound - optimum) <= slack for event in result.history), who


@pytest.mark.parametrize("case", EXPECTED)
def test_methods_find_the_known_optimum(case):
    assert_all_find(relinet.load(TESTS / "cases" / f"{case}.json"), EXPECTED[case].get("objective"))


@pytest.mark.parametrize("problem", PACKAGES)
@given(data=st.data())
def test_methods_agree_with_exhaustive_search(problem, data):
    instance = relinet.load(data.draw(examples_of(problem).documents()))
    assert_all_find(instance, exhaustive_optimum(instance))


@pytest.mark.parametrize("problem", PACKAGES)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), rng=seeded(lambda rng: rng))
def test_existing_links_a_seed_and_a_start_leave_methods_exact(problem, data, rng):
    document = data.draw(examples_of(problem).documents())
    links = [{**link, "existing": rng.random() < 0.3} for link in document["links"]]
    instance, everything = relinet.load({**document, "links": links}), [link["id"] for link in links]
    start = everything if rng.random() < 0.5 and relinet.check(instance, everything).feasible else None
    assert_all_find(instance, exhaustive_optimum(instance), seed=rng.randrange(2**31), start=start)


@pytest.mark.parametrize("case", NUMERICS)
def test_methods_find_the_known_optimum_at_extreme_costs(case):
    assert_all_find(relinet.load(TESTS / "numerics" / case), NUMERICS[case])


@pytest.mark.parametrize("problem", PACKAGES)
@given(data=st.data(), style=st.sampled_from(list(COST_STYLES)), rng=seeded(lambda rng: rng))
def test_methods_agree_with_exhaustive_search_at_extreme_costs(problem, data, style, rng):
    instance = relinet.load(with_costs(data.draw(examples_of(problem).documents()), style, rng))
    assert_all_find(instance, exhaustive_optimum(instance))


@pytest.mark.parametrize("case", [case for case in EXPECTED if case.endswith("-1")])
def test_methods_without_time_claim_nothing_false(case):
    instance, optimum = relinet.load(TESTS / "cases" / f"{case}.json"), EXPECTED[case]["objective"]
    sign = -1 if find_problem(instance.problem).maximise else 1
    for method, options in variants(instance.problem):
        result = relinet.solve(instance, method, options=options, time_limit=0)
        assert result.status in ("optimal", "feasible", "unknown", "unsupported"), (method, options)
        assert result.bound is None or sign * result.bound <= sign * optimum + 1e-6, (method, options)
