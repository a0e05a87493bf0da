"""One execution of the workflow, as the Snakefile sees it: its paths, its shards, and its beginning and end."""

import atexit
import json
import os
import secrets
import shutil
import socket
import sys
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from relinet.errors import BAD_INPUT, InputError
from relinet.study.driver import summary
from relinet.study.driver.console import Console
from relinet.study.driver.job_logs import JobLogs
from relinet.study.driver.jobs import Jobs
from relinet.study.driver.launch import launched
from relinet.study.driver.progress import StudyProgress
from relinet.study.driver.slurm_executor import replace_slurm_executor
from relinet.study.keys import canonical, digest
from relinet.study.planning.plan import Plan, plan_study
from relinet.study.planning.reuse import PlanStatus, plan_status
from relinet.study.running.claims import try_lock
from relinet.study.slurm.queue import Queue
from relinet.study.spec.settings import OVERRIDES, load_settings
from relinet.study.store.run_store import stored_id
from relinet.study.store.runs_file import read_runs

_SOLVING_RULES = {"prepare_networks", "solve_shard"}
_FORCED = (
    "Forcing solves every run again; the stored ones are kept. The setting rerun takes chosen methods or experiments."
)
_TOUCHED = (
    "--touch changes only files' dates: missing runs stay missing, and stale ones are solved again only if asked."
)
_NO_CONDA = (
    "No conda environment is made for the jobs: they run in Snakemake's own, which has relinet already. "
    "To make that one with conda, see envs/environment.yaml."
)


@contextmanager
def plain_errors() -> Iterator[None]:
    """End Snakemake with one message for bad input or a full disk, where it would print a traceback."""
    try:
        yield
    except (InputError, OSError) as error:
        print(f"error: {error}", file=sys.stderr, flush=True)
        os._exit(BAD_INPUT if isinstance(error, InputError) else 1)


