"""The dense simplex method against HiGHS."""

import numpy as np
import pytest

from relinet.mip.dense.simplex import Lp, first_basis, optimise, probe, safe_bound, with_new_rows
from relinet.mip.highs import Program
from relinet.mip.model import Model, Row


def random_lp(seed, variables=30, rows=40):
    """Covering rows and rows with one negative entry, with ties in the costs and some variables fixed."""
    rng = np.random.default_rng(seed)
    coefficients = rng.choice(np.int8([0, 0, 0, 0, 1, 2]), (variables, rows))
    coefficients[rng.integers(variables, size=rows // 2), np.arange(rows // 2)] = -1
    kinds = rng.integers(15, size=variables)
    sides = 2.0 * (np.arange(rows) >= rows // 2)
    return Lp(rng.integers(8, size=variables) / 20, 1.0 * (kinds == 0), 1.0 * (kinds != 1), coefficients, sides)


def optimum_by_highs(lp):
    model = Model()
    model.add_columns(lp.costs, lower=lp.lower, upper=lp.upper, integer=False)
    rows = zip(lp.rows.T, lp.sides, strict=True)
    model.add_rows(Row(np.flatnonzero(row), 1.0 * row[row != 0], lower=side) for row, side in rows)
    return Program(model).solve().objective


def solved(lp):
    basis = first_basis(lp)
    return basis, optimise(lp, basis, np.inf, 1000)[0]


@pytest.mark.parametrize("seed", range(20))
def test_rows_added_to_a_solved_lp_lead_to_the_optimum(seed):
    lp = random_lp(seed)
    basis, _ = solved(lp._replace(rows=lp.rows[:, :28].copy(), sides=lp.sides[:28]))
    basis = with_new_rows(lp, basis)
    assert optimise(lp, basis, np.inf, 1000) == (pytest.approx(optimum_by_highs(lp)), True)
    assert safe_bound(lp, basis)[0] == pytest.approx(optimum_by_highs(lp), abs=1e-10)
    assert np.all(basis.point @ lp.rows >= lp.sides - 1e-6)


def test_pricing_weights_that_have_grown_without_bound_start_anew():
    lp = random_lp(3)
    basis = first_basis(lp)
    basis.weights[:] = 1e300
    assert optimise(lp, basis, np.inf, 1000) == (pytest.approx(optimum_by_highs(lp)), True)
    assert basis.weights.max() < 1e20


def test_an_infeasible_lp_has_an_infinite_objective():
    assert solved(random_lp(0)._replace(lower=np.zeros(30), upper=np.zeros(30)))[1] == np.inf


@pytest.mark.parametrize("error", [1e-9, 0.5, 1e9, np.nan])
def test_the_bound_holds_however_wrong_the_multipliers_are(error):
    lp = random_lp(1)
    basis, optimum = solved(lp)
    basis.duals[:] += error * np.random.default_rng(0).standard_normal(30)
    assert safe_bound(lp, basis)[0] <= optimum


def test_probing_solves_both_branches_and_changes_nothing():
    lp = random_lp(2, rows=80)
    basis, _ = solved(lp)
    point = basis.point.copy()
    variable = int(np.argmin(np.abs(point - 0.5)))
    assert 0.01 < point[variable] < 0.99
    objectives = probe(lp, basis, np.array([variable]), np.inf, 1000)[0]
    assert (lp.lower[variable], lp.upper[variable]) == (0, 1)
    assert np.array_equal(basis.point, point)
    for value in (0, 1):
        lp.lower[variable] = lp.upper[variable] = value
        assert objectives[value] == pytest.approx(optimum_by_highs(lp))
