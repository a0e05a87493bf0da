"""Made-up runs, written as a study would write them."""

import json

import yaml

from relinet.analysis.data.runs import open_runs
from relinet.analysis.tables.tabulation import tabulate
from relinet.study.spec.outputs import Table
from relinet.study.store.runs_file import STORED_COLUMNS, STUDY_COLUMNS, write_runs
from relinet.validation import validate

AWKWARD = ["<script>alert(1)</script>", "=1+1", "$x$", "a_b%", r"$\nope{$ [*|&#~^", "_Łódź 東京 γ≤"]

SQUARE = {
    "format": 1,
    "links": [{"id": ends, "from": ends[0], "to": ends[1], "cost": 1} for ends in ("ab", "bc", "cd", "da", "ac")],
    "terminals": ["a", "c"],
}


def run(method="auto", network="square", **given):
    """An optimal, checked run. Keywords that are no columns are its parameters."""
    columns = {name: given.pop(name) for name in list(given) if name in {**STORED_COLUMNS, **STUDY_COLUMNS}}
    parameters = columns.pop("parameters", given)
    status = columns.get("status", "optimal")
    objective = columns.get("objective", 10.0 if status in ("optimal", "feasible") else None)
    row = {
        "experiments": ["main"],
        "network": network,
        "network_digest": network,
        "method": method,
        "problem": "some-problem",
        "parameters": parameters,
        "instance": f"{network} {parameters}",
        "status": status,
        "objective": objective,
        "bound": objective if status == "optimal" else None,
        "check": None if objective is None else "passed",
        "links": [] if objective is None else ["ab", "bc"],
        "seconds": columns.get("time_limit", 100.0) if status in ("feasible", "unknown") else 1.0,
        "time_limit": 100.0,
        "nodes": 1,
        "maximise": False,
        "stale": False,
        **columns,
    }
    nested = ("parameters", "options", "details", "cuts", "history")
    return {name: json.dumps(value) if name in nested else value for name, value in row.items()}


def write(folder, rows, **about):
    """Write ``runs.parquet``. Tables and plots may be given as YAML."""
    declared = {name: yaml.safe_load(about[name]) for name in ("tables", "plots") if isinstance(about.get(name), str)}
    keyed = [{"key": f"k{at}", **row} for at, row in enumerate(rows)]
    write_runs(folder / "runs.parquet", keyed, {"study": "made-up", "planned": len(rows), **about, **declared})
    return folder / "runs.parquet"


def table(folder, rows, declaration, **about):
    """Make one table, with the mistakes in it."""
    return tabulate(open_runs(write(folder, rows, **about)), validate(Table, yaml.safe_load(declaration)))
