"""The shared layer on covering problems whose rows only the separator knows."""

from itertools import product

import numpy as np
import pytest

from relinet import Link, Network, Outcome, Search
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Tuning
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row, cover_row
from relinet.mip.selection import select_rows

SOLVERS = pytest.mark.parametrize("solver", ["scip", "highs"])
TUNINGS = [Tuning(), Tuning(presolve=True, solver_cuts=True, solver_heuristics=True), Tuning(removable_columns=True)]


def covering(costs, **model_options):
    model = Model(**model_options)
    model.add_columns(costs)
    network = Network([Link(str(at), "s", "t", abs(cost)) for at, cost in enumerate(costs)])
    return model, Search(network, maximise=model.maximise)


@SOLVERS
@pytest.mark.parametrize("tuning", TUNINGS)
@pytest.mark.parametrize("fractional", [False, True])
def test_hidden_rows_give_the_true_optimum(solver, tuning, fractional):
    points = np.array(list(product([0.0, 1.0], repeat=9)))
    for seed in range(20):
        rng = np.random.default_rng(seed)
        costs = rng.integers(1, 4, 9) * [1.0, 1e-8, 0.3][seed % 3]
        rows = [cover_row(rng.choice(9, 3, replace=False)) for _ in range(12)]
        model, search = covering(costs)

        def separate(point, node, rows=rows):
            return [row for row in rows if (fractional or node.integral) and row.violation(point) > 1e-4][:1]

        assert branch_and_cut(Formulation(model, separate, tuning=tuning), search, solver) is Outcome.COMPLETE
        feasible = np.all([points[:, row.columns].any(axis=1) for row in rows], axis=0)
        assert search.objective == pytest.approx((points[feasible] @ costs).min(), rel=1e-9, abs=0)
        assert all(event.bound is None or event.bound <= search.objective * (1 + 1e-9) for event in search.history)


@SOLVERS
def test_a_design_offered_midway_prunes_without_hiding_a_better_one(solver):
    model, search = covering([-3.0, -4.0, -5.0], maximise=True)
    rows = [cover_row(np.array(pair)) for pair in [(0, 1), (1, 2), (0, 2)]]
    formulation = Formulation(
        model,
        lambda point, _: [row for row in rows if row.violation(point) > 1e-4],
        heuristic=lambda *_: search.offer(np.array([True, False, True]), -8),
    )
    assert branch_and_cut(formulation, search, solver) is Outcome.COMPLETE
    assert (search.objective, search.design.tolist()) == (-7, [True, True, False])


@SOLVERS
def test_an_exception_in_the_separator_is_raised_again(solver):
    model, search = covering([1.0, 2.0])
    with pytest.raises(ZeroDivisionError):
        branch_and_cut(Formulation(model, lambda *_: [1 / 0]), search, solver)


@SOLVERS
def test_a_row_violated_below_the_solvers_tolerance_still_counts(solver):
    model, search = covering([1.0, 5.0])
    row = Row(np.arange(2), np.array([1 - 1e-10, 1.0]), lower=1)
    branch_and_cut(Formulation(model, lambda point, _: [row] * (row.violation(point) > 0)), search, solver)
    assert search.objective == 5


def test_rows_reach_scip_whatever_their_arrays_look_like():
    model, search = covering([1.0, 2.0, 4.0])
    row = Row(np.array([2, 0, 1], np.int32)[::2], np.array([1, 9, 1], np.int8)[::2], lower=2)
    branch_and_cut(Formulation(model, lambda point, _: [row] * (row.violation(point) > 0)), search)
    assert (search.objective, search.cuts) == (6, {"cut": 1})


@SOLVERS
def test_an_empty_row_proves_infeasibility(solver):
    model, search = covering([1.0])
    outcome = branch_and_cut(Formulation(model, lambda *_: [cover_row(np.arange(0))]), search, solver)
    assert (outcome, search.design) == (Outcome.COMPLETE, None)


@SOLVERS
def test_designs_that_the_solver_cannot_tell_apart_are_not_called_optimal(solver, monkeypatch):
    monkeypatch.setattr("relinet.mip.objective._MAX_NEAR_TIES", 3)
    model, search = covering([np.pi * 1e13, np.e * 1e13, *np.sqrt(np.arange(2, 12))])
    model.add_rows([cover_row(np.arange(2), 2), cover_row(np.arange(2, 12), 5)])
    outcome = branch_and_cut(Formulation(model), search, solver)
    assert outcome is Outcome.STOPPED
    assert "not proved optimal" in search.message
    assert search.bound < model.costs[:7].sum() <= search.objective


def test_highs_reports_no_bound_of_the_mip_that_repairs_its_last_solution():
    rng = np.random.default_rng(8)  # Here the repair's bound passes the optimum.
    model, _ = covering(rng.integers(10, 100, 30).astype(float))
    model.add_rows(Row(np.arange(30), rng.integers(0, 50, 30).astype(float), lower=300) for _ in range(8))
    program, bounds = Program(model, relax=True, presolve="off"), []
    program.solve()
    program.make_integer(np.arange(30))
    solution = program.solve(on_progress=lambda bound, _: bool(bounds.append(bound)))
    assert max(bounds) <= solution.objective + 1e-6


def test_duals_are_in_the_models_own_units():
    model, _ = covering([0.25, 0.5])
    model.add_rows([cover_row(np.arange(2), 1.5)])
    program = Program(model, relax=True)
    assert program.solve().objective == pytest.approx(0.5)
    assert program.duals() == pytest.approx([0.5])


def test_selection_skips_parallel_and_shallow_rows():
    deep, parallel, other, met = (cover_row(np.array(c)) for c in ([0, 1], [0, 1, 2], [2, 3], [4]))
    point = np.array([0, 0, 0.2, 0.2, 0.95])
    chosen = select_rows([parallel, other, met, deep], point, least_violation=0.1, parallelism=0.7)
    assert chosen == [deep, other]
