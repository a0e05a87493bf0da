"""The rows of survivable flow, against every design of small graphs."""

import itertools

import numpy as np
import pytest

from relinet.kernels.capacity.designs import prune, repair
from relinet.kernels.capacity.flow_covers import flow_cover_row, improve_side
from relinet.kernels.capacity.rounding import best_rounding
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import build_graph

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
        coefficients, constant = flow_cover_row(graph, shares, point, SOURCE, side)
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
        coefficients, constant = flow_cover_row(graph, shares, point, SOURCE, side)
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
