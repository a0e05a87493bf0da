"""The run store: every finished run, kept for good.

Each writer appends to a journal of its own, which is safe on NFS, and closed journals are compacted into
Parquet parts. A row may be in several files at once, but at no moment in none.
"""

import errno
import json
import os
import re
import secrets
import time
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import count, islice
from pathlib import Path

import pyarrow as pa
import pyarrow.parquet as pq

from relinet.errors import InputError
from relinet.study.files import sync_folder
from relinet.study.store.journal import CLOSED, OPEN, close_abandoned
from relinet.study.store.journal import StoredRun as StoredRun
from relinet.study.store.runs_file import FORMAT, STORED_COLUMNS, read_runs, write_runs

_VANISHED = (errno.ENOENT, errno.ESTALE)
"""What reading a file gives after another process has compacted it. NFS says the second to its other clients."""
_MAX_READS = 100
_BATCH_ROWS = 512
_PART_ROWS = 10_000
"""The most rows that compaction holds in memory, and so puts in one part."""
_MAX_SMALL_PARTS = 32
_TASK = re.compile(rb'"task": "(\w+)"')


def stored_id(row: StoredRun) -> str:
    """What tells two solves of the same run apart. It starts with the task."""
    return f"{row['task']} {row['started']} {row['host']}"


class Reader:
    """Reads a store while others write to it and compact it.

    It may keep to some columns and some tasks, and then needs memory for those alone, however large the store is.
    """

    def __init__(self, store: Path, columns: Sequence[str] | None = None, tasks: Collection[str] | None = None) -> None:
        self._store = store
        self._columns = list(columns or STORED_COLUMNS)
        self._tasks = tasks
        self._offsets: dict[str, int] = {}
        self._finished: set[str] = set()

    def news(self) -> list[StoredRun]:
        """The rows that have appeared since the last call. A row may come more than once."""
        rows: list[StoredRun] = []
        for attempt in count(1):
            try:
                # Journals first: a compacted one is gone only after its part has appeared.
                for folder in ("journals", "parts"):
                    for name in _names(self._store / folder):
                        if name not in self._finished:
                            rows += self.read(self._store / folder / name)
                break
            except OSError as error:
                if error.errno not in _VANISHED or attempt == _MAX_READS:
                    raise
                # NFS may go on listing a file for a while.
                time.sleep(min(0.01 * (attempt - 1), 1.0))
        return rows

    def read(self, path: Path) -> Iterator[StoredRun]:
        """The unread rows of one journal or part."""
        yield from self._read_part(path) if path.suffix == ".parquet" else self._read_journal(path)
        if path.suffix != OPEN:
            self._finished.add(path.name)

    def ignore(self, journal: Path) -> None:
        """Leave out a journal whose rows the caller knows, for as long as it is open."""
        self._finished.add(journal.name)

    def _read_part(self, path: Path) -> Iterator[StoredRun]:
        read_runs(path, [])  # Refuses what is damaged or too new.
        missing = dict.fromkeys(self._columns)
        with path.open("rb") as file, pq.ParquetFile(file, buffer_size=2**16, pre_buffer=False) as part:
            present = [column for column in self._columns if column in part.schema_arrow.names]
            try:
                for batch in part.iter_batches(_BATCH_ROWS, columns=present, use_threads=False):
                    yield from (missing | row for row in self._wanted(batch))
            except pa.ArrowInvalid:
                raise InputError(f"{path}: this file of runs is damaged. Restore it or remove it.") from None

    def _wanted(self, batch: pa.RecordBatch) -> list[StoredRun]:
        if self._tasks is not None:
            wanted = [task in self._tasks for task in batch["task"].to_pylist()]
            if not any(wanted):
                return []
            if not all(wanted):
                return [row for row, kept in zip(batch.to_pylist(), wanted, strict=True) if kept]
        return list(batch.to_pylist())

    def _read_journal(self, path: Path) -> Iterator[StoredRun]:
        with path.open("rb") as file:
            offset = file.seek(self._offsets.get(path.stem, 0))
            for line in file:
                if not line.endswith(b"\n"):
                    break
                offset += len(line)
                # Most lines are other jobs' runs, and finding that out is much cheaper than parsing them.
                if self._tasks is not None and (task := _TASK.search(line)) and task[1].decode() not in self._tasks:
                    continue
                row = _parse(line, path)
                if row is not None and (self._tasks is None or row["task"] in self._tasks):
                    yield {column: row.get(column) for column in self._columns}
        self._offsets[path.stem] = offset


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
    """Turn the closed and abandoned journals into parts, together with the small parts once there are many."""
    close_abandoned(store)
    try:
        files = [store / "journals" / name for name in _names(store / "journals") if name.endswith(CLOSED)]
        parts = (store / "parts" / name for name in _names(store / "parts"))
        small = [part for part in parts if _row_count(part) < _PART_ROWS // 2]
        files += small if len(small) > _MAX_SMALL_PARTS else []
        reader = Reader(store)
        _add_parts(store, (row for file in files for row in reader.read(file)))
        for file in files:
            file.unlink(missing_ok=True)
    except OSError as error:
        # If a file vanishes, another study is compacting too.
        if error.errno not in _VANISHED:
            raise


def _row_count(part: Path) -> int:
    read_runs(part, [])
    return int(pq.read_metadata(part).num_rows)


def merge(store: Path, source: Path) -> int:
    """Copy the rows that are new from another store or from a ``runs.parquet``, and return their number."""
    is_store = (source / "journals").is_dir() or (source / "parts").is_dir()
    if not is_store and not (source.suffix == ".parquet" and source.is_file()):
        raise InputError(f"{source}: this is no store. Name a folder such as results/store, or a runs.parquet.")
    present = set(map(stored_id, Reader(store, ("task", "started", "host")).news()))
    rows = Reader(source).read(source) if source.is_file() else Reader(source).news()
    new = {name: row for row in rows if (name := stored_id(row)) not in present}
    _add_parts(store, new.values())
    return len(new)


def _add_parts(store: Path, rows: Iterable[StoredRun]) -> None:
    """Write rows as parts that will be there after a power cut, so that their sources may be deleted."""
    rest = iter(rows)
    while distinct := {stored_id(row): row for row in islice(rest, _PART_ROWS)}:
        write_runs(store / "parts" / f"{secrets.token_hex(12)}.parquet", list(distinct.values()))
        sync_folder(store / "parts")
        sync_folder(store)
