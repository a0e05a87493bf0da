"""Which stored row, if any, answers a run."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from relinet.errors import InputError, unknown
from relinet.own_code import short_name
from relinet.study.keys import digest
from relinet.study.planning.plan import Plan
from relinet.study.run import Run
from relinet.study.store.run_store import Reader, StoredRun, stored_id

COLUMNS = (
    *("key", "task", "started", "host", "fingerprint"),
    *("status", "seconds", "peak_memory_mb", "process_memory_mb", "time_limit", "memory_limit_mb"),
)
"""All that :func:`best_stored` and the identity of a row depend on."""


def best_stored(run: Run, rows: Iterable[StoredRun]) -> StoredRun | None:
    """Choose among the rows of the run's task: today's code first, then these very limits, then the latest.

    An error under other limits comes last. One under these does not, or to solve a run again could hide its crash.
    """

    def rank(row: StoredRun) -> tuple[bool, bool, bool, str]:
        same = row["key"] == run.key
        return not is_stale(run, row), same, same or row["status"] != "error", row["started"]

    fitting = (row for row in rows if row["key"] == run.key or _limits_make_no_difference(run, row))
    return max(fitting, key=rank, default=None)


def is_stale(run: Run, row: StoredRun) -> bool:
    return bool(row["fingerprint"] != run.entrant.fingerprint)


def _limits_make_no_difference(run: Run, row: StoredRun) -> bool:
    seconds, memory = run.entrant.seconds, run.entrant.memory_mb
    # A method may stop a little before its limit, so only one that used under half of it ended by itself.
    timed_out = row["status"] in ("feasible", "unknown") and row["seconds"] >= row["time_limit"] / 2
    same_time = seconds == row["time_limit"] if timed_out else seconds >= min(row["time_limit"], row["seconds"])
    if row["status"] == "memory":
        return bool(same_time and memory == row["memory_limit_mb"])
    held = row.get("process_memory_mb") or row["peak_memory_mb"] or memory
    return bool(same_time and memory >= min(row["memory_limit_mb"], held))


def by_task(rows: Iterable[StoredRun]) -> dict[str, list[StoredRun]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row["task"]].append(row)
    return grouped


@dataclass(frozen=True)
class PlanStatus:
    """A plan set against the store. ``stale`` and ``errors`` are among the runs that are ``done``."""

    runs: int
    done: int
    stale: int
    errors: int
    pending: list[Run]
    """The runs to solve: the missing ones, and those that the settings ask to solve again."""
    rejected: frozenset[str]
    """The ids of the rows that pending runs are to replace."""
    kept_stale: int
    stale_methods: dict[str, int]
    """How many of those belong to each method."""
    answers: str = ""
    """A digest of which rows answer the runs."""

    @property
    def missing(self) -> int:
        return self.runs - self.done

    @property
    def core_hours(self) -> float:
        """What the pending runs cost if each uses its whole time limit."""
        return sum(run.entrant.seconds for run in self.pending) / 3600

    def counts(self) -> dict[str, float]:
        named = {name: getattr(self, name) for name in ("runs", "done", "missing", "stale", "errors", "core_hours")}
        return {**named, "to_solve": len(self.pending)}

    @property
    def tally(self) -> str:
        return f"{count_of_runs(self.runs)}: {self.done:,} done, {self.missing:,} missing, {self.stale:,} stale."

    @property
    def workload(self) -> str:
        return f"{len(self.pending):,} to solve, in at most {self.core_hours:,.2f} core-hours." if self.pending else ""

    def describe(self) -> str:
        lines = [self.tally]
        if self.kept_stale:
            methods = ", ".join(self.stale_methods)
            lines.append(f"The code of {methods} has changed since its stale runs. --rerun-stale solves them again.")
        if self.errors:
            lines.append(f"{self.errors:,} ended in an error. --retry-errors solves them again.")
        return "\n".join([*lines, self.workload]).rstrip()


def count_of_runs(count: int) -> str:
    return "1 run" if count == 1 else f"{count:,} runs"


def plan_status(plan: Plan) -> PlanStatus:
    stored = by_task(Reader(plan.store, COLUMNS, {run.task for run in plan.runs}).news())
    chosen = _chosen_to_rerun(plan)
    done = stale = errors = 0
    kept = Counter[str]()
    pending, answers, rejected = [], [], set[str]()
    for run in plan.runs:
        row = best_stored(run, stored[run.task]) if run.task in stored else None
        if row is None:
            pending.append(run)
            continue
        answers.append(stored_id(row))
        outdated = is_stale(run, row)
        failed = row["status"] == "error"
        done, stale, errors = done + 1, stale + outdated, errors + failed
        if run.key in chosen or (outdated and plan.settings.rerun_stale) or (failed and plan.settings.retry_errors):
            pending.append(run)
            rejected.update(map(stored_id, stored[run.task]))
        elif outdated:
            kept[run.entrant.title] += 1
    return PlanStatus(
        len(plan.runs), done, stale, errors, pending, frozenset(rejected), kept.total(), dict(kept), digest(*answers)
    )


def _chosen_to_rerun(plan: Plan) -> set[str]:
    """The keys of the runs that ``rerun`` names by ``all``, an experiment, a method, or ``experiment/method``."""
    if not (wanted := set(plan.settings.rerun)):
        return set()
    chosen, known = set[str](), {"all": None}
    for run, subject in zip(plan.runs, plan.subjects, strict=True):
        entrant, experiments = run.entrant, [subject.experiment, *plan.also_in.get(run.key, ())]
        methods = [entrant.label, entrant.title, *([] if entrant.command else [short_name(entrant.method)])]
        names = ["all", *experiments, *methods, *(f"{one}/{method}" for one in experiments for method in methods)]
        known |= dict.fromkeys(names)
        if not wanted.isdisjoint(names):
            chosen.add(run.key)
    for name in plan.settings.rerun:
        if name not in known:
            raise InputError(
                f"rerun: {unknown('method or experiment', name, sorted(known, key=lambda one: '/' in one))}"
            )
    return chosen