class Execution:
    """Snakemake makes this as it reads the Snakefile, and knows its executor and its targets only afterwards.

    ``table`` gives the summary table of the results in a folder. With ``relay_logs`` the jobs' logs are shown.
    """

    def __init__(
        self,
        config: Mapping[str, Any],
        workflow: Any,
        *,
        table: Callable[[Path], str] = lambda _: "",
        relay_logs: bool = False,
    ) -> None:
        self._workflow = workflow
        self._table = table
        self._relay_logs = relay_logs
        self._advice = summary.Advice(config)
        self._token = secrets.token_hex(4)
        self._findings = ""
        self._progress: StudyProgress | None = None
        self._ended = False
        self.planning = bool(workflow.is_main_process)
        with plain_errors():
            self.settings = load_settings(
                {**json.loads(os.environ.get(OVERRIDES, "{}")), **config}, Path.cwd(), Path(workflow.basedir)
            )
            self._launched = launched(self.settings, Path.cwd())
            self.folder = f"results/{self.plan.file.name if self.planning else 'study'}"
        self.work = f"{self.folder}/.work"
        if self.planning:
            self._job_name = f"{self.plan.file.name[:40]}-{self._token}"
            self._console = Console(workflow.output_settings, self._relay)
            self._console.install()
            _do_without_conda(workflow.deployment_settings)
            replace_slurm_executor(self._job_name, self.settings.qos)

    @cached_property
    def plan(self) -> Plan:
        return (
            self._launched[0] if self._launched else plan_study(self.settings, Path.cwd(), Path(self._workflow.basedir))
        )

    @cached_property
    def status(self) -> PlanStatus:
        with plain_errors():
            return self._launched[1] if self._launched else plan_status(self.plan)

    @cached_property
    def collected(self) -> str:
        """A file whose name changes whenever ``runs.parquet`` would, even if no run is pending."""
        if not self.planning:
            return f"{self.work}/collected"
        plan = self.plan
        keys = digest(*(run.key for run in plan.runs))
        names = digest(*dict.fromkeys(subject.network.name for subject in plan.subjects))
        shown = canonical([plan.file.study.model_dump(), self.settings.model_dump()["extra_methods"], plan.published])
        marker = f"{self.work}/{digest(keys, names, shown, str(self.status.kept_stale))}.collected"
        # Another study, or a merge, may have replaced rows in the store. No name can foresee those of pending runs.
        with suppress(OSError, InputError):
            if not self.status.pending and _answers(plan.folder / "runs.parquet") != self.status.answers:
                Path(marker).unlink()
        return marker

    def findings(self, *, outdated: bool) -> str:
        """The report's list of grave findings. Under a new name it makes Snakemake write the report again."""
        last = None if outdated else next(Path(self.work).glob("*.findings"), None)
        self._findings = str(last or f"{self.work}/{self._token}.findings")
        return self._findings

    def shard_files(self, _wildcards: object = None) -> list[str]:
        """The shards' outputs. Snakemake must call this, because it reads the Snakefile before it has an executor."""
        if not self.planning:
            return []
        files = [f"{self.work}/{name}.parquet" for name in self._jobs.shards]
        if self._executing and self._workflow.execution_settings.no_hooks:
            self.begin()
        return files

    def runs_file(self, wildcards: Any) -> str:
        """The input of a table or plot that was asked for by name."""
        with plain_errors():
            if self.planning and wildcards.study != self.plan.file.name:
                raise InputError(
                    f"results/{wildcards.study}: the study is {self.plan.file.name!r}. Add --config study=NAME."
                )
        return f"results/{wildcards.study}/runs.parquet"

    @property
    def retries(self) -> int:
        return self._jobs.retries

    def begin(self, keep: Collection[str] = ()) -> None:
        """Lock the study, clear away what earlier executions left, write the jobs' orders, and show progress."""
        if self._progress is not None or not self._executing:
            return
        status = self._jobs.status
        logs = JobLogs(self.plan.folder / "logs", self._token)
        with plain_errors():
            self._lock()
            # If runs are pending, runs.parquet is out of date even if this execution never gets to replace it.
            outdated = {self.collected} if status.pending else set()
            self._clear({self.collected, self._findings, *keep} - outdated)
            logs.clear()
            prepared = self._launched is not None and status is self._launched[1]
            self._jobs.write_orders(Path(self.work), self._job_name, prepared=prepared)
        if self._workflow.is_rule("solve_shard"):
            self._workflow.get_rule("solve_shard").restart_times = self.retries
        _say(summary.opening(status, self._advice))
        self._progress = StudyProgress(self.plan.store, status, logs.news if self._relay_logs else list)
        self._progress.start()

    def end(self) -> None:
        """Stop the bar and sum up. Snakemake calls no hook when it has nothing to do, so this also runs at exit."""
        if self._ended:
            return
        self._ended = True
        if self._progress is not None:
            self._progress.stop()
            if self.settings.executor == "dask-slurm":
                Queue(self._job_name).cancel_all()
        if self._workflow.dryrun:
            print(summary.preview(self.plan, self._jobs.status, self._advice), flush=True)
        elif self._executing:
            with suppress(OSError):
                print(self._closing(), flush=True)

    @property
    def _executing(self) -> bool:
        return self._workflow.executor_plugin is not None and not self._workflow.dryrun and not self._workflow.touch

    @cached_property
    def _jobs(self) -> Jobs:
        """Made when Snakemake builds its graph, which is the first time that all of its flags are known."""
        workflow, status = self._workflow, self.status
        scheduling = workflow.executor_plugin is not None
        with plain_errors():
            if scheduling and workflow.touch:
                _say(_TOUCHED)
                status = replace(status, pending=[])
            elif workflow.dag_settings.forceall or _SOLVING_RULES & set(map(str, workflow.dag_settings.forcerun)):
                status = plan_status(replace(self.plan, settings=self.settings.model_copy(update={"rerun": ["all"]})))
                if scheduling:
                    _say(_FORCED)
            jobs = Jobs(self.plan, status, workflow, self._token)
        if scheduling:
            atexit.register(self.end)
        return jobs

    def _lock(self) -> None:
        """Unlike Snakemake's lock, this one ends with the process that holds it."""
        path = self.plan.folder / ".lock"
        path.parent.mkdir(parents=True, exist_ok=True)
        self._locked = path.open("a+b", buffering=0)
        if not try_lock(self._locked):
            raise InputError(
                f"{self.plan.folder}: this study is running already ({path.read_text(errors='replace')}). Wait for it, "
                f"or stop it. If that machine has crashed and NFS still holds its lock, delete {path}."
            )
        self._locked.truncate(0)
        self._locked.write(f"process {os.getpid()} on {socket.gethostname()}".encode())

    def _clear(self, keep: Collection[str]) -> None:
        work = Path(self.work)
        work.mkdir(exist_ok=True)
        for path in work.iterdir():
            if path.suffix and str(path) not in keep:
                path.unlink(missing_ok=True)
        shutil.rmtree(self.plan.folder / "partial", ignore_errors=True)

    def _relay(self) -> None:
        if self._progress is not None:
            self._progress.relay()

    def _closing(self) -> str:
        folder = self.plan.folder
        runs, findings = folder / "runs.parquet", self.plan.workdir / self._findings
        unsolved = len(self._jobs.status.pending) if self._progress is None else self._progress.unfinished
        collected = runs.exists() and (self.plan.workdir / self.collected).exists()
        if not collected or (unsolved and self._progress is None):
            left = f"{unsolved:,} of its runs are still to solve" if unsolved else "its runs are yet to be collected"
            return f"The study did not finish: {left}. Every finished run is kept, and the same command carries on."
        counts = summary.closing(runs, self._advice)
        if not findings.is_file() or findings.stat().st_mtime < runs.stat().st_mtime:
            return counts + ("\nThe tables were not written; the error is above." if self._console.saw_error else "")
        grave = [f"error: {finding}" for finding in findings.read_text(encoding="utf-8").splitlines()]
        where = f"The tables are in {folder / 'tables'}, beside plots/, report.html and runs.parquet."
        return "\n".join(["", *filter(None, [self._table(folder).rstrip(), where]), counts, *grave])


def _answers(runs: Path) -> str:
    return digest(*map(stored_id, read_runs(runs, ["task", "started", "host"])[0].to_pylist()))


def _do_without_conda(deployment: Any) -> None:
    """The rules' environment tells what they need, but they run in the one that has read the Snakefile."""
    others = {method for method in deployment.deployment_method if method.name != "CONDA"}
    if others != deployment.deployment_method:
        deployment.deployment_method = others
        _say(_NO_CONDA)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
