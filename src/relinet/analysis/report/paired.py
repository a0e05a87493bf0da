"""The table of paired tests: each method's times against a reference's, on the same instances."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from relinet.analysis.data.caveats import caveat_of
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.statistics import MIN_PAIRS, Paired, holm, paired_test, pooled_times
from relinet.analysis.tables.grid import MISSING, Cell, Grid, Trail, number_cell
from relinet.analysis.tables.marks import mark_notes, time_notes, with_limits
from relinet.arrays import Ints

_DEFAULT_REFERENCE = "auto"
_COLUMNS = ["experiments", "instance", "method", "method_label", "heuristic", "time", "hit_limit"]
_NOTE = (
    "The ratio is a geometric mean over the same instances, with Student's interval; a method's seeds count as their "
    "geometric mean. p is from Wilcoxon's signed-rank test, adjusted within each experiment by Holm's method. Both the "
    f"interval and p need {MIN_PAIRS} pairs."
)


def paired_tests(runs: Runs) -> Grid | None:
    """Test each method against its experiment's reference. There is no table if no two methods share an instance."""
    rows: list[Trail] = []
    cells = []
    members: list[Ints] = []
    for name, group in runs.frame[_COLUMNS].explode("experiments").groupby("experiments", sort=False):
        if (timed := group.dropna(subset="time")).empty:
            continue
        reference = _reference(timed, runs.about.reference)
        tests = _tests(timed, reference)
        for (method, test), p in zip(tests.items(), holm([test.p for test in tests.values()]), strict=True):
            rows.append((name, reference, method))
            cells.append([*map(number_cell, (test.pairs, test.faster, test.slower)), *ratio_cells(test._replace(p=p))])
            members.append(group.index[group["method"].isin([method, reference])].to_numpy())
    if not rows:
        return None
    held = np.unique(np.concatenate(members))
    return Grid(
        [("", "Pairs"), ("Instances", "faster"), ("Instances", "slower"), *ratio_columns("Time / reference")],
        cells,
        rows,
        stub=("Experiment", "Reference", "Method"),
        title="Paired tests of time",
        notes=[_NOTE, *time_notes(runs.frame, held), *mark_notes(cell for line in cells for cell in line)],
        caveat=caveat_of(runs, held, timed=True),
        row_runs=members,
    )


def ratio_columns(heading: str) -> list[Trail]:
    return [(heading, "ratio"), (heading, "95% from"), (heading, "to"), ("", "p")]


def ratio_cells(test: Paired) -> list[Cell]:
    """Write a ratio, its interval and p. If a limit has made the ratio a bound, the interval is open on that side."""
    low = MISSING if test.limited.high else number_cell(test.low)
    high = MISSING if test.limited.low else number_cell(test.high)
    p = MISSING if np.isnan(test.p) else Cell("< 0.001" if test.p < 0.001 else f"{test.p:.3f}", test.p)
    return [with_limits(number_cell(test.ratio), test.limited), low, high, p]


def _reference(runs: pd.DataFrame, chosen: Sequence[str]) -> str:
    """Take the first of the chosen methods that has runs here, or else auto, or else the first exact method."""
    for wanted in (*chosen, _DEFAULT_REFERENCE):
        for column in ("method", "method_label"):
            if len(found := runs["method"][runs[column] == wanted]):
                return found.iloc[0]
    return runs.sort_values("heuristic", kind="stable")["method"].iloc[0]


def _tests(runs: pd.DataFrame, reference: str) -> dict[str, Paired]:
    pooled = pooled_times(runs, ["instance", "method"])
    times, cut = pooled["time"].unstack(), pooled["hit_limit"].unstack(fill_value=False)
    tests = {
        method: paired_test(*(table[name].to_numpy() for table in (times, cut) for name in (method, reference)))
        for method in runs["method"].unique()
        if method != reference
    }
    return {method: test for method, test in tests.items() if test.pairs}
