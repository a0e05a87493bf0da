"""The rows of survivable flow, against every design of small graphs."""

import itertools

import numpy as np
import pytest

from relinet.kernels.dead_ends import dead_end_inequalities
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import build_graph
from relinet.problems.survivable_flow.kernels.designs import prune, repair
from relinet.problems.survivable_flow.kernels.flow_covers import flow_cover_inequality, improve_side
from relinet.problems.survivable_flow.kernels.knapsacks import deepest_inequalities
from relinet.problems.survivable_flow.kernels.rounding import best_rounding

SIZE, LINKS, SOURCE, SINK = 5, 9, 0, 4
DESIGNS = np.array(list(itertools.product([0.0, 1.0], repeat=LINKS)))
both_kinds = pytest.mark.parametrize("directed", [True, False])


def random_cases(directed, count=40):
    for seed in range(count):
        rng = np.random.default_rng(seed)
        tails, heads = rng.integers(0, SIZE - 1, LINKS), rng.integers(1, SIZE, LINKS)
        point = np.sort(np.minimum(rng.uniform(0, 1.5, LINKS), 1))[::-1].copy()
        yield rng, build_graph(SIZE, tails, heads, directed), rng.uniform(0.1, 1, LINKS), point


def carried(graph, capacities):
    return max_flow(graph, capacities, SOURCE, SINK, np.inf)[0]


@both_kinds
def test_flow_covers_bound_the_flow_of_every_design_and_beat_the_plain_cut(directed):
    gains = []
    for rng, graph, shares, point in random_cases(directed):
        side = np.r_[True, rng.random(SIZE - 2) < 0.7, False]
        coefficients, constant = flow_cover_inequality(graph, shares, point, SOURCE, side)
        flows = [carried(graph, shares * design) for design in DESIGNS]
        assert np.all(DESIGNS @ coefficients + constant >= np.array(flows) - 1e-12)
        gains.append((shares * point)[leaving_links(graph, side)].sum() - coefficients @ point - constant)
    assert min(gains) > -1e-12
    assert max(gains) > 0.1


@both_kinds
def test_the_improved_side_has_the_value_of_its_row(directed):
    for _, graph, shares, point in random_cases(directed):
        side = np.arange(SIZE) != SINK
        value = improve_side(graph, shares, point, SOURCE, SINK, side)
        coefficients, constant = flow_cover_inequality(graph, shares, point, SOURCE, side)
        assert value == pytest.approx(coefficients @ point + constant)
        assert side[[SOURCE, SINK]].tolist() == [True, False]


def test_roundings_cut_off_the_point_and_no_design():
    rounded_rows = 0
    for rng, _, _, point in random_cases(True, 300):
        weights = rng.integers(1, 8, LINKS) / rng.choice([10, 20, 23])
        point *= rng.random(LINKS) < 0.7
        rounded, depth = best_rounding(weights, point)
        if depth > 0:
            rounded_rows += 1
            assert rounded @ point < 1
            assert np.all(DESIGNS[DESIGNS @ weights >= 1 - 1e-12] @ rounded >= 1 - 1e-9)
    assert rounded_rows > 50


def loopless_cases(directed):
    """Each comes with the designs that carry the demand in both of two scenarios."""
    for rng, graph, capacities, point in random_cases(directed):
        graph = build_graph(SIZE, graph.tails, np.where(graph.tails == graph.heads, SINK, graph.heads), directed)
        shares = np.minimum(capacities * rng.choice([1, 2], (2, LINKS)), 1)
        feasible = np.array([all(carried(graph, row * design) >= 1 for row in shares) for design in DESIGNS])
        yield graph, shares, rng.permutation(point) * rng.choice([0, 0.5, 1], LINKS), feasible


@both_kinds
def test_knapsack_rows_cut_off_the_point_and_no_feasible_design_with_the_built_links(directed):
    families = set()
    for graph, shares, point, feasible in loopless_cases(directed):
        built = point == 1
        pool = deepest_inequalities(graph, shares, point, built, SOURCE, SINK, 2, 12)
        rows = pool.rows[pool.depths > 0]
        families.update(pool.families[pool.depths > 0].tolist())
        assert np.all(rows @ point < 1)
        assert np.all(DESIGNS[feasible & np.all(built <= DESIGNS, axis=1)] @ rows.T >= 1 - 1e-10)
    assert len(families) == 3


@both_kinds
def test_dead_end_rows_cut_off_the_point_and_no_minimal_design(directed):
    found = 0
    for graph, _, point, feasible in loopless_cases(directed):
        inner = ~np.isin(np.arange(graph.size), [SOURCE, SINK])
        rows = np.reshape(dead_end_inequalities(graph, point, inner), (-1, LINKS))
        found += len(rows)
        numbers, bits = np.arange(len(DESIGNS))[:, None], 1 << np.arange(LINKS)
        minimal = feasible & ~np.any((numbers & bits > 0) & feasible[numbers & ~bits], axis=1)
        assert np.all(rows @ point < 0)
        assert np.all(DESIGNS[minimal] @ rows.T >= 0)
    assert found > 10


@both_kinds
def test_repair_and_prune_leave_a_feasible_design_with_no_spare_link(directed):
    for rng, graph, capacities, _ in random_cases(directed):
        shares = capacities * rng.choice([1, 2], (3, LINKS))
        steps = build_graph(SIZE, np.r_[graph.tails, graph.heads], np.r_[graph.heads, graph.tails], True)
        design = np.zeros(LINKS, dtype=np.bool_)
        repaired = repair(graph, steps, shares, rng.random(LINKS), 0.1, SOURCE, SINK, design)
        assert repaired == all(carried(graph, row) >= 1 for row in shares)
        if repaired:
            prune(graph, shares, SOURCE, SINK, design, np.flatnonzero(design))
            assert all(carried(graph, row * design) >= 1 for row in shares)
            for link in np.flatnonzero(design):
                assert any(carried(graph, row * design * (np.arange(LINKS) != link)) < 1 for row in shares)


def test_tiny_weights_give_no_invalid_rounding():
    rounded, depth = best_rounding(np.array([1, 1e-20, 2e-20, 1]), np.array([0.7, 0.5, 0.2, 0.1]))
    assert not depth or min(rounded[0], rounded[3]) >= 1 - 1e-9
