"""Snakemake's SLURM executor, with our own watch on the queue.

The plugin submits. It would also wait for ever on a job that was pre-empted, forgotten or unable to start.
"""

import re
import sys
import threading
from collections.abc import AsyncIterator, Iterator
from contextlib import suppress
from pathlib import Path
from shlex import quote
from typing import Any

from snakemake_executor_plugin_slurm import Executor
from snakemake_interface_executor_plugins.registry import ExecutorPluginRegistry

from relinet.study.planning.shards import CONTINUES
from relinet.study.slurm.queue import GONE, UNSTARTABLE, Job, Queue
from relinet.study.slurm.refusals import ADVICE, Refusals

_REFUSAL = re.compile(r"The error message was '(.*?)'\.\n +sbatch call", re.DOTALL)


def replace_slurm_executor(job_name: str, qos: str | None) -> None:
    """Make ``--executor slurm`` mean ours, so that all of the plugin's flags and users' profiles keep working."""

    class Named(SlurmExecutor):
        def __init__(self, workflow: Any, logger: Any) -> None:
            super().__init__(workflow, logger, job_name=job_name, qos=qos)

    ExecutorPluginRegistry().get_plugin("slurm").executor = Named


class SlurmExecutor(Executor):  # type: ignore[misc]
    def __init__(self, workflow: Any, logger: Any, *, job_name: str, qos: str | None) -> None:
        self._refusals = Refusals()
        self._stopping = threading.Event()
        flags = workflow.executor_settings
        flags.qos = flags.qos or qos
        flags.status_command = None  # Both are used, so the plugin's warnings about the choice do not apply.
        super().__init__(workflow, logger)
        self.run_uuid = f"{flags.jobname_prefix}_{job_name}" if flags.jobname_prefix else job_name
        self._queue = Queue(self.run_uuid, self._submitted_job_clusters)

    def get_account_arg(self, job: Any) -> Iterator[str]:
        """Guess no account, and leave it to sbatch to judge one."""
        account = None if self.workflow.executor_settings.no_account else job.resources.get("slurm_account")
        yield f" -A {quote(str(account))}" if account else ""

    def run_job(self, job: Any) -> None:
        if not self._stopping.is_set():
            super().run_job(job)

    def report_job_error(self, job_info: Any, msg: str | None = None, **details: Any) -> None:
        """The plugin calls this when sbatch refuses a job."""
        found = _REFUSAL.search(msg or "")
        refusal = " ".join((found[1] if found else msg or "").split())
        if (pause := self._refusals.pause_after(refusal)) is None:
            self._give_up(job_info, f"SLURM refuses the job ({refusal}). {ADVICE}")
        else:
            later = threading.Timer(pause, self._submit_again, [job_info])
            later.daemon = True
            later.start()

    async def check_active_jobs(self, active_jobs: list[Any]) -> AsyncIterator[Any]:
        jobs = self._queue.poll([info.external_jobid for info in active_jobs]) if active_jobs else None
        for info in active_jobs:
            if jobs is not None and (job := jobs[info.external_jobid]).has_ended:
                self._settle(info, job)
            else:
                self._refusals.note_live_job()
                yield info

    async def sleep(self) -> None:
        self._stopping.wait(self.workflow.remote_execution_settings.seconds_between_status_checks)

    def cancel_jobs(self, _active_jobs: list[Any]) -> None:
        """Those that are still on their way into the queue are cancelled by :meth:`shutdown`."""
        self.wait = False
        self._stopping.set()
        self._queue.cancel_all()

    def shutdown(self) -> None:
        self.wait = False
        self._stopping.set()
        super().shutdown()
        if not self.workflow.remote_execution_settings.immediate_submit:
            self._queue.cancel_all()

    def _settle(self, info: Any, job: Job) -> None:
        log = Path(info.aux["slurm_logfile"])
        if job.state == "COMPLETED" or (job.state == GONE and all(Path(file).exists() for file in info.job.output)):
            self._discard(log)
            self.report_job_success(info)
        elif job.state == UNSTARTABLE:
            self._give_up(info, job.describe_end())
        elif job.state == "PREEMPTED":
            print(f"{job.describe_end()}. Its finished runs are kept, and a new job carries on.", file=sys.stderr)
            self._submit_again(info)
        elif any(CONTINUES in _read(Path(file)) for file in (log, *info.job.log)):
            self._discard(log)
            for file in info.job.log:  # Or a job that fails before it writes its own would pass for this one.
                Path(file).unlink(missing_ok=True)
            self._submit_again(info)
        else:
            self._fail(info, f"{job.describe_end()}; see {log}" if log.exists() else job.describe_end())

    def _submit_again(self, info: Any) -> None:
        """It was not the job's fault, so this is not one of its retries."""
        info.job.attempt -= 1
        self.workflow.scheduler.error_callback(info.job)

    def _give_up(self, info: Any, message: str) -> None:
        info.job.attempt = info.job.restart_times + 1
        self._fail(info, message)

    def _fail(self, info: Any, message: str) -> None:
        info.job.log_error(message)
        self.workflow.scheduler.error_callback(info.job)

    def _discard(self, log: Path) -> None:
        if not self.workflow.executor_settings.keep_successful_logs:
            with suppress(OSError):
                log.unlink()


def _read(log: Path) -> str:
    with suppress(OSError):
        return log.read_text(errors="replace")
    return ""
