"""Dask workers as SLURM jobs: one core a job, and as many jobs as there is work for.

dask-jobqueue writes the job script, with what the user has configured for it. Its cluster is not used: that loses a
worker for good when sbatch fails once, and waits for ever on a job that ended before it connected.
"""

import shlex
import sys
import time
from typing import Any

import dask.config
from dask_jobqueue.slurm import SLURMJob

from relinet.study.executors.dask_cluster import LOOPBACK, WORKER_SETTINGS
from relinet.study.executors.dask_worker import RUNS_END
from relinet.study.planning.shards import Shard, memory_mb, usable_seconds
from relinet.study.slurm.commands import call
from relinet.study.slurm.queue import UNSTARTABLE, Job, Queue
from relinet.study.slurm.refusals import ADVICE, Refusals

_LOGS = ".snakemake/dask_logs"
"""Relative to the working folder, because dask-jobqueue does not quote it."""
_POLL_SECONDS = 10.0
_SUBMIT_SECONDS = 0.2
"""The pause between two submissions, in which results are stored."""


class WorkerJobs:
    """Keeps as many jobs in the queue as are wanted. A worker has the name of its job."""

    def __init__(self, shard: Shard, cluster: Any) -> None:
        self._settings = shard.settings
        self._scheduler = cluster.scheduler
        self._script = job_script(shard, cluster.scheduler_address, cluster.security)
        self._queue = Queue(shard.job_name)
        self._refusals = Refusals()
        self._jobs: dict[str, Job] = {}
        self._dismissed: set[str] = set()
        self._lost = 0
        self._next_poll = time.monotonic() + _POLL_SECONDS
        self._next_submission = 0.0

    def tend(self, unfinished_runs: int) -> None:
        wanted = min(self._settings.max_jobs, unfinished_runs)
        if time.monotonic() >= self._next_poll:
            self._poll()
            self._dismiss(self._idle()[: max(len(self._jobs) - wanted, 0)])
            self._next_poll = time.monotonic() + _POLL_SECONDS
        if len(self._jobs) < wanted and time.monotonic() >= self._next_submission:
            self._submit()

    def replace(self, worker: str) -> None:
        if worker not in self._dismissed:
            self._dismiss([worker])

    def note_progress(self) -> None:
        self._lost = 0

    def close(self) -> None:
        self._queue.cancel_all()

    def _submit(self) -> None:
        pause: float | None = _SUBMIT_SECONDS
        try:
            job = call("sbatch", "--parsable", script=self._script).split()[-1].partition(";")[0]
            self._jobs[job] = Job(job, "PENDING")
        except ChildProcessError as refusal:
            if (pause := self._refusals.pause_after(str(refusal))) is None:
                raise ChildProcessError(f"SLURM refuses the job ({refusal}). {ADVICE}") from None
        self._next_submission = time.monotonic() + (pause or 0.0)

    def _poll(self) -> None:
        if (jobs := self._queue.poll(self._jobs)) is None:
            return
        for job in (jobs[known] for known in self._jobs if jobs[known].has_ended):
            if job.state == UNSTARTABLE:
                raise ChildProcessError(job.describe_end())
            print(f"A Dask worker is lost and will be replaced: {job.describe_end()}; see {_LOGS}.", file=sys.stderr)
            self._lost += job.state != "PREEMPTED"
        # This adopts a job that sbatch submitted although it timed out.
        self._jobs = {job.id: job for job in jobs.values() if not job.has_ended and job.id not in self._dismissed}
        if self._jobs:
            self._refusals.note_live_job()
        if self._lost > self._settings.retries * self._settings.max_jobs and not self._scheduler.workers:
            raise ChildProcessError(f"{self._lost} Dask workers in a row ended without a result; see {_LOGS}")

    def _idle(self) -> list[str]:
        """The jobs that hold neither work nor a result, pending ones first."""
        busy = {
            str(worker.name) for worker in list(self._scheduler.workers.values()) if worker.processing or worker.nbytes
        }
        return sorted(self._jobs.keys() - busy, key=lambda job: self._jobs[job].state != "PENDING")

    def _dismiss(self, jobs: list[str]) -> None:
        self._queue.cancel(jobs)
        self._dismissed.update(jobs)
        self._jobs = {name: job for name, job in self._jobs.items() if name not in self._dismissed}


def job_script(shard: Shard, scheduler: str, security: Any) -> str:
    """The script holds the workers' key, so it reaches sbatch through a pipe and not as a file."""
    settings, minutes = shard.settings, shard.settings.wall_minutes
    assert minutes is not None
    tls = security.get_tls_config_for_role("worker")
    dask_settings = WORKER_SETTINGS | {
        "distributed.comm.require-encryption": True,
        "distributed.comm.tls.ca-file": tls["ca_file"],
        "distributed.comm.tls.worker.cert": tls["cert"],
        "distributed.comm.tls.worker.key": tls["key"],
    }
    exports = [
        f"export DASK_{name.upper().replace('.', '__').replace('-', '_')}={shlex.quote(str(value))}"
        for name, value in dask_settings.items()
    ]
    exports.append(f"export {RUNS_END}=$(( $(date +%s) + {usable_seconds(minutes):.0f} ))")
    flags = ["--no-dashboard", "--dashboard-address", f"{LOOPBACK}:0", "--preload", "relinet.study.executors.dask_exit"]
    job = SLURMJob(
        scheduler,
        name="$SLURM_JOB_ID",
        job_name=shard.job_name,
        queue=settings.partition,
        account=settings.account,
        cores=1,
        processes=1,
        memory=f"{memory_mb(shard.runs)}MiB",
        walltime=str(minutes),
        interface=settings.dask_interface,
        protocol="tls",
        nanny=False,
        python=_configured("python") or shlex.quote(sys.executable),
        worker_extra_args=[*(_configured("worker-extra-args") or ()), *flags],
        job_script_prologue=[*exports, *(_configured("job-script-prologue") or _configured("env-extra") or ())],
        job_extra_directives=[
            *(_configured("job-extra-directives") or _configured("job-extra") or ()),
            *([f"--qos={settings.qos}"] if settings.qos else []),
            f"--job-name={shard.job_name}",  # The queue is searched by it, so it overrules the user's.
        ],
        log_directory=_LOGS,
    )
    return str(job.job_script())


def _configured(name: str) -> Any:
    return dask.config.get(f"jobqueue.slurm.{name}", None)
