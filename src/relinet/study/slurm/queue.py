"""The fate of the jobs with one name. A job is waited for only while SLURM's queue lists it as alive."""

import re
import sys
import time
from collections import Counter
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from relinet.study.slurm.commands import call, table

GONE = "GONE"
"""The state of a job that the queue has forgotten, as it does after MinJobAge, and that accounting does not know."""
UNSTARTABLE = "UNSTARTABLE"
"""The state of a job that we have cancelled because it would be pending for ever."""

_ENDINGS = {
    "COMPLETED": "ended",
    "FAILED": "failed",
    "CANCELLED": "was cancelled",
    "PREEMPTED": "was pre-empted",
    "TIMEOUT": "ran out of wall time",
    "DEADLINE": "missed its deadline",
    "OUT_OF_MEMORY": "ran out of memory",
    "NODE_FAIL": "lost its node",
    "BOOT_FAIL": "got a node that did not boot",
    GONE: "has left the queue, and SLURM no longer knows why",
    UNSTARTABLE: "can never start",
}
_REMEDIES = {
    "PartitionTimeLimit|MaxWallDurationPerJob|MaxCpuMinutesPerJob": "Lower wall_minutes, or choose another partition",
    "MaxMemoryPer(Job|Node)|MaxMemPerLimit": "Lower the study's memory_mb, or choose another partition",
    "InvalidAccount|AccountNotAllowed": "Set account to one that may use the partition",
    "InvalidQOS|QOSNotAllowed": "Set qos to one that may use the partition",
}
"""The reasons for pending that do not pass by waiting."""
_QUIET_SECONDS = 20.0
"""Jobs are pending for a moment on any cluster, and the reason that is given at first may be outdated."""


class Job(NamedTuple):
    id: str
    state: str
    reason: str = ""
    partitions: str = ""

    @property
    def has_ended(self) -> bool:
        return self.state in _ENDINGS

    @property
    def remedy(self) -> str | None:
        return next((remedy for reasons, remedy in _REMEDIES.items() if re.search(reasons, self.reason)), None)

    def describe_end(self) -> str:
        why = f" ({self.reason}). {self.remedy}" if self.state == UNSTARTABLE else ""
        return f"SLURM job {self.id} {_ENDINGS[self.state]}{why}"


class Queue:
    """``clusters`` are those that jobs were sent to, if not this one."""

    def __init__(self, name: str, clusters: Collection[str] = ()) -> None:
        self._name = name
        self._clusters = clusters
        self._first_pending: dict[str, float] = {}
        self._reasons: dict[str, str] = {}
        self._said: set[str] = set()

    def poll(self, expected: Collection[str]) -> dict[str, Job] | None:
        """The jobs by id, all the ``expected`` ones among them, or None if SLURM does not answer."""
        query = ("--me", "--all", "--array", "--states=all", "--noheader", "--format=%i|%T|%r|%P")
        try:
            jobs = {row[0]: Job(*row[:4]) for row in table("squeue", *query, *self._selection())}
        except ChildProcessError as error:
            self._say("no answer", f"SLURM does not answer ({error}). The study keeps asking.")
            return None
        self._said.discard("no answer")
        jobs |= self._from_accounting([job for job in expected if job not in jobs])
        pending = [job for job in jobs.values() if job.state == "PENDING"]
        # With several partitions the reason may hold for one alone.
        hopeless = [
            job
            for job in pending
            if job.remedy and "," not in job.partitions and self._reasons.get(job.id) == job.reason
        ]
        self.cancel([job.id for job in hopeless])
        self._explain([job for job in pending if job not in hopeless])
        return jobs | {job.id: job._replace(state=UNSTARTABLE) for job in hopeless}

    def cancel(self, jobs: Collection[str]) -> None:
        if jobs:
            with suppress(ChildProcessError):
                call("scancel", *self._selection(), *jobs)

    def cancel_all(self) -> None:
        """Cancel by name, which also finds a job that sbatch submitted without saying so."""
        with suppress(ChildProcessError):
            call("scancel", *self._selection())

    def _selection(self) -> list[str]:
        return [f"--name={self._name}", *self._cluster_flags()]

    def _cluster_flags(self) -> list[str]:
        return [f"--clusters={','.join(sorted(self._clusters))}"] if self._clusters else []

    def _from_accounting(self, forgotten: list[str]) -> dict[str, Job]:
        jobs = {job: Job(job, GONE) for job in forgotten}
        if forgotten:
            query = ("--allocations", "--noheader", "--parsable2", "--format=JobID,State", *self._cluster_flags())
            with suppress(ChildProcessError):
                for job, words, *_ in table("sacct", *query, f"--jobs={','.join(forgotten)}"):
                    # Accounting may lag, and call a job running that is long gone.
                    if job in jobs and (state := words.partition(" ")[0]) in _ENDINGS:
                        jobs[job] = Job(job, state)
        return jobs

    def _explain(self, pending: list[Job]) -> None:
        now = time.monotonic()
        self._reasons = {job.id: job.reason for job in pending}
        self._first_pending = {job.id: self._first_pending.get(job.id, now) for job in pending}
        waiting = [
            job for job in pending if job.reason != "None" and now > self._first_pending[job.id] + _QUIET_SECONDS
        ]
        for reason, count in Counter(job.reason for job in waiting).items():
            remedy = Job("", "PENDING", reason).remedy
            jobs = "1 SLURM job is" if count == 1 else f"{count} SLURM jobs are"
            self._say(reason, f"{jobs} pending, for the reason {reason}." + (f" {remedy}." if remedy else ""))

    def _say(self, topic: str, message: str) -> None:
        if topic not in self._said:
            self._said.add(topic)
            print(message, file=sys.stderr, flush=True)
