"""Turn finished studies into the reference runs in results/reference.

    python benchmarks/ship_runs.py results/rudakov-reference/runs.parquet ...

A study must be whole, from committed code, and without faults. Its logs and host are dropped, and so is detail that no
table uses.
"""

import json
import sys
from itertools import pairwise
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from relinet.analysis.data.findings import find_faults, read_claims
from relinet.analysis.data.reference import FOLDER
from relinet.study.store.runs_file import read_runs

MACHINE = " (reference runs)"
"""With this after its processor, a table that mixes these times with anyone else's says so."""
MAX_EVENTS = 8
ROUNDED = (
    *("seconds", "root_seconds", "separation_seconds", "cpu_seconds", "wall_seconds"),
    *("peak_memory_mb", "process_memory_mb"),
)


def rounded(value: float | None, digits: int = 4) -> float | None:
    return None if value is None else float(f"{value:.{digits}g}")


def short_history(text: str) -> str:
    """The run's first design, its last few, and its end."""
    events = json.loads(text)
    designs = [event for before, event in pairwise([[0, None, None], *events]) if event[1] != before[1]]
    kept = [*designs[: 1 if len(designs) >= MAX_EVENTS else 0], *designs[1 - MAX_EVENTS :], *events[-1:]]
    return json.dumps([[rounded(seconds, 3), objective, rounded(bound)] for seconds, objective, bound in kept])


def anonymous(row: dict[str, Any]) -> dict[str, Any]:
    machine = {"log": "", "host": "", "cpu": row["cpu"].removesuffix(MACHINE) + MACHINE}
    return row | machine | {name: rounded(row[name]) for name in ROUNDED} | {"history": short_history(row["history"])}


def ship(source: Path) -> Path:
    table, about = read_runs(source)
    faults = [f.title for f in find_faults(read_claims(source)) if f.title not in ("Warnings", "Out of memory")]
    faults += ["Missing runs"] * (len(table) < about["planned"])
    faults += ["Uncommitted code"] * any(not each or "-" in each for each in table["commit"].unique().to_pylist())
    if faults:
        sys.exit(f"{source}: {', '.join(faults)}. Run the study to its end, without faults, from a clean checkout.")
    # Only a declared drawing is worth its network, and a library's is not ours to pass on.
    if not any(plot.get("kind") == "designs" for plot in about["plots"].values()):
        about["networks"] = {}
    schema = table.schema.with_metadata({"relinet": json.dumps(about)})
    target = FOLDER / f"{about['study'].removesuffix('-reference')}.parquet"
    rows = pa.Table.from_pylist(list(map(anonymous, table.to_pylist())), schema)
    pq.write_table(rows, target, compression="zstd", compression_level=19, write_statistics=False)
    return target


if __name__ == "__main__":
    for written in map(ship, map(Path, sys.argv[1:])):
        print(f"{written}: {pq.read_metadata(written).num_rows:,} runs in {written.stat().st_size / 1e6:.2f} MB")
