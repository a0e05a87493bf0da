"""The jobs of one execution: its pending runs as named shards, and the orders that tell each job its work."""

import os
from collections import defaultdict
from pathlib import Path
from typing import Any, NamedTuple

from relinet.errors import InputError
from relinet.study.orders import write_order
from relinet.study.planning import shards
from relinet.study.planning.plan import Plan
from relinet.study.planning.reuse import PlanStatus
from relinet.study.run import Run
from relinet.study.slurm.limits import longest_job

_MAX_CORES = 4096


class StudyOrder(NamedTuple):
    """For the jobs before and after the shards. ``unprepared`` are the runs whose networks are yet to be got."""

    plan: Plan
    pending: list[Run]
    unprepared: list[Run]
    cores: int


class Jobs:
    """Only pending runs are put in shards, under names that no earlier execution has used.

    A shard is called ``<token>-<number>-<minutes>min-<memory>mb``. A cluster job reads the Snakefile again,
    and learns all it needs from that name and its order, without planning anew.
    """

    def __init__(self, plan: Plan, status: PlanStatus, workflow: Any, token: str) -> None:
        self.plan = plan
        self.status = status
        self._workflow = workflow
        self._on_dask = plan.settings.executor.startswith("dask")
        self._on_cluster = not self._on_dask and workflow.executor_plugin is not None and workflow.non_local_exec
        self._cores = min(workflow.resource_settings.cores or 1, _MAX_CORES)
        parts = self._split(status.pending) if status.pending else []
        self.shards = {
            f"{token}-{at}-{minutes or 0}min-{shards.memory_mb(runs)}mb": (runs, minutes)
            for at, (runs, minutes) in enumerate(parts)
        }
        """By name, each shard's runs and its wall time."""

    @property
    def retries(self) -> int:
        """How often a shard's job may fail. Only our SLURM executor tells a spent wall time from a failure."""
        if not self._on_cluster or self._workflow.executor_plugin.name == "slurm":
            return self.plan.settings.retries
        jobs = (shards.jobs_for(runs, minutes) for runs, minutes in self.shards.values() if minutes)
        return max(jobs, default=1) - 1 + self.plan.settings.retries

    def write_orders(self, work: Path, job_name: str, *, prepared: bool) -> None:
        plan, pending = self.plan, self.status.pending
        cores = min(self._workflow.resource_settings.local_cores or 1, _MAX_CORES) if self._on_cluster else self._cores
        write_order(work / "plan.order", StudyOrder(plan, pending, [] if prepared else pending, cores))
        owner = None if self._on_cluster else os.getpid()
        by_task = defaultdict(list)
        for row in self.status.rejected:
            by_task[row.partition(" ")[0]].append(row)
        for name, (runs, minutes) in self.shards.items():
            rejected = frozenset(row for run in runs for row in by_task.get(run.task, ()))
            shard = shards.Shard(
                runs, minutes, plan.store, plan.workdir, plan.settings, rejected, cores, owner, job_name
            )
            write_order(work / f"{name}.order", shard)

    def _split(self, pending: list[Run]) -> list[tuple[list[Run], int | None]]:
        settings = self.plan.settings
        executing = self._workflow.executor_plugin is not None and not self._workflow.dryrun
        if settings.executor == "slurm" and executing and not self._on_cluster:
            raise InputError(
                "executor: snakemake submits to SLURM by its profile. Add --profile workflow/profiles/slurm."
            )
        if self._on_cluster or settings.executor == "dask-slurm":
            most = settings.wall_minutes or self._longest_job(pending)
            shards.require_fit(pending, most)
        if self._on_dask:
            return [(pending, None)]
        if self._on_cluster:
            parts = shards.split_for_cluster(pending, most, settings.max_jobs)
            return [(runs, shards.minutes_for(runs, most)) for runs in parts]
        return [(runs, None) for runs in shards.split_locally(pending, self._cores)]

    def _longest_job(self, pending: list[Run]) -> int:
        settings = self.plan.settings
        qos = getattr(self._workflow.executor_settings, "qos", None) or settings.qos
        return longest_job(settings.partition, settings.account, qos, shards.least_minutes(pending))
