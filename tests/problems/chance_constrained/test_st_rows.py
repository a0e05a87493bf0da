"""The kernels and cut families for two terminals, against all designs of small networks."""

import itertools
from typing import NamedTuple

import numpy as np
import pytest
from hypothesis import given

import relinet
from relinet.costs import cost_step
from relinet.failures.scenarios import pack, unpack
from relinet.kernels.paths import approaches, shortest_paths
from relinet.mip.model import Row
from relinet.mip.selection import select_rows
from relinet.problems.chance_constrained.auto.st.inequalities import Separator
from relinet.problems.chance_constrained.designs import pair_of
from relinet.problems.chance_constrained.kernels.selection import deep_and_diverse
from relinet.problems.chance_constrained.kernels.st.designs import add_cheapest_path
from relinet.problems.chance_constrained.kernels.st.probabilistic_cuts import minimal_cut
from relinet.problems.chance_constrained.paper.st.separation import (
    combine_and_reduce,
    cuts_by_flow,
    cuts_by_search,
    partial_cuts,
)
from relinet.problems.chance_constrained.preprocessing import ReducedInstance, preprocess
from relinet.search import Search
from tests.problems.strategies import random_network, random_scenarios, seeded


class Case(NamedTuple):
    reduced: ReducedInstance
    search: Search
    rng: np.random.Generator
    point: np.ndarray
    feasible: np.ndarray
    """All feasible designs, one a row."""

    def minimal(self):
        within = self.feasible[:, np.newaxis] <= self.feasible
        return self.feasible[within.all(axis=2).sum(axis=0) == 1]


def _case(rng):
    reduced = None
    while reduced is None:
        network = random_network(rng, most_nodes=6, most_links=10)
        fields = {"terminals": ["n0", network["nodes"][-1]], "scenarios": random_scenarios(rng, network)}
        instance = relinet.load({**network, **fields, "problem": "chance-constrained", "risk": rng.choice([0.1, 0.3])})
        reduced = preprocess(instance, search := Search(instance.network))
    designs = np.array(list(itertools.product([False, True], repeat=len(reduced.costs))))
    numbers = np.random.default_rng(rng.getrandbits(32))
    point = numbers.choice([0, 0, 0.2, 0.4, 0.7, 1], len(reduced.costs))
    return Case(reduced, search, numbers, point, designs[[reduced.feasible(design) for design in designs]])


cases = seeded(_case)


def all_cuts(case):
    below = np.ones(len(case.reduced.scenarios))
    return cuts_by_flow(cuts_by_search(case.reduced, case.point), case.point, below, case.search)


@given(cases)
def test_algorithm_1_leaves_a_minimal_probabilistic_cut(case):
    cut = minimal_cut(pair_of(case.reduced), case.rng.permutation(len(case.point)), 0)
    assert not case.reduced.feasible(~cut)
    for link in np.flatnonzero(cut):
        assert case.reduced.feasible(~cut | (np.arange(len(cut)) == link))


@given(cases)
def test_each_scenario_cut_separates_and_has_its_value(case):
    for cuts in all_cuts(case):
        for scenario in np.flatnonzero(np.isfinite(cuts.values)).tolist():
            rest = ~np.isin(np.arange(len(case.point)), cuts.cut(scenario))
            assert unpack(case.reduced.failing(rest), len(cuts.values))[scenario]
            assert case.point[~rest].sum() == pytest.approx(cuts.values[scenario])


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("value", [0, 0.5])
def test_scenario_cuts_lie_next_to_both_terminals(directed, value):
    network = relinet.Network([relinet.Link(name, *name, 1) for name in ("sa", "ab", "bc", "cd", "dt")], directed)
    instance = relinet.pose(network, "chance-constrained", terminals=["s", "t"], risk=0, scenarios=[{"failed": []}])
    reduced = preprocess(instance, search := Search(network))
    sides = all_cuts(Case(reduced, search, None, np.array([1, value, 1, value, 1.0]), None))
    assert [cuts.cut(0).tolist() for cuts in sides] == [[1], [3]]


