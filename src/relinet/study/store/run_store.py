"""The run store: every finished run, kept for good.

Each writer appends to a journal of its own, which is safe on NFS, and closed journals are compacted into
Parquet parts. A row may be in several files at once, but at no moment in none.
"""

import json
import os
import secrets
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from relinet.errors import InputError
from relinet.study.store.runs_file import FORMAT, STORED_COLUMNS, read_runs, write_runs

StoredRun = dict[str, Any]

_SYNC_SECONDS = 1.0
_MAX_PARTS = 32


def stored_id(row: StoredRun) -> str:
    """What tells two solves of the same run apart."""
    return f"{row['task']} {row['started']} {row['host']}"


class Journal:
    """Appends rows, a line each. A row is out of the process when ``append`` returns."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._synced = 0.0

    def append(self, row: StoredRun) -> None:
        line = memoryview(json.dumps({"format": FORMAT, **row}).encode() + b"\n")
        while line:
            line = line[self._file.write(line) :]
        if time.monotonic() > self._synced + _SYNC_SECONDS:
            os.fsync(self._file.fileno())
            self._synced = time.monotonic()


@contextmanager
def open_journal(store: Path) -> Iterator[Journal]:
    """Start a new journal. That of a killed writer keeps the suffix ``.open`` and is read like any other."""
    path = store / "journals" / f"{secrets.token_hex(12)}.open"
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        with path.open("xb", buffering=0) as file:
            yield Journal(file)
            os.fsync(file.fileno())
    finally:
        with suppress(OSError):
            path.rename(path.with_suffix(".jsonl"))


class Reader:
    """Reads a store while others write to it and compact it. It may keep to some columns and some tasks."""

    def __init__(self, store: Path, columns: Sequence[str] | None = None, tasks: Collection[str] | None = None) -> None:
        self._store = store
        self._columns = list(columns or STORED_COLUMNS)
        self._tasks = tasks
        self._offsets: dict[str, int] = {}
        self._finished: set[str] = set()

    def news(self) -> list[StoredRun]:
        """The rows that have appeared since the last call. A row may come more than once."""
        rows: list[StoredRun] = []
        while True:
            try:
                # Journals first: a compacted one is gone only after its part has appeared.
                for folder in ("journals", "parts"):
                    for name in _names(self._store / folder):
                        if name not in self._finished:
                            rows += self.read(self._store / folder / name)
                return rows
            except FileNotFoundError:
                continue

    def read(self, path: Path) -> list[StoredRun]:
        """The unread rows of one journal or part."""
        rows = self._read_part(path) if path.suffix == ".parquet" else self._read_journal(path)
        if path.suffix != ".open":
            self._finished.add(path.name)
        return rows

    def _read_part(self, path: Path) -> list[StoredRun]:
        table = read_runs(path, self._columns)[0]
        if self._tasks is not None:
            wanted = [task in self._tasks for task in table["task"].to_pylist()]
            table = table if all(wanted) else table.filter(wanted)
        return list(table.to_pylist())

    def _read_journal(self, path: Path) -> list[StoredRun]:
        rows = []
        with path.open("rb") as file:
            offset = file.seek(self._offsets.get(path.stem, 0))
            for line in file:
                if not line.endswith(b"\n"):
                    break
                offset += len(line)
                row = _parse(line, path)
                if row is not None and (self._tasks is None or row["task"] in self._tasks):
                    rows.append({column: row.get(column) for column in self._columns})
        self._offsets[path.stem] = offset
        return rows


def _names(folder: Path) -> list[str]:
    try:
        with os.scandir(folder) as entries:
            return [entry.name for entry in entries if not entry.name.startswith(".") and entry.is_file()]
    except FileNotFoundError:
        return []


def _parse(line: bytes, path: Path) -> StoredRun | None:
    """Read a line, or return None for one that a crash or a full disk has torn."""
    try:
        row = json.loads(line)
    except ValueError:
        return None
    if not isinstance(row, dict) or "format" not in row:
        return None
    if row["format"] > FORMAT:
        raise InputError(f"{path}: format {row['format']} is newer than this relinet reads. Upgrade relinet.")
    return row if "task" in row else None


def compact(store: Path) -> None:
    """Turn the closed journals into one part, together with the smaller parts once there are many."""
    files = [store / "journals" / name for name in _names(store / "journals") if name.endswith(".jsonl")]
    parts = [store / "parts" / name for name in _names(store / "parts")]
    # If a file vanishes, another study is compacting too.
    with suppress(FileNotFoundError):
        if len(parts) > _MAX_PARTS:
            files += sorted(parts, key=lambda part: part.stat().st_size)[: _MAX_PARTS // 2]
        reader = Reader(store)
        _add_part(store, (row for file in files for row in reader.read(file)))
        for file in files:
            file.unlink(missing_ok=True)


def merge(store: Path, source: Path) -> int:
    """Copy the rows that are new from another store or from a ``runs.parquet``, and return their number."""
    is_store = (source / "journals").is_dir() or (source / "parts").is_dir()
    if not is_store and not (source.suffix == ".parquet" and source.is_file()):
        raise InputError(f"{source}: this is no store. Name a folder such as results/store, or a runs.parquet.")
    present = set(map(stored_id, Reader(store, ("task", "started", "host")).news()))
    rows = Reader(source).read(source) if source.is_file() else Reader(source).news()
    return _add_part(store, (row for row in rows if stored_id(row) not in present))


def _add_part(store: Path, rows: Iterable[StoredRun]) -> int:
    distinct = list({stored_id(row): row for row in rows}.values())
    if distinct:
        write_runs(store / "parts" / f"{secrets.token_hex(12)}.parquet", distinct)
    return len(distinct)
