"""What a reader must know before trusting the figures of some runs."""

import pandas as pd

from relinet.analysis.data.endings import stopped_sooner
from relinet.analysis.data.runs import Runs
from relinet.arrays import Ints
from relinet.errors import first_few

RERUN = "To solve them again, add --rerun-stale to relinet run, or rerun_stale=true to snakemake's --config."
_MAX_NAMED = 4


def caveat_of(runs: Runs, rows: Ints, *, timed: bool) -> str:
    """Say if the study is partial, and if these runs are stale, errors, unequally limited or timed on several CPUs."""
    held = runs.frame[["method", "status", "stale", "cpu", "instance", "time_limit", "hit_limit"]].iloc[pd.unique(rows)]
    caveats = [runs.caveat]
    if len(stale := held["method"][held["stale"].eq(True)]):
        caveats += [f"Stale: {_some(stale, held)} came from code that has changed since.", RERUN]
    if len(errors := held["method"][held["status"] == "error"]):
        caveats.append(f"Errors: {_some(errors, held)} ended in an error.")
    if len(short := held[stopped_sooner(held)]):
        most = held["time_limit"][held["instance"].isin(short["instance"])].max()
        stopped = f"{_some(short['method'], held)} stopped at {listed_limits(short['time_limit'])} s"
        caveats.append(f"Unequal limits: {stopped}, where others had up to {most:,g} s.")
    if timed and (cpus := held["cpu"][held["cpu"] != ""].dropna()).nunique() > 1:
        caveats.append(f"The runs were timed on different CPUs: {named(cpus)}.")
    return " ".join(filter(None, caveats))


def named(names: pd.Series) -> str:
    """List the first few distinct names."""
    return first_few(names.unique().tolist(), _MAX_NAMED)


def listed_limits(seconds: pd.Series) -> str:
    return " or ".join(f"{limit:,g}" for limit in sorted(seconds.unique()))


def _some(methods: pd.Series, held: pd.DataFrame) -> str:
    return f"{len(methods):,} of {len(held):,} runs ({named(methods)})"
