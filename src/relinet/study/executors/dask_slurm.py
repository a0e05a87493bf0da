"""Dask workers as SLURM jobs: one core a job, and as many jobs as there is work for."""

import logging
import subprocess
import time
from contextlib import suppress
from typing import Any

from dask_jobqueue import SLURMCluster

from relinet.errors import InputError
from relinet.study.executors.dask_worker import RUNS_END
from relinet.study.planning.shards import Shard, memory_mb, usable_seconds

_LOGS = ".snakemake/dask_logs"
"""Relative to the working folder, because dask-jobqueue does not quote it."""
_STATUS_PAGE = "127.0.0.1:0"
_TEND_SECONDS = 20.0


def start_slurm_cluster(shard: Shard) -> Any:
    settings, minutes = shard.settings, shard.settings.wall_minutes
    assert minutes is not None
    try:
        cluster = SLURMCluster(
            job_name="relinet",
            queue=settings.partition,
            account=settings.account,
            cores=1,
            processes=1,
            memory=f"{memory_mb(shard.runs)}MiB",
            walltime=str(minutes),
            interface=settings.dask_interface,
            scheduler_options={"dashboard": False, "dashboard_address": _STATUS_PAGE},
            nanny=False,
            worker_extra_args=["--no-dashboard", "--dashboard-address", _STATUS_PAGE],
            job_script_prologue=[f"export {RUNS_END}=$(( $(date +%s) + {usable_seconds(minutes):.0f} ))"],
            log_directory=_LOGS,
            silence_logs=logging.ERROR,
        )
    except (RuntimeError, ValueError) as error:
        raise InputError(f"dask_interface: {error} Choose one that `ip address` lists.") from None
    # The cluster would submit a job that SLURM refuses again and again, without a word.
    trial = subprocess.run(["sbatch", "--test-only"], input=cluster.job_script(), capture_output=True, text=True)
    if trial.returncode:
        cluster.close()
        refusal = " ".join(trial.stderr.split())
        raise InputError(f"SLURM refuses the job ({refusal}). Check partition, account, wall_minutes and memory_mb.")
    cluster.adapt(minimum_jobs=0, maximum_jobs=settings.max_jobs, target_duration="1s", wait_count=10)
    return cluster


class JobKeeper:
    """Takes jobs that are of no more use off the cluster's books, so that it submits new ones."""

    def __init__(self, cluster: Any, most_ended: int) -> None:
        self._cluster = cluster
        self._most_ended = most_ended
        self._ended = 0
        self._tended = time.monotonic()

    def replace(self, worker: str) -> None:
        with suppress(OSError):
            self._cluster.sync(self._cluster.scale_down, [worker])

    def note_progress(self) -> None:
        self._ended = 0

    def tend(self) -> None:
        """Replace the jobs that have left SLURM's queue. Dask waits for ever on one that died before it connected."""
        if time.monotonic() < self._tended + _TEND_SECONDS:
            return
        self._tended = time.monotonic()
        jobs = {name: job.job_id for name, job in list(self._cluster.workers.items()) if job.job_id}
        queue = subprocess.run(["squeue", "--me", "--noheader", "--format=%i"], capture_output=True, text=True)
        if queue.returncode:
            return
        for name in (name for name, job in jobs.items() if job not in queue.stdout.split()):
            self.replace(name)
            self._ended += 1
        if self._ended > self._most_ended and not self._cluster.observed:
            raise ChildProcessError(f"{self._ended} Dask workers in a row ended without a result; see {_LOGS}")
