"""Metrics that need more than one run, or a run's history."""

from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from relinet.arrays import Floats, Ints

_BATCH = 2048
"""Histories are read this many at a time, since together they can be larger than all the rest."""


def signs(frame: pd.DataFrame) -> Floats:
    """Give 1 for each run that minimises and -1 for each that maximises."""
    return np.where(frame["maximise"].eq(True), -1.0, 1.0)


def best_objectives(frame: pd.DataFrame) -> pd.Series:
    """Find, for each run, the best objective of any checked design on its instance."""
    checked = frame["objective"].where(frame["check"] == "passed") * signs(frame)
    return checked.groupby(frame["instance"]).transform("min") * signs(frame)


def distance(first: Any, second: Any) -> Floats:
    """Take the distance between values as a share of the larger, as ``Result.gap`` does."""
    first, second = np.asarray(first, dtype=float), np.asarray(second, dtype=float)
    with np.errstate(invalid="ignore"):
        return np.where(first == second, 0.0, np.abs(first - second) / np.maximum(np.abs(first), np.abs(second)))


def primal_integrals(path: Path, frame: pd.DataFrame) -> Floats:
    """Integrate each run's primal gap up to its ``time`` (Berthold, 2013). Without a known design it is missing.

    The gap is 1 until the first design, and throughout for a run whose design failed the check.
    """
    ends, best = frame["time"].to_numpy(float), frame["best"].to_numpy(float)
    saved = np.zeros(len(frame))
    first = 0
    with pq.ParquetFile(path) as file:
        for batch in file.iter_batches(_BATCH, columns=["history"], use_threads=False):
            owners, seconds, objectives = _events(batch["history"])
            rows = first + owners
            last = np.diff(owners, append=-1) != 0
            until = np.where(last, ends[rows], np.minimum(np.roll(seconds, -1), ends[rows]))
            closed = np.nan_to_num(1 - np.minimum(distance(objectives, best[rows]), 1))
            np.add.at(saved, rows, closed * np.maximum(until - seconds, 0))
            first += len(batch)
    integrals = np.where(frame["check"] == "failed", ends, np.maximum(ends - saved, 0))
    return np.where(np.isnan(best), np.nan, integrals)


def _events(histories: Any) -> tuple[Ints, Floats, Floats]:
    """List every event's history, time and objective. Arrow splits the text far faster than a JSON parser."""
    inner = pc.ascii_trim(histories, "[] ")
    fields = pc.split_pattern(pc.if_else(pc.equal(inner, ""), None, inner), ",")
    words = pc.list_flatten(fields)

    def numbers(offset: int) -> Floats:
        texts = pc.ascii_trim(words.take(np.arange(offset, len(words), 3)), "[] ")
        return pc.if_else(pc.equal(texts, "null"), None, texts).cast(pa.float64()).to_numpy(zero_copy_only=False)

    return pc.list_parent_indices(fields).to_numpy()[::3], numbers(0), numbers(1)
