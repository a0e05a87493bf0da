import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from relinet.analysis.data import histories as reading
from relinet.analysis.data.runs import load_runs
from relinet.errors import InputError
from relinet.study.store.runs_file import write_runs
from tests.analysis.made_up import run, write


def test_nested_figures_get_short_names_unless_taken(tmp_path):
    parameters = {"risk": 0.1, "nodes": 20, "model": {"rate": 2}, "terminals": ["a", "c"]}
    row = run(parameters=parameters, nodes=7, details={"risk": 0.09, "rounds": 3}, options={"solver": "highs"})
    (flat,) = load_runs(write(tmp_path, [row])).to_dict("records")
    expected = {
        "risk": 0.1, "details.risk": 0.09, "nodes": 7, "parameters.nodes": 20, "model.rate": 2, "terminals": "a, c",
        "rounds": 3, "solver": "highs", "links": ["ab", "bc"], "built": 2,
    }  # fmt: skip
    assert {name: flat[name] for name in expected} == expected


def test_an_unsolved_run_counts_as_its_limit_and_an_error_has_no_time(tmp_path):
    statuses = ["optimal", "infeasible", "feasible", "unknown", "memory", "error", "unsupported"]
    frame = load_runs(write(tmp_path, [run(status=status, seed=status) for status in statuses]))
    assert frame["time"].tolist() == pytest.approx([1, 1, 100, 100, 100, math.nan, math.nan], nan_ok=True)


def test_cuts_are_totalled_and_an_unused_family_has_none(tmp_path):
    frame = load_runs(write(tmp_path, [run("a", cuts={"x": 2, "y": 3}), run("b", cuts={"x": 1}), run("c")]))
    assert frame["cuts"].tolist() == [5, 1, 0]
    assert frame["cuts.y"].tolist() == [3, 0, 0]


@pytest.mark.parametrize(("maximise", "best", "root_gap"), [(False, 10, 0.2), (True, 16, 0.5)])
def test_gaps_are_taken_against_the_best_checked_design(tmp_path, maximise, best, root_gap):
    rows = [
        run("a", status="feasible", objective=16.0, root_bound=8.0, maximise=maximise),
        run("b", status="feasible", objective=10.0, maximise=maximise),
        run("c", status="error", objective=99.0 if maximise else 1.0, check="failed", maximise=maximise),
    ]
    frame = load_runs(write(tmp_path, rows))
    assert frame["best"].tolist() == [best] * 3
    assert frame["root_gap"][0] == pytest.approx(root_gap)
    assert math.isnan(frame["primal_gap"][2])


def test_the_primal_integral_runs_to_the_limit_of_an_unsolved_run(tmp_path):
    rows = [
        run("a", seconds=5.0, history=[[1, None, 3], [2, 20, 3], [4, 10, 5], [5, 10, 10]]),
        run("b", status="error", objective=20.0, seconds=3.0, history=[[2, 20, None]]),
        run("c", status="unknown", history=[]),
        run("a", "other", status="unknown", history=[[1, None, 2]]),
    ]
    integrals = load_runs(write(tmp_path, rows))["primal_integral"].tolist()
    assert integrals == pytest.approx([2 + 2 * 0.5, 2 + 98 * 0.5, 100, math.nan], nan_ok=True)


_EVENTS = st.lists(st.tuples(st.floats(0, 120), st.none() | st.floats(10, 1e18), st.none()), max_size=4)


@given(st.lists(_EVENTS.map(lambda events: sorted(events, key=lambda event: event[0])), min_size=1, max_size=7))
def test_primal_integrals_match_a_plain_sum_across_batches(tmp_path_factory, histories):
    def integral(history):
        times = [0, *(min(seconds, 100) for seconds, _, _ in history), 100]
        gaps = [1, *(1 if objective is None else 1 - 10 / objective for _, objective, _ in history)]
        return sum(gap * (end - start) for gap, start, end in zip(gaps, times, times[1:], strict=False))

    path = write(tmp_path_factory.mktemp("runs"), [run(status="feasible", history=history) for history in histories])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(reading, "_BATCH", 3)
        assert load_runs(path)["primal_integral"].tolist() == pytest.approx(list(map(integral, histories)), abs=1e-9)


def test_a_thinned_history_keeps_its_ends(tmp_path):
    rows = [run(history=[[at, None, at] for at in range(count)]) for count in (101, 0, 2, 1)]
    events = reading.thinned_events(write(tmp_path, rows), 3)
    assert (events.rows.tolist(), events.seconds.tolist()) == ([0, 0, 0, 2, 2, 3], [0, 50, 100, 0, 1, 0])


def test_a_method_is_judged_by_its_bound_against_the_best_design_and_not_against_its_own(tmp_path):
    rows = [run(), run("blind", status="feasible", objective=50.0, bound=9.0), run("blind", status="unknown")]
    assert load_runs(write(tmp_path, rows))["bound_gap"].tolist() == pytest.approx([0, 0.1, 1])


def test_other_files_add_to_the_best_known_design_and_bound(tmp_path):
    known = write(tmp_path / "known", [run(status="feasible", objective=8.0, bound=6.0), run(network="other")])
    frame = load_runs(write(tmp_path, [run("mine", status="feasible", objective=10.0)]), against=[known])
    assert frame[["best", "best_bound", "primal_gap", "proven_gap"]].to_numpy().tolist() == [[8, 6, 0.2, 0.4]]


def test_a_file_that_is_no_studys_runs_is_refused(tmp_path):
    write_runs(tmp_path / "store.parquet", [])
    (tmp_path / "torn.parquet").write_bytes(write(tmp_path, [run()]).read_bytes()[:200])
    write(tmp_path, [], tables={"../outside": {"values": "time"}})
    faults = {"store": "file of the run store", "torn": "not a whole file", "absent": "no such file", "runs": "outside"}
    for name, fault in faults.items():
        with pytest.raises(InputError, match=fault):
            load_runs(tmp_path / f"{name}.parquet")
