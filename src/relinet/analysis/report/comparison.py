"""Two studies, or two versions of one, side by side."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.caveats import caveat_of
from relinet.analysis.data.findings import Finding, collect, contradictions, failed_checks, read_claims
from relinet.analysis.data.runs import Runs, open_runs
from relinet.analysis.data.statistics import Paired, holm, paired_test, pooled_times, shifted_geomean
from relinet.analysis.report.paired import ratio_cells, ratio_columns
from relinet.analysis.tables.grid import Grid, number_cell
from relinet.analysis.tables.marks import mark_notes, time_notes
from relinet.arrays import Ints
from relinet.errors import InputError, located, unknown

SIDES = ("old", "new")
_PAIR = ["instance", "method"]
_NOTE = (
    "Both sides get the shorter time limit, and an unsolved run counts as that. Time and nodes are geometric means, "
    "shifted by 1 s and by 10 nodes; nodes are those of the pairs that both solved. The ratio is a geometric mean with "
    "Student's interval, and p is from Wilcoxon's signed-rank test, adjusted by Holm's method."
)
_SEEDS = "A method's seeds count as their geometric mean, and as solved if all are."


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
    """``pairs`` has a row for each method and instance that both sides ran, with columns such as ``time_old``.

    ``rows`` are those of each side's runs that are in a pair.
    """

    old: Runs
    new: Runs
    pairs: pd.DataFrame
    rows: tuple[Ints, Ints]
    changes: list[Change]
    findings: list[Finding]

    @property
    def unpaired(self) -> tuple[int, int]:
        return len(self.old.frame) - len(self.rows[0]), len(self.new.frame) - len(self.rows[1])

    @property
    def caveat(self) -> str:
        sides = zip(SIDES, (self.old, self.new), self.rows, strict=True)
        each = {side: caveat_of(runs, rows, timed=True) for side, runs, rows in sides}
        caveats = [f"In the {side} study: {caveat}" for side, caveat in each.items() if caveat]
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
        new = self.new.frame.iloc[self.rows[1]]
        notes = [_NOTE, *([_SEEDS] if max(map(len, self.rows)) > len(self.pairs) else [])]
        notes += time_notes(new, np.flatnonzero(new["heuristic"])) + mark_notes(cell for line in cells for cell in line)
        return Grid(
            [*columns, *ratio_columns("New / old")],
            cells,
            rows=[(change.problem, change.method) for change in self.changes],
            stub=("Problem", "Method"),
            title=f"{self.old.about.study} (old) and {self.new.about.study} (new)",
            notes=[*notes, *([left_out] if any(self.unpaired) else [])],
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
    earlier, later = _matched(_longest(_relabelled(before.frame, renamed)), _longest(after.frame))
    if later.empty:
        raise InputError(f"{old} and {new} {_why_unpaired(before.frame, after.frame)}")
    pairs = _pooled(later).add_suffix("_new").join(_pooled(earlier).add_suffix("_old")).reset_index()
    rows = earlier.index.to_numpy(), later.index.to_numpy()
    claims = pd.concat([_claims(path, side) for path, side in zip((old, new), SIDES, strict=True)], ignore_index=True)
    lost = pairs[pairs["solved_old"] & ~pairs["solved_new"]]
    regressions = claims.merge(lost[["time_old"]].assign(key=lost["key_new"], method=lost["method"] + " (new)"))
    findings = [
        failed_checks(claims),
        contradictions(claims),
        collect(
            "No longer solved",
            "Only the old run ended within the shorter time limit.",
            regressions,
            lambda run: f"{run.status} after {run.seconds:.3g} s, but was solved in {run.time_old:.3g} s",
        ),
    ]
    return Comparison(before, after, pairs, rows, _changes(pairs), [finding for finding in findings if finding.count])


def _claims(path: Path, side: str) -> pd.DataFrame:
    claims = read_claims(path)
    return claims.assign(method=claims["method"] + f" ({side})")


def _relabelled(old: pd.DataFrame, renamed: Mapping[str, str]) -> pd.DataFrame:
    # A label that another has been renamed to gives way to it.
    old = old[old["method"].isin(list(renamed)) | ~old["method"].isin(list(renamed.values()))]
    return old.assign(method=[renamed.get(label, label) for label in old["method"]]).astype({"method": str})


def _longest(frame: pd.DataFrame) -> pd.DataFrame:
    """Keep one run of each method and seed on each instance: the one with the longest time limit."""
    covered = frame[frame["status"] != "unsupported"].sort_values("time_limit", kind="stable")
    return covered.drop_duplicates([*_PAIR, "method_seed"], keep="last").sort_index()


def _matched(*sides: pd.DataFrame) -> list[pd.DataFrame]:
    """Keep the runs that have a partner, as they would have ended under the shorter of the two limits."""
    limits = pd.concat([side.groupby(_PAIR)["time_limit"].min() for side in sides], axis="columns", join="inner")
    matched = []
    for side in sides:
        runs = side.join(limits.min(axis="columns").rename("limit"), on=_PAIR, how="inner").sort_index()
        cut = (runs["time_limit"] != runs["limit"]) & (runs["time"] > runs["limit"])
        time = runs["time"].mask(cut, runs["limit"])
        matched.append(runs.assign(time=time, solved=runs["solved"] & ~cut, hit_limit=runs["hit_limit"] | cut))
    return matched


def _pooled(runs: pd.DataFrame) -> pd.DataFrame:
    """Give a method's seeds on an instance one row, with the key of one that is not solved if there is any."""
    seeds = runs.sort_values("solved", kind="stable").groupby(_PAIR, sort=False)
    shared = seeds[["problem", "network", "key", "cpu", "solved"]].first()
    return pooled_times(runs, _PAIR).join(shared.assign(nodes=seeds["nodes"].mean()))


def _changes(pairs: pd.DataFrame) -> list[Change]:
    changes = []
    for (problem, method), group in pairs.groupby(["problem_new", "method"], sort=False):
        both, timed = group[group["solved_old"] & group["solved_new"]], group.dropna(subset=["time_old", "time_new"])
        columns = (timed[f"{name}_{side}"].to_numpy() for name in ("time", "hit_limit") for side in SIDES[::-1])
        changes.append(
            Change(
                problem,
                method,
                solved=tuple(int(group[f"solved_{side}"].sum()) for side in SIDES),
                time=tuple(shifted_geomean(timed[f"time_{side}"].to_numpy(), 1) for side in SIDES),
                nodes=tuple(shifted_geomean(both[f"nodes_{side}"].to_numpy(float), 10) for side in SIDES),
                test=paired_test(*columns)._replace(pairs=len(group)),
            )
        )
    adjusted = holm([change.test.p for change in changes])
    return [change._replace(test=change.test._replace(p=p)) for change, p in zip(changes, adjusted, strict=True)]


def _why_unpaired(old: pd.DataFrame, new: pd.DataFrame) -> str:
    if not old["instance"].isin(new["instance"]).any():
        return "share no instance. Compare studies of the same networks and parameters."
    before, after = (", ".join(frame["method"].unique()[:10]) for frame in (old, new))
    return f"share no method on any instance: one has {before}, and the other {after}. Use --pair OLD:NEW."
