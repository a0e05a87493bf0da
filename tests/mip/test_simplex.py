"""Our simplex method against HiGHS."""

import numpy as np
import pytest

from relinet.mip.dense.basis import Lp, first_basis, restore, with_room
from relinet.mip.dense.matrix import appended, no_rows, selected, transposed
from relinet.mip.dense.simplex import optimise, probe, safe_bound
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row


def random_lp(seed, variables=30, rows=40):
    """Covering rows and rows with one negative entry, with ties in the costs and some variables fixed."""
    rng = np.random.default_rng(seed)
    coefficients = rng.choice(np.int8([0, 0, 0, 0, 1, 2]), (variables, rows))
    coefficients[rng.integers(variables, size=rows // 2), np.arange(rows // 2)] = -1
    kinds = rng.integers(15, size=variables)
    sides = 2.0 * (np.arange(rows) >= rows // 2)
    rows = appended(no_rows(), np.ascontiguousarray(coefficients.T, dtype=float), np.arange(variables))
    bounds = 1.0 * (kinds == 0), 1.0 * (kinds != 1)
    return Lp(rng.integers(8, size=variables) / 20, *bounds, rows, transposed(rows, variables), sides)


def only_rows(lp, kept):
    rows = selected(lp.rows, kept, np.arange(len(lp.costs)))
    return lp._replace(rows=rows, columns=transposed(rows, len(lp.costs)), sides=lp.sides[kept])


def rows_of(lp):
    start, columns, values = lp.rows
    return [Row(columns[a:b], values[a:b], lower=side) for a, b, side in zip(start, start[1:], lp.sides, strict=False)]


def optimum_by_highs(lp):
    model = Model()
    model.add_columns(lp.costs, lower=lp.lower, upper=lp.upper, integer=False)
    model.add_rows(rows_of(lp))
    return Program(model).solve().objective


def solved(lp):
    basis = first_basis(lp)
    return basis, optimise(lp, basis, np.inf, 1000)[0]


@pytest.mark.parametrize("seed", range(20))
def test_rows_added_to_a_solved_lp_lead_to_the_optimum(seed):
    lp = random_lp(seed)
    basis = with_room(lp, solved(only_rows(lp, np.arange(28)))[0])
    assert optimise(lp, basis, np.inf, 1000) == (pytest.approx(optimum_by_highs(lp)), True)
    assert safe_bound(lp, basis)[0] == pytest.approx(optimum_by_highs(lp), abs=1e-10)
    assert max(row.violation(basis.values) for row in rows_of(lp)) < 1e-6


def test_a_basis_that_runs_out_of_room_goes_on_with_more(monkeypatch):
    monkeypatch.setattr("relinet.mip.dense.basis._ROOM", 6)
    lp = random_lp(0, rows=80)
    basis, calls = first_basis(lp), 1
    while not (answer := optimise(lp, basis, np.inf, 10_000))[1]:
        basis, calls = with_room(lp, basis), calls + 1
    assert (answer[0], calls > 1) == (pytest.approx(optimum_by_highs(lp)), True)


@pytest.mark.parametrize("seed", range(5))
def test_a_restored_basis_is_optimal_without_a_pivot(seed):
    lp = random_lp(seed)
    basis, optimum = solved(lp)
    basic, tight = np.split(basis.place >= 0, [30])
    lp = only_rows(lp, np.argsort(~tight, kind="stable"))
    again = first_basis(lp)
    assert restore(lp, again, basic, tight.sum())
    assert optimise(lp, again, np.inf, 0)[0] == pytest.approx(optimum)


def test_pricing_weights_that_have_grown_without_bound_start_anew():
    lp = random_lp(3)
    basis = first_basis(lp)
    basis.weights[:] = 1e300
    assert optimise(lp, basis, np.inf, 1000) == (pytest.approx(optimum_by_highs(lp)), True)
    assert basis.weights.max() < 1e20


def test_an_infeasible_lp_has_an_infinite_objective_and_a_bound_past_the_cutoff():
    lp = random_lp(0)._replace(lower=np.zeros(30), upper=np.zeros(30))
    basis, objective = solved(lp)
    assert (objective, safe_bound(lp, basis)[0] > 1) == (np.inf, True)


@pytest.mark.parametrize("error", [1e-9, 0.5, 1e9, np.nan])
def test_the_bound_holds_however_wrong_the_multipliers_are(error):
    lp = random_lp(1)
    basis, optimum = solved(lp)
    basis.reduced[:] += error * np.random.default_rng(0).standard_normal(70)
    assert safe_bound(lp, basis)[0] <= optimum


def test_probing_solves_both_branches_and_changes_nothing():
    lp = random_lp(2, rows=80)
    basis, _ = solved(lp)
    point = basis.values[:30].copy()
    variable = int(np.argmin(np.abs(point - 0.5)))
    assert 0.01 < point[variable] < 0.99
    objectives = probe(lp, basis, np.array([variable]), np.inf, 1000)[0]
    assert (lp.lower[variable], lp.upper[variable]) == (0, 1)
    assert np.array_equal(basis.values[:30], point)
    for value in (0, 1):
        lp.lower[variable] = lp.upper[variable] = value
        assert objectives[value] == pytest.approx(optimum_by_highs(lp))
