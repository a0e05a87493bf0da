"""``runs.parquet``: one row a run, with all else that a report needs in the file's metadata."""

import json
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from relinet.errors import InputError
from relinet.study.files import replacing

FORMAT = 1
_TEXT, _REAL = pa.string(), pa.float64()

STORED_COLUMNS = {
    "key": _TEXT,
    "task": _TEXT,  # The key without the limits.
    "instance": _TEXT,
    "problem": _TEXT,
    "time_limit": _REAL,
    "memory_limit_mb": _REAL,
    "status": _TEXT,
    "objective": _REAL,
    "bound": _REAL,
    "gap": _REAL,
    "links": pa.list_(_TEXT),
    "seconds": _REAL,
    "nodes": pa.int64(),
    "root_bound": _REAL,
    "root_seconds": _REAL,
    "cuts": _TEXT,  # JSON: {family: count}
    "separation_seconds": _REAL,
    "peak_memory_mb": _REAL,  # What the run took.
    "process_memory_mb": _REAL,  # What counted against the cap. Rows without it have that as their peak.
    "history": _TEXT,  # JSON: [[seconds, objective, bound], ...]
    "check": _TEXT,
    "message": _TEXT,
    "log": _TEXT,
    "details": _TEXT,  # JSON: {name: value}
    "fingerprint": _TEXT,
    "relinet_version": _TEXT,
    "scip_version": _TEXT,
    "highs_version": _TEXT,
    "numpy_version": _TEXT,
    "commit": _TEXT,
    "cpu": _TEXT,
    "host": _TEXT,
    "started": _TEXT,  # ISO 8601, UTC
    "cpu_seconds": _REAL,
    "wall_seconds": _REAL,
}
"""What the store keeps of a run."""

STUDY_COLUMNS = {
    "experiments": pa.list_(_TEXT),
    "network": _TEXT,
    "network_digest": _TEXT,
    "parameters": _TEXT,  # JSON: the generator's parameters, the labels and the instance's parameters
    "method": _TEXT,  # The label.
    "variant": _TEXT,  # The varied options that the label does not name.
    "method_seed": pa.int64(),
    "options": _TEXT,  # JSON
    "maximise": pa.bool_(),
    "stale": pa.bool_(),
}
"""What a study adds to a stored run."""
_ADDED_LATER = ("numpy_version", "process_memory_mb", "variant", "method_seed")
"""Columns that a file of this format may lack. They are read as missing values."""


def write_runs(path: Path, rows: Sequence[Mapping[str, Any]], about: Mapping[str, Any] | None = None) -> None:
    """Write rows, all at once or not at all: a study's with ``about``, and the store's without.

    ``about`` has ``study`` (its name), ``description``, ``planned`` (a number of runs), ``tables`` and ``plots``
    (as declared), ``reference``, ``heuristics`` (whether a method is one, where that is known), ``published`` (CSV text
    by name) and ``networks`` (a few instance files by digest, to draw on).
    """
    columns = STORED_COLUMNS if about is None else {"key": _TEXT, **STUDY_COLUMNS, **STORED_COLUMNS}
    schema = pa.schema(columns, metadata={"relinet": json.dumps({"format": FORMAT, **(about or {})})})
    with replacing(path) as temporary:
        pq.write_table(pa.Table.from_pylist(rows, schema), temporary, compression="zstd")


def read_runs(path: Path, columns: Sequence[str] | None = None) -> tuple[Any, dict[str, Any]]:
    """Read a file of runs as an Arrow table, and what it says about itself."""
    try:
        with pq.ParquetFile(path) as file:
            about = json.loads((file.schema_arrow.metadata or {})[b"relinet"])
            if about["format"] > FORMAT:
                raise InputError(f"{path}: format {about['format']} is newer than this relinet reads. Upgrade it.")
            every = STORED_COLUMNS | (STUDY_COLUMNS if "study" in about else {})
            return _with_missing(file.read(columns, use_threads=False), every if columns is None else columns), about
    except (pa.ArrowInvalid, KeyError):
        raise InputError(f"{path}: this is not a whole file of relinet's runs. Restore it or remove it.") from None


def _with_missing(table: Any, columns: Collection[str]) -> Any:
    """Add those of the columns that an older file lacks."""
    for name in _ADDED_LATER:
        if name in columns and name not in table.column_names:
            table = table.append_column(name, pa.nulls(len(table), (STORED_COLUMNS | STUDY_COLUMNS)[name]))
    return table
