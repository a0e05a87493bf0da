import math

import numpy as np
import pytest
from scipy import stats

from relinet.analysis.data.runs import open_runs
from relinet.analysis.data.statistics import holm, paired_test
from relinet.analysis.report.paired import paired_tests
from tests.analysis.made_up import run, write


def test_the_interval_is_students_on_the_logarithms():
    times, reference = np.random.default_rng(0).lognormal(size=(2, 12))
    test = paired_test(times, reference)
    interval = stats.ttest_rel(np.log(times), np.log(reference)).confidence_interval()
    assert (test.low, test.high) == pytest.approx(np.exp(interval))
    assert test.ratio == pytest.approx(stats.gmean(times / reference))


def test_ties_such_as_common_timeouts_are_no_evidence():
    reference = np.ones(20)
    assert paired_test(np.array([2, 3, 4, 5, 6, 7, *[1] * 14]), reference).p == pytest.approx(2 / 2**6)
    assert math.isnan(paired_test(np.array([2, 3, *[1] * 18]), reference).p)


def test_a_time_of_zero_gives_a_finite_ratio():
    assert paired_test(np.zeros(6), np.zeros(6))[:4] == (6, 1, 1, 1)


def test_holms_adjustment_is_monotone_and_at_most_one():
    assert holm([0.03, 0.01, math.nan, 0.011, 0.9]) == pytest.approx([0.06, 0.04, math.nan, 0.04, 0.9], nan_ok=True)
    assert holm([0.6, 0.7]) == [1, 1]


def test_each_method_is_tested_against_auto_on_the_instances_that_both_cover(tmp_path):
    rows = [run(name, seed=seed, seconds=time) for name, time in (("paper", 4.0), ("auto", 2.0)) for seed in range(3)]
    rows += [
        run("auto", seed=9),
        run("paper", seed=9, status="unsupported"),
        run("never", seed=9, status="unsupported"),
    ]
    grid = paired_tests(open_runs(write(tmp_path, rows)))
    assert grid.rows == [("main", "auto", "paper")]
    assert [cell.number for cell in grid.cells[0]] == pytest.approx([3, 0, 3, 2, None, None, None])
