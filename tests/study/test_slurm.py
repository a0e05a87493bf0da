"""A real SLURM without accounting, which ``tools/with-slurm`` provides: ``make test-slurm``."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import psutil
import pytest

pytestmark = pytest.mark.slurm

# A job of one minute has 47 s for runs, and one of these may take 46.75 s: each job can start one.
TIGHT = {"seconds": 35, "memory_mb": 500}


@pytest.fixture(autouse=True)
def configuration():
    """These tests cancel jobs and change the cluster, so they run on no other."""
    assert "WITH_SLURM" in os.environ, "run these tests by `make test-slurm`"
    path = Path(os.environ["WITH_SLURM"])
    original = path.read_text()
    yield path
    slurm("scancel", "--me")
    if path.read_text() != original:
        path.write_text(original)
        slurm("scontrol", "reconfigure")


def slurm(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def jobs(state, columns="%i"):
    return set(slurm("squeue", "--all", "-h", "-t", state, "-o", columns).splitlines())


def start(lab, executor, *settings, flags=()):
    if executor == "dask-slurm":
        settings = ("wall_minutes=1", "dask_interface=lo", *settings)
    chosen = [word for setting in ("max_jobs=1", *settings) for word in ("--set", setting)]
    # Tables and plots would only take time.
    snakemake = ["--seconds-between-status-checks=1", "--until", "collect_runs", *flags]
    return lab.start("relinet", "run", "study.yaml", "--executor", executor, "--cores", 1, *chosen, "--", *snakemake)


def test_a_shard_fits_the_tightest_partition_and_continues_after_scancel_and_when_its_time_is_spent(lab):
    lab.write(paths=[1, 2], options={"act": "hang", "at": 1, "seconds": 0.3}, limits=TIGHT)
    before = jobs("all", "%i %j %l %m")
    study = start(lab, "slurm", "partition=short,long", "retries=1")
    processes = lab.wait_for_hang()
    lab.mend()
    (job,) = jobs("running")
    slurm("scancel", job)
    lab.wait_for_end(processes)
    output = lab.finish(study)
    assert lab.answers() == lab.expected()
    assert [paths for paths, _ in lab.calls()] == [1, 1, 2]
    submitted = [job.split()[1:] for job in jobs("all", "%i %j %l %m") - before]
    assert [(name.partition("-")[0], *asked) for name, *asked in submitted] == [("study", "1:00", "1100M")] * 3
    assert f"SLURM job {job} was cancelled" in output
    assert output.count("error:") == 1


def test_a_preempted_job_costs_no_retry_and_a_forgotten_one_is_not_waited_for(lab, configuration):
    lab.write(paths=[1], options={"act": "hang"}, limits=TIGHT)
    study = start(lab, "slurm", "retries=1")
    lab.wait_for_hang()
    slurm("sbatch", "--partition=urgent", "--exclusive", "--output=/dev/null", "--wrap=true")
    lab.wait_for_hang()
    lab.mend()

    configuration.write_text(configuration.read_text() + "MinJobAge=2\n")
    slurm("scontrol", "reconfigure")
    (job,) = jobs("running")
    study.send_signal(signal.SIGSTOP)
    slurm("scancel", job)
    lab.wait_until(lambda: job not in jobs("all"))
    study.send_signal(signal.SIGCONT)
    output = lab.finish(study)
    assert lab.answers() == lab.expected()
    assert "was pre-empted" in output
    assert f"SLURM job {job} has left the queue" in output


def test_ctrl_c_cancels_the_jobs_and_no_account_leaves_the_account_out(lab):
    lab.write(paths=[1], options={"act": "hang"}, limits=TIGHT)
    study = start(lab, "slurm", "account=lab", flags=["--slurm-no-account"])
    processes = lab.wait_for_hang()
    assert jobs("running", "%a") == {"(null)"}
    os.killpg(study.pid, signal.SIGINT)
    assert "did not finish" in lab.finish(study, code=1)
    lab.wait_for_end(processes)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        (["partition=nowhere"], "invalid partition specified: nowhere"),
        (["partition=short", "wall_minutes=10"], "can never start (PartitionTimeLimit). Lower wall_minutes"),
    ],
)
def test_a_job_that_cannot_run_ends_the_study_with_slurms_reason(lab, settings, said):
    lab.write(limits=TIGHT)
    assert lab.finish(start(lab, "slurm", *settings), code=1).count(said) == 1
    assert not jobs("pending")


def test_dask_workers_run_the_users_prologue_and_outlast_a_timeout_of_sbatch_and_their_wall_time(lab, monkeypatch):
    lab.write(paths=[1, 2], options={"seconds": 0.3}, limits=TIGHT)
    flaky = lab.folder / "bin" / "sbatch"
    flaky.parent.mkdir()
    flaky.write_text(
        f'#!/bin/sh\nmkdir failed 2>/dev/null || exec {shutil.which("sbatch")} "$@"\n'
        'echo "sbatch: error: Socket timed out on send/recv operation" >&2; exit 1\n'
    )
    flaky.chmod(0o755)
    monkeypatch.setenv("PATH", f"{flaky.parent}:{os.environ['PATH']}")
    monkeypatch.setenv("DASK_JOBQUEUE__SLURM__JOB_SCRIPT_PROLOGUE", "['echo >>prologues']")
    output = lab.finish(start(lab, "dask-slurm", "partition=hidden"))
    assert (lab.new_solves(), lab.answers()) == (2, lab.expected())
    assert "Socket timed out" in output
    assert (lab.folder / "prologues").read_text() == "\n" * 2
    lab.wait_until(lambda: not jobs("running,pending"), 30)


def test_a_lost_dask_worker_is_named_and_none_outlives_a_killed_study(lab):
    lab.write(paths=[1], options={"act": "hang"}, limits=TIGHT)
    study = start(lab, "dask-slurm")
    lab.wait_for_hang()
    (job,) = jobs("running")
    slurm("scancel", job)
    (log,) = lab.folder.glob("results/study/logs/solve-*")
    lab.wait_until(lambda: f"SLURM job {job} was cancelled" in log.read_text(), 60)
    (lab.folder / "grandchild").unlink(missing_ok=True)
    processes = lab.wait_for_hang()
    for process in [psutil.Process(study.pid), *psutil.Process(study.pid).children(recursive=True)]:
        process.kill()
    lab.wait_for_end(processes)
    lab.wait_until(lambda: not jobs("running,pending"), 20)