@given(cases)
def test_combined_and_partial_cuts_hold_for_every_feasible_design(case):
    reduced, count = case.reduced, len(case.reduced.scenarios)
    point = np.concatenate([case.point, case.rng.choice([0, 0, 0.1, 1], count)])
    combined = combine_and_reduce(pair_of(reduced), all_cuts(case), case.point)
    partial = [row for cut in combined for row in partial_cuts(pair_of(reduced), cut.columns, point)]
    for design in case.minimal():
        solution = np.concatenate([design, ~unpack(reduced.failing(design), count)])
        assert all(row.violation(solution) <= 0 for row in combined + partial)


@given(cases)
def test_double_cuts_and_attachment_rows_hold_for_every_minimal_design(case):
    built, minimal = case.point == 1, case.minimal()
    built &= not case.reduced.feasible(built)
    rows = Separator(pair_of(case.reduced), built, case.rng)(
        case.point, case.rng.random(len(built)) / 100, built | True
    )
    assert np.all(minimal[(minimal >= built).all(axis=1)] @ rows.coefficients.T >= rows.sides)
    assert np.all(rows.coefficients @ case.point < rows.sides)


@given(cases)
def test_an_infeasible_design_is_always_cut_off(case):
    design, nothing = case.point > 0.3, np.zeros(len(case.point), dtype=bool)
    rows = Separator(pair_of(case.reduced), nothing, case.rng)(1.0 * design, case.point, ~nothing)
    assert ("double" in rows.families) == (not case.reduced.feasible(design))


@given(cases)
def test_no_minimal_design_is_cheaper_than_a_detour_of_its_links(case):
    pair = pair_of(case.reduced)
    least = pair.costs + approaches(pair.graph, pair.costs, pair.source, pair.sink)
    for design in case.minimal():
        assert least[design].max() <= case.reduced.costs[design].sum() * (1 + 1e-12)


@given(cases)
def test_the_cheapest_path_is_that_of_one_search_a_scenario(case):
    reduced, pair, design = case.reduced, pair_of(case.reduced), case.point == 1
    failing, prices = reduced.failing(design), np.where(design, 0, reduced.costs)
    usable = reduced.scenarios.works().T[unpack(failing, len(reduced.scenarios))]
    lengths = (np.where(works, prices, np.inf) for works in usable)
    expected = min((shortest_paths(reduced.graph, each, pair.source, -1)[0][pair.sink] for each in lengths), default=0)
    add_cheapest_path(pair, reduced.graph.reverse(), design, failing)
    assert prices[design].sum() == pytest.approx(expected, rel=1e-9, abs=0)
    assert not failing.any() or (reduced.failing(design) != failing).any()


def test_benders_rows_are_selected_as_if_all_were_built():
    rng = np.random.default_rng(0)
    members, violations = rng.random((12, 150)) < 0.6, rng.random(150)
    rows = [
        Row(np.append(np.flatnonzero(cut), 12 + at), np.append(np.ones(cut.sum()), -1), lower=0)
        for at, cut in enumerate(members.T)
    ]
    expected = select_rows(rows, np.append(np.zeros(12), violations), least_violation=0.2, parallelism=0.69, most=20)
    taken = deep_and_diverse(pack(members), pack(violations > 0.2), violations, np.ones(len(violations)), 0.69, 20)
    assert taken.tolist() == [row.columns[-1] - 12 for row in expected]


@pytest.mark.parametrize(
    ("costs", "step"),
    [
        ([6, 0, 15], 3),
        ([0.37, 1.11], 0.37),
        ([1e-7, 3e-7], 1e-7),
        ([1, 1 / 3], 1 / 3),
        ([1, 2**0.5], 0),
        ([1e15, 0.1], 0.1),
    ],
)
def test_the_cost_step_divides_every_cost(costs, step):
    assert cost_step(np.array(costs, dtype=float)) == pytest.approx(step, rel=1e-12, abs=0)
