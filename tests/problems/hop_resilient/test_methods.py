"""The methods against each other, on instances large enough for branching and for every kind of row."""

import json
import random
import time
from pathlib import Path
from threading import Event

import pytest

import relinet
from relinet.generators import arslan_laporte, diagonal_grid
from relinet.problems.hop_resilient import requirements
from relinet.problems.hop_resilient.auto import separation
from relinet.problems.hop_resilient.paper import cut_model, separation_problem
from tests.problems.hop_resilient.examples import random_document
from tests.problems.test_every_method import EXPECTED, exhaustive_optimum

CASES = Path(__file__).parents[2] / "cases"
HOP_CASES = [
    case for case in EXPECTED if json.loads((CASES / f"{case}.json").read_text())["problem"] == "hop-resilient"
]
SETTINGS = range(1, 13)
every_separator = pytest.mark.parametrize("separator", ["mip", "combinatorial"])


def grid(side, demands, seed, failures, *, reach=4, base=0.85, scheme="random", slack=(0, 1)):
    draft = diagonal_grid.generate(diagonal_grid.Parameters(side=side, demands=demands, reach=reach, seed=seed))
    settings = arslan_laporte.Settings(
        base_reliability=base, scheme=scheme, primary_slack=slack[0], backup_slack=slack[1]
    )
    return relinet.pose(arslan_laporte.prepare(draft, settings), **failures)


def optimum(instance, method="auto", **options):
    result = relinet.solve(instance, method, options=options)
    assert (result.status, result.check) in [("optimal", "passed"), ("infeasible", None)], result.message
    return result.objective


@every_separator
@pytest.mark.parametrize("setting", SETTINGS)
def test_each_setting_finds_the_known_optima(setting, separator):
    for case in HOP_CASES:
        found = optimum(CASES / f"{case}.json", "resilient-cut", setting=setting, separator=separator)
        assert found == EXPECTED[case].get("objective")


@every_separator
@pytest.mark.parametrize("seed", range(6))
def test_each_setting_agrees_with_exhaustive_search(seed, separator):
    instance = relinet.load(random_document(random.Random(seed)))
    found = [optimum(instance, "resilient-cut", setting=setting, separator=separator) for setting in SETTINGS]
    best = exhaustive_optimum(instance)
    assert found == [best and pytest.approx(best, rel=1e-9, abs=0)] * 12


@every_separator
@pytest.mark.parametrize(("seed", "failures"), [(1, {"resilience": 0.95}), (2, {"max_failures": 1})])
def test_all_methods_and_settings_agree_on_a_5_by_5_grid(seed, failures, separator):
    instance = grid(5, 2, seed, failures)
    found = [optimum(instance, "resilient-cut", setting=setting, separator=separator) for setting in SETTINGS]
    found += [optimum(instance, "arc-flow"), optimum(instance, "lbcut", separator=separator)]
    found += [optimum(instance, solver="highs")]
    assert found[0] is not None
    assert set(found) == {optimum(instance)}


def test_auto_agrees_with_the_paper_where_pairs_of_links_fail():
    instance = grid(5, 3, 3, {"resilience": 0.99}, slack=(1, 1))
    result = relinet.solve(instance)
    assert set(result.cuts) == {"rounded", "cover", "dead-end"}
    assert result.details["largest_failure_set"] == 2
    assert (result.status, result.objective) == ("optimal", optimum(instance, "resilient-cut", setting=9))


@every_separator
def test_a_search_repeats_on_a_slower_machine(separator):
    instance = grid(5, 3, 3, {"resilience": 0.99}, slack=(1, 1))

    def dawdle(search):
        time.sleep(0.005)

    first, second = (
        relinet.solve(instance, "resilient-cut", options={"separator": separator}, observer=observer)
        for observer in (None, dawdle)
    )
    assert (first.status, first.nodes, first.cuts) == ("optimal", second.nodes, second.cuts)


def test_the_combinatorial_separator_solves_no_mip_and_stays_exact_under_any_cap(monkeypatch):
    instance = grid(5, 3, 3, {"resilience": 0.99}, slack=(1, 1))
    monkeypatch.setattr(cut_model, "Program", None)
    monkeypatch.setattr(separation_problem, "_CAPPED_NODES", 1)
    for method, root_only in [("resilient-cut", True), ("resilient-cut", False), ("lbcut", False)]:
        assert optimum(instance, method, separator="combinatorial", root_only=root_only) == optimum(instance)


