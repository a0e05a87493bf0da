"""A run that goes wrong becomes a row, and the study goes on."""

import errno
import json
import signal
import threading

import psutil
import pytest

from relinet.study.executors import shard_job
from relinet.study.executors.shard_job import solve_shard
from relinet.study.orders import write_order
from relinet.study.running import claims
from relinet.study.store import journal as store


@pytest.mark.parametrize(
    ("act", "status", "reason", "logged"),
    [
        ("hang", "feasible", "hard time limit", "in _hang"),
        ("crash", "error", "signal 11", "Segmentation fault"),
        ("hog", "memory", "memory cap of 450 MB", "in _hog"),
        ("raise", "error", "RuntimeError: no luck", "about to fail"),
    ],
)
def test_a_fault_keeps_its_reason_its_log_and_the_best_design_so_far(lab, act, status, reason, logged):
    lab.write(options={"act": act, "at": 2}, limits={"seconds": 0.5 if act == "hang" else 60, "memory_mb": 450})
    assert lab.solve() == 3
    first, hurt, last = lab.rows()
    assert (first["status"], last["status"]) == ("optimal", "optimal")
    assert (hurt["status"], hurt["objective"], hurt["bound"], hurt["check"]) == (status, 78, 1, "passed")
    assert len(hurt["links"]) == 12
    assert reason in hurt["message"]
    assert logged in hurt["log"]
    assert lab.solve() == 0


@pytest.mark.parametrize("act", ["cheat", "overclaim"])
def test_a_false_answer_is_an_error(lab, act):
    lab.write(paths=[2], options={"act": act})
    lab.solve()
    assert [(row["status"], row["check"]) for row in lab.rows()] == [("error", "failed")]


def test_one_child_serves_many_runs_and_rows_say_where_they_come_from(lab):
    lab.solve()
    assert len({process for _, process in lab.calls()}) == 1
    row = lab.rows()[0]
    for column in (
        "relinet_version",
        "scip_version",
        "highs_version",
        "numpy_version",
        "cpu",
        "host",
        "started",
        "wall_seconds",
    ):
        assert row[column], column
    assert json.loads(row["history"])[-1][1:] == [1, 1]


def test_a_child_killed_from_outside_is_tried_again(lab):
    lab.write(options={"act": "hang", "at": 2})

    def kill():
        processes = lab.wait_for_hang()
        lab.mend()
        processes[0].kill()

    threading.Thread(target=kill).start()
    assert lab.solve() == 4
    assert [row["status"] for row in lab.rows()] == ["optimal"] * 3


def test_a_killed_job_leaves_no_process_and_loses_no_finished_run(lab):
    lab.write(options={"act": "hang", "at": 3})
    write_order(lab.folder / "order", lab.shard())
    job = lab.start("relinet", "step", "solve", "order", "out.parquet")
    processes = lab.wait_for_hang()
    job.kill()
    lab.finish(job, -signal.SIGKILL)
    lab.wait_for_end(processes)
    lab.mend()
    assert (lab.new_solves(), lab.solve()) == (3, 1)


def test_a_full_disk_tears_one_line_and_the_study_carries_on(lab, monkeypatch):
    append = store.Journal.append

    def fill_up(journal, row):
        if row["objective"] == 3:
            journal._file.write(b'{"format": 1, "task": "')
            raise OSError(errno.ENOSPC, "No space left on device")
        append(journal, row)

    with monkeypatch.context() as patch:
        patch.setattr(store.Journal, "append", fill_up)
        with pytest.raises(OSError, match="No space"):
            lab.solve()
    assert not psutil.pid_exists(lab.calls()[-1][1])
    assert (lab.new_solves(), lab.solve()) == (2, 2)
    assert [row["objective"] for row in lab.rows()] == [1, 3, 6]


def test_a_job_starts_no_run_that_might_outlast_it_and_the_next_job_goes_on(lab, monkeypatch):
    lab.write(options={"seconds": 0.3})
    shard = lab.shard(minutes=1)
    monkeypatch.setattr(shard_job, "usable_seconds", lambda _: shard.runs[0].entrant.hard_seconds + 0.2)
    assert [(solve_shard(shard, lab.folder / "out"), lab.new_solves()) for _ in range(3)] == [
        (False, 1),
        (False, 1),
        (True, 1),
    ]


def test_two_studies_share_a_store_at_once_and_solve_nothing_twice(lab):
    for name, paths in (("one", range(1, 9)), ("two", range(3, 11))):
        lab.write(name, paths, {"seconds": 0.2})
        write_order(lab.folder / f"{name}.order", lab.shard(name))
    for job in [lab.start("relinet", "step", "solve", f"{name}.order", name) for name in ("one", "two")]:
        lab.finish(job)
    assert sorted(paths for paths, _ in lab.calls()) == list(range(1, 11))
    assert (len(lab.rows("one")), len(lab.rows("two"))) == (8, 8)


def test_a_lock_that_outlives_its_holder_is_named_and_taken_over_even_by_short_jobs(lab, monkeypatch, capsys):
    lab.write(paths=[1, 2], limits={"seconds": 0.2})
    shard = lab.shard(minutes=1)
    stuck = claims._byte(shard.runs[0])
    monkeypatch.setattr(claims, "try_lock", lambda _, byte: byte != stuck)
    monkeypatch.setattr(claims, "_QUIET_SECONDS", 0.0)
    monkeypatch.setattr(claims, "_GRACE_SECONDS", 0.0)
    monkeypatch.setattr(shard_job, "usable_seconds", lambda _: 0.5)
    assert any(solve_shard(shard, lab.folder / "out") for _ in range(20))
    assert [paths for paths, _ in lab.calls()] == [2, 1]
    said = capsys.readouterr().err
    assert said.index("Waiting for a run of 'cheapest'") < said.index("Taking over")
