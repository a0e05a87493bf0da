"""The report's last tables: the runs one by one, and where they came from."""

import numpy as np
import pandas as pd

from relinet.analysis.data.metrics import plain
from relinet.analysis.data.runs import Runs
from relinet.analysis.tables.grid import MISSING, Cell, Grid, number_cell

MAX_LISTED = 1000
_MAX_VALUES = 8

_NUMBERS = {
    "objective": ("Objective", ".7g"),
    "bound": ("Bound", ".7g"),
    "gap": ("Gap", ".2%"),
    "seconds": ("Seconds", None),
    "nodes": ("Nodes", None),
    "cuts": ("Cuts", None),
    "peak_memory_mb": ("MB", ".0f"),
}
_ORIGINS = {
    "relinet_version": "relinet",
    "commit": "Commit",
    "scip_version": "SCIP",
    "highs_version": "HiGHS",
    "numpy_version": "numpy",
    "cpu": "CPU",
    "host": "Host",
    "time_limit": "Time limit (s)",
    "memory_limit_mb": "Memory limit (MB)",
}


def run_list(runs: Runs) -> Grid:
    """List the runs with the parameters that vary. Of a large study: the errors and a sample."""
    frame = runs.frame
    varied = [name for name in frame if name.startswith("parameters.") and frame[name].nunique() > 1]
    notes = []
    if len(frame) > MAX_LISTED:
        errors = np.flatnonzero(frame["status"] == "error")[: MAX_LISTED // 2]
        # A regular step could fall in with the order of the methods, and list only one of them.
        others = np.random.default_rng(0).choice(len(frame), MAX_LISTED - len(errors), replace=False)
        frame = frame.iloc[np.union1d(errors, others)]
        notes.append(f"{len(frame):,} of {len(runs.frame):,} runs: errors, and a random sample. runs.parquet has all.")
    names = [name.partition(".")[2] for name in varied]
    settings = [
        ", ".join(f"{name}={plain(value)[:40]}" for name, value in zip(names, line, strict=True) if not pd.isna(value))
        for line in frame[varied].to_numpy(object).tolist()
    ]
    columns = {
        "Experiment": [Cell(", ".join(names)) for names in frame["experiments"]],
        "Network": _words(frame["network"]),
        **({"Parameters": [Cell(text) for text in settings]} if varied else {}),
        "Method": _words(frame["method"]),
        "Status": _words(frame["status"].where(frame["stale"].ne(True), frame["status"] + " (stale)")),
        **{label: [number_cell(x, spec) for x in frame[name]] for name, (label, spec) in _NUMBERS.items()},
        "Key": _words(frame["key"].str[:8]),
    }
    return Grid([(label,) for label in columns], list(zip(*columns.values(), strict=True)), notes=notes)


def provenance(frame: pd.DataFrame) -> dict[str, str]:
    """Say with what, where and when runs were solved. Where they differ, each value has its number of runs."""
    facts = {}
    for column, label in _ORIGINS.items():
        counts = frame[column][frame[column] != ""].value_counts()
        values = [plain(value) + (f" ({count:,} runs)" if len(counts) > 1 else "") for value, count in counts.items()]
        rest = len(values) - _MAX_VALUES
        facts[label] = "; ".join(values[:_MAX_VALUES]) + (f"; and {rest:,} more" if rest > 0 else "")
    if len(started := frame["started"].dropna()):
        facts["Started (UTC)"] = " to ".join(when[:19].replace("T", " ") for when in (started.min(), started.max()))
    if len(frame):
        facts["CPU time"], facts["Wall time"] = (_duration(frame[f"{kind}_seconds"].sum()) for kind in ("cpu", "wall"))
    return {label: text for label, text in facts.items() if text}


def _words(column: pd.Series) -> list[Cell]:
    return [Cell(text) if isinstance(text, str) else MISSING for text in column]


def _duration(seconds: float) -> str:
    size, unit = (3600, "hours") if seconds >= 7200 else (60, "minutes") if seconds >= 120 else (1, "seconds")
    return f"{seconds / size:,.1f} {unit}"
