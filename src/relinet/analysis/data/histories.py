"""The runs' histories as arrays, with an entry for each event."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from relinet.arrays import Floats, Ints, Mask

_BATCH = 2048
"""Histories are read this many at a time, since together they can be larger than all the rest."""


class Events(NamedTuple):
    """Events by run and then by time. ``rows`` are those of ``runs.parquet``, and a missing value is NaN."""

    rows: Ints
    seconds: Floats
    objectives: Floats
    bounds: Floats

    @property
    def first(self) -> Mask:
        """Flag the first event of each run."""
        return np.diff(self.rows, prepend=-1) != 0

    @property
    def last(self) -> Mask:
        return np.diff(self.rows, append=-1) != 0

    def among(self, kept: Mask) -> "Events":
        return Events._make(column[kept] for column in self)


def new_designs(path: Path) -> Events:
    """Read the events at which a run's objective changes."""

    def changes(events: Events) -> Events:
        objectives = np.nan_to_num(events.objectives, nan=np.inf)
        return events.among(objectives != np.where(events.first, np.inf, np.roll(objectives, 1)))

    return _joined(list(map(changes, _batches(path))))


def thinned_events(path: Path, most: int) -> Events:
    """Read at most ``most`` events of each run, evenly chosen, with its first and its last among them."""

    def thinned(events: Events) -> Events:
        _, starts, owners, counts = np.unique(events.rows, return_index=True, return_inverse=True, return_counts=True)
        slots = (np.arange(len(owners)) - starts[owners]) * (most - 1) // np.maximum(counts[owners] - 1, 1)
        return events.among(events.first | (np.diff(slots, prepend=-1) != 0))

    return _joined(list(map(thinned, _batches(path))))


def _batches(path: Path) -> Iterator[Events]:
    first = 0
    with pq.ParquetFile(path) as file:
        for batch in file.iter_batches(_BATCH, columns=["history"], use_threads=False):
            yield _parsed(batch["history"], first)
            first += len(batch)


def _parsed(histories: Any, first: int) -> Events:
    """Arrow splits the text far faster than a JSON parser."""
    inner = pc.ascii_trim(histories, "[] ")
    fields = pc.split_pattern(pc.if_else(pc.equal(inner, ""), None, inner), ",")
    texts = pc.ascii_trim(pc.list_flatten(fields), "[] ")
    numbers = pc.if_else(pc.equal(texts, "null"), None, texts).cast(pa.float64()).to_numpy(zero_copy_only=False)
    return Events(first + pc.list_parent_indices(fields).to_numpy()[::3], *numbers.reshape(-1, 3).T)


def _joined(parts: list[Events]) -> Events:
    nothing = Events(np.zeros(0, dtype=np.int64), *np.zeros((3, 0)))
    return Events._make(np.concatenate(columns) for columns in zip(nothing, *parts, strict=True))
