"""Two studies, or two versions of one, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.findings import Finding, collect, contradictions, failed_checks, read_claims
from relinet.analysis.data.runs import Runs, open_runs
from relinet.analysis.data.statistics import Paired, holm, paired_test, shifted_geomean
from relinet.analysis.report.standard import ratio_cells, ratio_columns
from relinet.analysis.tables.grid import Grid, number_cell
from relinet.errors import InputError, located, unknown

SIDES = ("old", "new")
_MEASURED = ["solved", "seconds", "time_limit", "nodes", "status", "cpu"]
_NOTE = (
    "Both sides get the shorter time limit, and an unsolved run counts as that. Time and nodes are geometric means, "
    "shifted by 1 s and by 10 nodes; nodes are those of the pairs that both solved. The ratio is a geometric mean with "
    "Student's interval, and p is from Wilcoxon's signed-rank test, adjusted by Holm's method."
)


class Change(NamedTuple):
    """How one method fares. Each pair of figures is the old one, then the new."""

    problem: str
    method: str
    solved: tuple[int, ...]
    time: tuple[float, ...]
    nodes: tuple[float, ...]
    test: Paired


@dataclass(frozen=True)
class Comparison:
    """``pairs`` has a row for each method and instance that both sides ran, with columns such as ``time_old``."""

    old: Runs
    new: Runs
    pairs: pd.DataFrame
    changes: list[Change]
    findings: list[Finding]

    @property
    def unpaired(self) -> tuple[int, int]:
        return len(self.old.frame) - len(self.pairs), len(self.new.frame) - len(self.pairs)

    @property
    def caveat(self) -> str:
        sides = zip(SIDES, (self.old, self.new), strict=True)
        caveats = [f"The {side} study is unfinished. {runs.caveat}" for side, runs in sides if runs.caveat]
        if (self.pairs["cpu_old"].fillna("") != self.pairs["cpu_new"].fillna("")).any():
            caveats.append("The runs were timed on different CPUs.")
        return " ".join(caveats)

    def grid(self) -> Grid:
        columns = [("", "Pairs"), *((name, side) for name in ("Solved", "Time (s)", "Nodes") for side in SIDES)]
        cells = [
            [
                *map(number_cell, (change.test.pairs, *change.solved, *change.time)),
                *(number_cell(nodes, ",.0f") for nodes in change.nodes),
                *ratio_cells(change.test),
            ]
            for change in self.changes
        ]
        left_out = "Runs without a partner, which are left out: {:,} old, {:,} new.".format(*self.unpaired)
        return Grid(
            [*columns, *ratio_columns("New / old")],
            cells,
            rows=[(change.problem, change.method) for change in self.changes],
            stub=("Problem", "Method"),
            title=f"{self.old.about.study} (old) and {self.new.about.study} (new)",
            notes=[_NOTE, *([left_out] if any(self.unpaired) else [])],
            caveat=self.caveat,
        )


def compare(old: Path, new: Path, renamed: Mapping[str, str]) -> Comparison:
    """Pair the runs of two ``runs.parquet`` by instance and method. ``renamed`` maps old labels to new ones."""
    before, after = open_runs(old), open_runs(new)
    for path, runs, labels in ((old, before, renamed.keys()), (new, after, renamed.values())):
        known = runs.frame["method"].unique().tolist()
        if missing := [label for label in labels if label not in known]:
            with located(path):
                raise unknown("method", missing[0], known)
    pairs = _pair(before.frame, after.frame, renamed)
    if pairs.empty:
        raise InputError(f"{old} and {new} {_why_unpaired(before.frame, after.frame)}")
    claims = pd.concat([_claims(path, side) for path, side in zip((old, new), SIDES, strict=True)], ignore_index=True)
    lost = pairs[pairs["solved_old"] & ~pairs["solved_new"]]
    regressions = claims.merge(lost[["key", "seconds_old", "method"]].assign(method=lost["method"] + " (new)"))
    findings = [
        failed_checks(claims),
        contradictions(claims),
        collect(
            "No longer solved",
            "Only the old run ended within the shorter time limit.",
            regressions,
            lambda run: f"{run.status} after {run.seconds:.3g} s, but was solved in {run.seconds_old:.3g} s",
        ),
    ]
    return Comparison(before, after, pairs, _changes(pairs), [finding for finding in findings if finding.count])


def _claims(path: Path, side: str) -> pd.DataFrame:
    claims = read_claims(path)
    return claims.assign(method=claims["method"] + f" ({side})")


def _pair(old: pd.DataFrame, new: pd.DataFrame, renamed: Mapping[str, str]) -> pd.DataFrame:
    # A label that another has been renamed to gives way to it.
    old = old[old["method"].isin(list(renamed)) | ~old["method"].isin(list(renamed.values()))]
    old = old.assign(method=[renamed.get(label, label) for label in old["method"]]).astype({"method": str})
    earlier = _longest(old)[["instance", "method", *_MEASURED]]
    later = _longest(new)[["instance", "method", "problem", "key", *_MEASURED]]
    pairs = earlier.merge(later, on=["instance", "method"], suffixes=[f"_{side}" for side in SIDES])
    limit = np.fmin(pairs["time_limit_old"], pairs["time_limit_new"])
    for side in SIDES:
        seconds = pairs[f"seconds_{side}"]
        cut_short = (pairs[f"time_limit_{side}"] != limit) & (seconds > limit)
        pairs[f"solved_{side}"] &= ~cut_short
        pairs[f"time_{side}"] = seconds.where(pairs[f"solved_{side}"] | limit.isna(), limit)
    return pairs


def _longest(frame: pd.DataFrame) -> pd.DataFrame:
    """Keep one run of each method on each instance: the one with the longest time limit."""
    covered = frame[frame["status"] != "unsupported"].sort_values("time_limit", kind="stable")
    return covered.drop_duplicates(["instance", "method"], keep="last").sort_index()


def _changes(pairs: pd.DataFrame) -> list[Change]:
    changes = []
    for (problem, method), group in pairs.groupby(["problem", "method"], sort=False):
        both = group[group["solved_old"] & group["solved_new"]]
        changes.append(
            Change(
                problem,
                method,
                solved=tuple(int(group[f"solved_{side}"].sum()) for side in SIDES),
                time=tuple(shifted_geomean(group[f"time_{side}"].to_numpy(), 1) for side in SIDES),
                nodes=tuple(shifted_geomean(both[f"nodes_{side}"].to_numpy(float), 10) for side in SIDES),
                test=paired_test(group["time_new"].to_numpy(), group["time_old"].to_numpy()),
            )
        )
    adjusted = holm([change.test.p for change in changes])
    return [change._replace(test=change.test._replace(p=p)) for change, p in zip(changes, adjusted, strict=True)]


def _why_unpaired(old: pd.DataFrame, new: pd.DataFrame) -> str:
    if not old["instance"].isin(new["instance"]).any():
        return "share no instance. Compare studies of the same networks and parameters."
    before, after = (", ".join(frame["method"].unique()[:10]) for frame in (old, new))
    return f"share no method on any instance: one has {before}, and the other {after}. Use --pair OLD:NEW."
