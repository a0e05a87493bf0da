"""A real SLURM, which ``tools/with-slurm`` provides: ``make test-slurm``."""

import subprocess

import pytest

pytestmark = pytest.mark.slurm

POLL_OFTEN = ["--", "--slurm-init-seconds-before-status-checks=1", "--seconds-between-status-checks=1"]
# A job of one minute has 47 s for runs, and one of these may take 46.75 s: each job can start one.
TIGHT = {"seconds": 35, "memory_mb": 500}


def jobs(state, columns="%i"):
    listed = subprocess.run(["squeue", "-h", "-t", state, "-o", columns], capture_output=True, text=True, check=True)
    return set(listed.stdout.splitlines())


def test_a_shard_continues_in_new_jobs_after_scancel_and_when_its_wall_time_is_spent(lab):
    lab.write(paths=[1, 2], options={"act": "hang", "at": 1, "seconds": 0.3}, limits=TIGHT)
    before = jobs("all", "%i %P %l %m")
    settings = ["--set", "partition=short", "--set", "max_jobs=1"]
    study = lab.start("relinet", "run", "study.yaml", "--executor", "slurm", *settings, *POLL_OFTEN)
    processes = lab.wait_for_hang()
    lab.mend()
    subprocess.run(["scancel", *jobs("running")], check=True)
    lab.wait_for_end(processes)
    lab.finish(study)
    assert lab.answers() == lab.expected()
    assert [paths for paths, _ in lab.calls()] == [1, 1, 2]
    assert [job.partition(" ")[2] for job in jobs("all", "%i %P %l %m") - before] == ["short 1:00 1100M"] * 3


def test_dask_on_slurm_replaces_workers_whose_wall_time_is_spent(lab):
    lab.write(options={"seconds": 0.3}, limits=TIGHT)
    before = jobs("all")
    settings = [
        word for setting in ("wall_minutes=1", "dask_interface=lo", "max_jobs=2") for word in ("--set", setting)
    ]
    lab.finish(lab.start("relinet", "run", "study.yaml", "--executor", "dask-slurm", "--cores", "1", *settings))
    assert (lab.new_solves(), lab.answers()) == (3, lab.expected())
    assert len(jobs("all") - before) >= 3
    lab.wait_until(lambda: not jobs("running,pending"), 30)
