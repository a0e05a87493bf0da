"""Dividing the pending runs into the jobs that Snakemake schedules."""

import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from relinet.errors import InputError
from relinet.study.run import Run
from relinet.study.spec.settings import Settings

_ROUNDING = 1e-9
"""Keeps runs that fill their shards exactly from getting one more."""
PARENT_MB = 600
"""What a job needs beside its run's cap: for Snakemake or Dask, and for the process that watches the run."""

_WORTH_A_JOB = 900.0
"""The worst-case seconds below which runs are not spread over further jobs."""
CONTINUES = "The next run might not fit in this job's wall time. The shard continues in a new job."
"""The last words of a job that has not failed, though its status says so."""


@dataclass(frozen=True)
class Shard:
    """The runs of one job, with what it needs to do them. ``minutes`` is None where time is not limited."""

    runs: list[Run]
    minutes: int | None
    store: Path
    workdir: Path
    settings: Settings
    rejected: frozenset[str]
    cores: int
    owner: int | None
    """The process on the same machine whose death ends the job."""
    job_name: str = "relinet"
    """What SLURM's queue calls the jobs of this execution."""


def memory_mb(runs: list[Run]) -> int:
    return max(run.entrant.memory_mb for run in runs) + PARENT_MB


def worst_seconds(runs: list[Run]) -> float:
    return sum(run.entrant.hard_seconds for run in runs)


def usable_seconds(minutes: int) -> float:
    """The part of a job's wall time that is left for runs, after starting up, checking and storing."""
    return 60.0 * minutes - min(10.0 + 3 * minutes, 300.0)


def minutes_for(runs: list[Run], most: int) -> int:
    """The least wall time in which the runs are sure to fit, or ``most`` if that is less."""
    worst = worst_seconds(runs)
    return next((m for m in range(math.ceil(worst / 60), most) if usable_seconds(m) >= worst), most)


def least_minutes(runs: list[Run]) -> int:
    """The wall time that the longest of the runs needs."""
    return minutes_for([max(runs, key=lambda run: run.entrant.seconds)], 10**7)


def jobs_for(runs: list[Run], minutes: int) -> int:
    """The most jobs of this length that the runs can take, one after another."""
    hard = [run.entrant.hard_seconds for run in runs]
    if sum(hard) <= usable_seconds(minutes):
        return 1
    # A job stops only when the next run might not fit, and always does one.
    return min(len(runs), math.ceil(sum(hard) / max(usable_seconds(minutes) - max(hard), 1.0)))


def require_fit(runs: list[Run], minutes: int) -> None:
    """Refuse a run that no job is long enough for."""
    longest = max(runs, key=lambda run: run.entrant.seconds)
    if longest.entrant.hard_seconds > usable_seconds(minutes):
        raise InputError(
            f"wall_minutes: a run of {longest.entrant.label!r} may take {longest.entrant.seconds:g} s, which needs "
            f"a job of {least_minutes(runs)} minutes, not {minutes}. Raise wall_minutes, choose another "
            "partition, or lower the time limit."
        )


def split_locally(runs: list[Run], cores: int) -> list[list[Run]]:
    """A few shards a core, so that none idles at the end; but each costs a second or two to start."""
    wanted = math.ceil(worst_seconds(runs) / _WORTH_A_JOB)
    return _deal(runs, 1 if cores == 1 else min(max(wanted, cores), 4 * cores))


def split_for_cluster(runs: list[Run], minutes: int, most_jobs: int) -> list[list[Run]]:
    """Shards of one memory cap each, and about ``most_jobs`` at most: one that does not fit goes on in a new job."""
    by_memory = defaultdict(list)
    for run in runs:
        by_memory[run.entrant.memory_mb].append(run)
    size = max(min(_WORTH_A_JOB, usable_seconds(minutes)), worst_seconds(runs) / most_jobs)
    return [
        shard
        for alike in by_memory.values()
        for shard in _deal(alike, math.ceil(worst_seconds(alike) / size - _ROUNDING))
    ]


def _deal(runs: list[Run], count: int) -> list[list[Run]]:
    """Deal instances out like shuffled cards, or single runs where instances are few. Each shard keeps the order."""
    names = [run.case.key for run in runs]
    if len(set(names)) < 4 * count:
        names = [run.key for run in runs]
    hand = {name: at % count for at, name in enumerate(sorted(set(names)))}
    shards: list[list[Run]] = [[] for _ in range(count)]
    for name, run in zip(names, runs, strict=True):
        shards[hand[name]].append(run)
    return [shard for shard in shards if shard]