def test_parts_that_share_no_link_are_solved_apart():
    instance = grid(20, 4, 1, {"resilience": 0.9})
    result = relinet.solve(instance)
    assert result.details["parts"] > 1
    assert (result.status, result.objective) == ("optimal", optimum(instance, "resilient-cut", setting=9))
    assert all(event.bound is None or event.bound <= result.objective for event in result.history)


def test_a_run_that_is_stopped_early_has_a_checked_design_and_a_bound():
    instance = grid(30, 30, 1, {"resilience": 0.99}, reach=7, slack=(1, 1))
    stop = Event()

    def stop_at_the_first_bound(search):
        if search.bound > 0:
            stop.set()

    result = relinet.solve(instance, observer=stop_at_the_first_bound, stop=stop)
    assert (result.status, result.check) == ("feasible", "passed")
    assert 0 < result.bound < result.objective < 0.1 * instance.network.costs.sum()


def test_the_compact_model_reports_memory_without_listing_failure_sets():
    instance = grid(10, 5, 1, {"resilience": 0.99}, base=0.65, scheme="random", slack=(2, 2))
    result = relinet.solve(instance, "arc-flow", options={"memory_mb": 500})
    assert result.status == "memory"
    assert "500 MB" in result.message


@pytest.mark.parametrize("method", ["auto", "arc-flow", "lbcut", "resilient-cut"])
@pytest.mark.parametrize(("excess", "cost"), [(0, 7), (5e-10, 7), (1e-8, 3)])
def test_a_pair_of_links_fails_together_exactly_up_to_the_threshold(method, excess, cost):
    links = [{"from": "s", "to": "t", "cost": price, "failure": 0.1 * (1 - excess / 2)} for price in (1, 2, 4)]
    document = {"format": 1, "problem": "hop-resilient", "links": links, "hops": 1, "backup_hops": 1}
    assert optimum({**document, "resilience": 0.99}, method) == cost


@pytest.mark.parametrize("method", ["auto", "arc-flow", "lbcut", "resilient-cut"])
def test_infeasibility_names_the_demand_and_the_failing_links(method):
    ends = {"ab": 0.2, "bc": 0.3, "ac": 0.5, "cd": 0.0}
    links = [{"id": name, "from": name[0], "to": name[1], "cost": 1, "failure": q} for name, q in ends.items()]
    demands = [{"from": "c", "to": "d"}, {"from": "a", "to": "c"}]
    document = {"format": 1, "problem": "hop-resilient", "links": links, "demands": demands}
    result = relinet.solve({**document, "hops": 1, "backup_hops": 2, "resilience": 0.85}, method)
    assert result.status == "infeasible"
    assert result.message.endswith(
        "demands[1] has no path from 'a' to 'c' within 2 hops after the failure of 'bc', 'ac' (probability 0.15)"
    )


def test_a_search_for_failure_sets_that_is_split_into_short_calls_stays_exact(monkeypatch):
    instances = [grid(5, 3, seed, {"resilience": 0.99}, base=0.75) for seed in range(4)]
    optima = [optimum(instance) for instance in instances]
    monkeypatch.setattr(requirements, "_EFFORT", 1)
    monkeypatch.setattr(separation, "_ROOT", separation.Effort(0.98, 1, 1))
    monkeypatch.setattr(separation, "_TREE", separation.Effort(0.98, 1, 1))
    assert [optimum(instance) for instance in instances] == optima
    assert all(optima)


def test_auto_ends_where_the_solver_cannot_tell_designs_apart(monkeypatch):
    monkeypatch.setattr("relinet.mip.objective._MAX_NEAR_TIES", 3)
    stages = [(str(at), str(at + 1), int(prime**0.5 * 1e12)) for at, prime in enumerate((2, 3, 5, 7, 11, 13))]
    links = [{"id": u + twin, "from": u, "to": v, "cost": cost} for u, v, cost in stages for twin in "ab"]
    fields = {"terminals": ["0", "6"], "hops": 6, "backup_hops": 6, "max_failures": 0}
    document = {"format": 1, "problem": "hop-resilient", "links": links, **fields}
    result = relinet.solve(document, options={"solver": "scip"}, time_limit=30)
    assert (result.status, "not proved optimal" in result.message) == ("feasible", True)
    assert result.seconds < 20
