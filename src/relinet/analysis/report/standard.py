"""The tables and plots that every study gets, as far as its runs call for them."""

from typing import Any

import pandas as pd

from relinet.analysis.data.runs import Runs
from relinet.study.spec.outputs import Plot, Table
from relinet.validation import validate

_MAX_DRAWN = 6
_MAX_BRIEF = 30
"""The rows that a terminal gets."""
_EQUAL = 1e-9
"""A design within this gap of the best known is as good."""

_ROWS = [{"by": "experiment", "label": "Experiment"}, {"by": "method", "label": "Method"}]
_UNSOLVED = {"where": {"solved": False}, "format": ".1%"}
_SUMMARY: dict[str, dict[str, Any]] = {
    "Instances": {"of": "instance", "stat": "distinct"},
    "Runs": {},
    "Solved": {"where": {"solved": True}, "bold": "max"},
    "Errors": {"where": {"status": "error"}},
    "Limit (s)": {"of": "time_limit", "stat": "list"},
    "Time (s)": {"of": "time", "stat": "shifted-geomean", "bold": "min", "spread": "std"},
    "Longest (s)": {"of": "time", "stat": "max"},
    "Nodes": {"of": "nodes", "stat": "shifted-geomean", "shift": 10, "format": ",.0f"},
    "Root gap": {"of": "root_gap", "format": ".1%"},
    "Bound gap": {"of": "bound_gap", **_UNSOLVED},
    "Design gap": {"of": "primal_gap", **_UNSOLVED},
    "Primal integral (s)": {"of": "primal_integral"},
    "Memory (MB)": {"of": "peak_memory_mb", "stat": "max", "format": ",.0f"},
}
_SUMMARY_NOTE = (
    "Time and nodes are geometric means, shifted by 1 s and by 10 nodes. Gaps are means, and are taken against the "
    "best known design; bound and design gaps are those of the runs that are not solved."
)
_BRIEF = ("Runs", "Solved", "Errors", "Time (s)", "Bound gap", "Design gap")
_QUALITY: dict[str, dict[str, Any]] = {
    "Runs": {},
    "With a design": {"of": "primal_gap", "stat": "share", "format": ".0%"},
    "Best known": {"of": "primal_gap", "where": {"primal_gap": {"max": _EQUAL}}, "stat": "share", "format": ".0%"},
    "Gap to best": {"of": "primal_gap", "spread": "std"},
    "Worst gap": {"of": "primal_gap", "stat": "max"},
    "Gap to bound": {"of": "proven_gap"},
    "Time used (s)": {"of": "seconds", "stat": "shifted-geomean", "spread": "std"},
    "Found at (s)": {"of": "found_seconds", "stat": "shifted-geomean"},
    "Primal integral (s)": {"of": "primal_integral"},
}
_QUALITY_NOTE = (
    "Gaps are means over the runs with a design: to the best design, and to the best bound, that any run has on the "
    "instance. Times are geometric means, shifted by 1 s. The primal integral of an unsolved run goes to the limit."
)


def standard_tables(runs: Runs) -> dict[str, Table]:
    """Declare the summary, and the quality of designs if there are heuristics."""
    values = _values(_SUMMARY, _telling(runs.frame))
    title = "Every method in every experiment"
    tables = {"summary": {"title": title, "rows": _ROWS, "values": values, "notes": _SUMMARY_NOTE}}
    if experiments := _with_heuristics(_listed(runs)):
        title, values = "Heuristics beside the other methods: how good, and how soon", _values(_QUALITY, [*_QUALITY])
        common: dict[str, Any] = {"rows": _ROWS, "experiments": experiments}
        tables["heuristics"] = {"title": title, "values": values, "notes": _QUALITY_NOTE, **common}
    return {name: validate(Table, table) for name, table in tables.items()}


def brief_table(runs: Runs) -> Table:
    """Declare a summary that fits a terminal: by experiment and method, or by method alone."""
    few = len(_listed(runs)[["experiment", "method"]].drop_duplicates()) <= _MAX_BRIEF
    labels = [label for label in _telling(runs.frame) if label in _BRIEF]
    return validate(Table, {"rows": _ROWS if few else _ROWS[1:], "values": _values(_SUMMARY, labels)})


def standard_plots(runs: Runs) -> dict[str, Plot]:
    """Declare the plots that make sense for these runs."""
    if not runs.about.standard_plots:
        return {}
    listed = _listed(runs)
    exact = listed[~listed["heuristic"] & (listed["status"] != "error")].groupby("experiment", sort=False)
    methods = exact["method"].nunique()
    shown = {
        "solved": ("Runs solved over time", methods.index.tolist()),
        "profile": ("Performance profiles: higher is better", methods.index[methods > 1].tolist()),
        "quality": ("Quality profiles: higher is better", _with_heuristics(listed)),
        "convergence": ("Gap to the best known design over time: lower is better", _with_heuristics(listed)),
    }
    plots: dict[str, dict[str, object]] = {}
    for kind, (title, experiments) in shown.items():
        if experiments or (kind == "solved" and not listed["heuristic"].any()):
            plots[kind] = {"kind": kind, "title": title, "experiments": experiments, "panels": "experiment"}
    if keys := _showcase(runs):
        panels = ["problem", "network"]
        plots["designs"] = {"kind": "designs", "title": "Some of the designs", "panels": panels, "where": {"key": keys}}
    return {name: validate(Plot, plot) for name, plot in plots.items()}


def _values(columns: dict[str, dict[str, Any]], labels: list[str]) -> list[dict[str, Any]]:
    return [{"label": label, **columns[label]} for label in labels]


def _telling(frame: pd.DataFrame) -> list[str]:
    """List the summary's columns, without those that these runs leave nothing to say in."""
    unsolved = (frame["hit_limit"] | frame["heuristic"]).any()
    wanted = {
        "Instances": frame["method_seed"].notna().any(),
        "Errors": (frame["status"] == "error").any(),
        "Bound gap": unsolved,
        "Design gap": unsolved,
        "Memory (MB)": frame["peak_memory_mb"].notna().any(),
    }
    return [label for label in _SUMMARY if wanted.get(label, True)]


def _listed(runs: Runs) -> pd.DataFrame:
    """List each run once for each of its experiments."""
    frame = runs.frame[["experiments", "method", "status", "heuristic"]]
    return frame.explode("experiments", ignore_index=True).rename(columns={"experiments": "experiment"})


def _with_heuristics(listed: pd.DataFrame) -> list[str]:
    return listed["experiment"][listed["heuristic"]].unique().tolist()


def _showcase(runs: Runs) -> list[str]:
    """Choose a few runs to draw: the best known designs with the most links, on different problems and networks."""
    frame = runs.frame
    best = frame.loc[runs.drawable & (frame["primal_gap"] == 0), ["key", "problem", "network", "built"]]
    best = (
        best.sort_values("built", ascending=False, kind="stable").drop_duplicates(["problem", "network"]).sort_index()
    )
    turns = best.groupby("problem").cumcount().sort_values(kind="stable")
    return best["key"][turns.index[:_MAX_DRAWN]].tolist()
