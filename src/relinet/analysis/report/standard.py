"""The tables and plots that every study gets."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from relinet.analysis.data.runs import Runs
from relinet.analysis.data.statistics import Paired, holm, paired_test
from relinet.analysis.tables.grid import MISSING, Cell, Grid, Trail, number_cell
from relinet.study.spec.outputs import Plot, Table
from relinet.validation import validate

_MAX_DRAWN = 6
_REFERENCE = "auto"

SUMMARY = validate(
    Table,
    {
        "title": "Every method in every experiment",
        "rows": [{"by": "experiment", "label": "Experiment"}, {"by": "method", "label": "Method"}],
        "values": [
            {"label": "Runs"},
            {"label": "Solved", "where": {"solved": True}, "bold": "max"},
            {"label": "Limit (s)", "of": "time_limit", "stat": "list"},
            {"label": "Time (s)", "of": "time", "stat": "shifted-geomean", "bold": "min"},
            {"label": "Longest (s)", "of": "time", "stat": "max"},
            {"label": "Nodes", "of": "nodes", "stat": "shifted-geomean", "shift": 10, "format": ",.0f"},
            {"label": "Root gap", "of": "root_gap", "format": ".1%"},
            {"label": "Gap if unsolved", "of": "gap", "where": {"solved": False}, "format": ".1%"},
            {"label": "Primal integral (s)", "of": "primal_integral"},
            {"label": "Memory (MB)", "of": "peak_memory_mb", "stat": "max"},
        ],
        "notes": [
            "Time and nodes are geometric means, shifted by 1 s and by 10 nodes. An unsolved run counts as its time "
            "limit. Gaps and primal integrals are means, and memory is the peak."
        ],
    },
)


def standard_plots(runs: Runs) -> dict[str, Plot]:
    """Declare the plots that make sense for these runs."""
    if not runs.about.standard_plots:
        return {}
    experiments = dict(_experiments(runs))
    contested = [name for name, group in experiments.items() if group["method"].nunique() > 1]
    uneven = [name for name in contested if experiments[name]["time_limit"].nunique() > 1]
    notes = (
        [f"Time limits differ within: {', '.join(uneven)}. Methods with shorter ones solve fewer."] if uneven else []
    )
    common = {"panels": "experiment", "notes": notes}
    plots: dict[str, dict[str, object]] = {"solved": {"kind": "solved", "title": "Runs solved over time", **common}}
    if contested:
        title = "Performance profiles: higher is better"
        plots["profile"] = {"kind": "profile", "title": title, "experiments": contested, **common}
    if keys := _showcase(runs):
        panels = ["problem", "network"]
        plots["designs"] = {"kind": "designs", "title": "Some of the designs", "panels": panels, "where": {"key": keys}}
    return {name: validate(Plot, plot) for name, plot in plots.items()}


def paired_tests(runs: Runs) -> Grid | None:
    """Test each method against its experiment's reference. There is no table if no two methods share an instance."""
    rows: list[Trail] = []
    cells = []
    for name, group in _experiments(runs):
        times = group.groupby(["instance", "method"])["time"].min().unstack()
        methods = group["method"].unique().tolist()
        reference = _REFERENCE if _REFERENCE in methods else methods[0]
        pairs = {method: times[[method, reference]].dropna().to_numpy().T for method in methods if method != reference}
        tests = {method: paired_test(*pair) for method, pair in pairs.items() if pair.size}
        for (method, test), p in zip(tests.items(), holm([test.p for test in tests.values()]), strict=True):
            own, other = pairs[method]
            rows.append((name, reference, method))
            wins = [number_cell(flags.sum()) for flags in (own < other, own > other)]
            cells.append([number_cell(test.pairs), *wins, *ratio_cells(test._replace(p=p))])
    if not rows:
        return None
    columns = [
        ("", "Pairs"),
        ("Instances", "faster"),
        ("Instances", "slower"),
        *ratio_columns("Time / reference"),
    ]
    note = (
        "The ratio is a geometric mean over the same instances, with Student's interval. An unsolved run counts as its "
        "time limit. p is from Wilcoxon's signed-rank test, adjusted within each experiment by Holm's method; it needs "
        "six pairs that differ."
    )
    title = "Paired tests of time"
    return Grid(columns, cells, rows, ("Experiment", "Reference", "Method"), title, [note], runs.caveat)


def ratio_columns(heading: str) -> list[Trail]:
    return [(heading, "ratio"), (heading, "95% from"), (heading, "to"), ("", "p")]


def ratio_cells(test: Paired) -> list[Cell]:
    p = MISSING if np.isnan(test.p) else Cell("< 0.001" if test.p < 0.001 else f"{test.p:.3f}", test.p)
    return [*(number_cell(number) for number in (test.ratio, test.low, test.high)), p]


def _experiments(runs: Runs) -> Iterator[tuple[str, pd.DataFrame]]:
    frame = runs.frame[["experiments", "instance", "method", "time", "time_limit"]].explode("experiments")
    yield from frame.groupby("experiments", sort=False)


def _showcase(runs: Runs) -> list[str]:
    """Choose a few runs to draw: the best known designs with the most links, on different problems and networks."""
    frame = runs.frame
    best = frame.loc[runs.drawable & (frame["primal_gap"] == 0), ["key", "problem", "network", "built"]]
    best = (
        best.sort_values("built", ascending=False, kind="stable").drop_duplicates(["problem", "network"]).sort_index()
    )
    turns = best.groupby("problem").cumcount().sort_values(kind="stable")
    return best["key"][turns.index[:_MAX_DRAWN]].tolist()
