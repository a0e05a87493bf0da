"""One execution of the workflow, as the Snakefile sees it: its paths, its shards, and its beginning and end."""

import json
import os
import secrets
import shutil
import sys
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import Any

from relinet.errors import BAD_INPUT, InputError
from relinet.study.keys import canonical, digest
from relinet.study.orders import write_order
from relinet.study.planning import shards
from relinet.study.planning.plan import Plan, plan_study
from relinet.study.planning.reuse import PlanStatus, plan_status
from relinet.study.run import Run
from relinet.study.running.ledger import try_lock
from relinet.study.running.progress import StudyProgress
from relinet.study.spec.settings import OVERRIDES, load_settings


@contextmanager
def plain_errors() -> Iterator[None]:
    """End Snakemake with bad input's one message, where it would print a traceback."""
    try:
        yield
    except InputError as error:
        print(f"error: {error}", file=sys.stderr, flush=True)
        os._exit(BAD_INPUT)


class Execution:
    """Only pending runs are put in shards, under names that no earlier execution has used.

    A shard is called ``<token>-<number>-<minutes>min-<memory>mb``. A cluster job reads the Snakefile again,
    and learns all it needs from that name and its order, without planning anew.
    """

    def __init__(self, config: Mapping[str, Any], workflow: Any) -> None:
        self._workflow = workflow
        self._token = secrets.token_hex(4)
        self._progress: StudyProgress | None = None
        self.planning = bool(workflow.is_main_process)
        with plain_errors():
            self.settings = load_settings(
                {**json.loads(os.environ.get(OVERRIDES, "{}")), **config}, Path.cwd(), Path(workflow.basedir)
            )
            self.folder = f"results/{self.plan.file.name if self.planning else 'study'}"
        self.work = f"{self.folder}/.work"

    @cached_property
    def plan(self) -> Plan:
        return plan_study(self.settings, Path.cwd(), Path(self._workflow.basedir))

    @cached_property
    def status(self) -> PlanStatus:
        with plain_errors():
            return plan_status(self.plan)

    @cached_property
    def collected(self) -> str:
        """A file whose name changes whenever ``runs.parquet`` would, even if no run is pending."""
        if not self.planning:
            return f"{self.work}/collected"
        plan = self.plan
        keys = digest(*(run.key for run in plan.runs))
        names = digest(*dict.fromkeys(subject.network.name for subject in plan.subjects))
        shown = canonical([plan.file.study.model_dump(), self.settings.model_dump()["extra_methods"], plan.published])
        return f"{self.work}/{digest(keys, names, shown, str(self.status.kept_stale))}.collected"

    def findings(self, *, outdated: bool) -> str:
        """The report's list of grave findings. Under a new name it makes Snakemake write the report again."""
        last = None if outdated else next(Path(self.work).glob("*.findings"), None)
        return str(last or f"{self.work}/{self._token}.findings")

    def shard_files(self, _wildcards: object = None) -> list[str]:
        """The shards' outputs. Snakemake must call this, because it reads the Snakefile before it has an executor."""
        return [f"{self.work}/{name}.parquet" for name in self._shards]

    @property
    def retries(self) -> int:
        """How often a shard's job may fail: by running out of wall time, and by bad luck."""
        jobs = (shards.jobs_for(runs, minutes) for runs, minutes in self._shards.values() if minutes)
        return max(jobs, default=1) - 1 + self.settings.retries

    def begin(self, keep: Collection[str]) -> None:
        """Lock the study, clear away what earlier executions left, write the jobs' orders, and show progress."""
        plan, work = self.plan, Path(self.work)
        plan.folder.mkdir(parents=True, exist_ok=True)
        # Unlike Snakemake's lock, this one ends with the process that holds it.
        self._lock = (plan.folder / ".lock").open("ab")
        with plain_errors():
            if not try_lock(self._lock):
                raise InputError(f"{plan.folder}: this study is running already. Wait for it, or stop it.")
        work.mkdir(exist_ok=True)
        for path in work.iterdir():
            if path.suffix and str(path) not in keep:
                path.unlink(missing_ok=True)
        shutil.rmtree(plan.folder / "partial", ignore_errors=True)
        write_order(work / "plan.order", (plan, self.status.pending))
        owner = None if self._on_cluster else os.getpid()
        cores = self._cores
        for name, (runs, minutes) in self._shards.items():
            shard = shards.Shard(
                runs, minutes, plan.store, plan.workdir, self.settings, self.status.rejected, cores, owner
            )
            write_order(work / f"{name}.order", shard)
        self._progress = StudyProgress(plan.store, self.status)
        self._progress.start()

    def end(self) -> None:
        if self._progress is not None:
            self._progress.stop()

    @property
    def on_dask(self) -> bool:
        return self.settings.executor.startswith("dask")

    @property
    def _on_cluster(self) -> bool:
        return not self.on_dask and self._workflow.executor_plugin is not None and self._workflow.non_local_exec

    @property
    def _cores(self) -> int:
        return min(self._workflow.resource_settings.cores or 1, 4096)

    @cached_property
    def _shards(self) -> dict[str, tuple[list[Run], int | None]]:
        """By name, each shard's runs and its wall time."""
        if not self.planning or not (pending := self.status.pending):
            return {}
        with plain_errors():
            parts = self._split(pending)
        return {
            f"{self._token}-{at}-{minutes or 0}min-{shards.memory_mb(runs)}mb": (runs, minutes)
            for at, (runs, minutes) in enumerate(parts)
        }

    def _split(self, pending: list[Run]) -> list[tuple[list[Run], int | None]]:
        if self._on_cluster or self.settings.executor == "dask-slurm":
            most = shards.wall_minutes(self.settings)
            shards.require_fit(pending, most)
        if self.on_dask:
            return [(pending, None)]
        if self._on_cluster:
            parts = shards.split_for_cluster(pending, most, self.settings.max_jobs)
            return [(runs, shards.minutes_for(runs, most)) for runs in parts]
        if self.settings.executor == "slurm":
            raise InputError(
                "executor: snakemake submits to SLURM by its profile. Add --profile workflow/profiles/slurm."
            )
        return [(runs, None) for runs in shards.split_locally(pending, self._cores)]
