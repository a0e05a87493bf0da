"""One declared value, worked out for every cell: ours from the runs, and the paper's from its file."""

import math
from collections.abc import Mapping, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
import pandas as pd

from relinet.analysis.data.derived import GAPS
from relinet.analysis.data.grouping import Axis, Key, levels, placed, split
from relinet.analysis.data.metrics import is_timed, spelling
from relinet.analysis.data.selection import Samples, Selection
from relinet.analysis.data.statistics import Limited, summarise
from relinet.arrays import Ints
from relinet.errors import InputError
from relinet.study.spec.outputs import Output, Value, parse_published


class Entry(NamedTuple):
    """A value in one cell. ``score`` is what decides on bold type, and is NaN for a cell that does not compete.

    ``errors`` runs were left out, and the cell has ``failed`` if those are all of them. ``spread`` is over a method's
    seeds: the standard deviation alone, or the least and the greatest.
    """

    value: float | str
    score: float = math.nan
    limited: Limited = Limited()
    errors: int = 0
    failed: bool = False
    spread: tuple[float, ...] = ()


def tally(
    selection: Selection, value: Value, samples: Samples, rows: Sequence[Axis], columns: Sequence[Axis]
) -> dict[Key, Entry]:
    """Work out a value for each cell that has runs, totals included. A key is a row's followed by a column's."""
    shown = placed([*rows, *columns], len(selection))
    entry = _Entries(selection, value, samples).entry

    def cells(ranks: list[Ints]) -> dict[Key, Ints]:
        return {key: selection.once(runs) for key, runs in split(ranks, shown).items()}

    entries = {}
    for down, across in product(levels(rows), levels(columns)):
        whole = cells(across)
        for key, runs in cells([*down, *across]).items():
            entries[key] = entry(runs, runs if value.where or value.of else whole[key[len(rows) :]])
    return entries


class _Entries:
    def __init__(self, selection: Selection, value: Value, samples: Samples) -> None:
        self._selection, self._value, self._samples = selection, value, samples
        self._seeds = selection.numbers("method_seed")
        self._seeded = not np.isnan(self._seeds).all()
        # A heuristic's time buys no proof, so it is never the best time. Nor is a limit that is shorter than others'.
        self._apart = (selection.flags("heuristic") | selection.stopped_sooner) & samples.concerns & is_timed(value.of)
        # That a heuristic proves no optimum is no result, and must not read as a count of 0.
        counts_proofs = value.of is None and "solved" in value.where
        self._unproving = selection.flags("heuristic") & ~selection.flags("solved") & counts_proofs

    def entry(self, runs: Ints, among: Ints) -> Entry:
        """Sum up some runs, of which a share is taken ``among`` others."""
        value, samples = self._value, self._samples
        errors = int(samples.errors[runs].sum())
        if errors and errors == samples.concerns[runs].sum():
            return Entry(math.nan, errors=errors, failed=True)
        if self._unproving[runs].all():
            return Entry(math.nan)
        summary = summarise(samples.values[runs], value, len(among))
        if isinstance(summary, str):
            return Entry(summary)
        score = summary
        spread: tuple[float, ...] = ()
        if self._seeded and value.statistic == "count" and value.where:
            # Each instance counts once, however many seeds a method has.
            score = round(self._selection.weights[runs][pd.notna(samples.values[runs])].sum(), 6)
        elif value.of is not None and (errors or self._apart[runs].any()):
            score = math.nan
        limited = Limited.of(samples.rises[runs], samples.falls[runs], samples.undecided[runs])
        if value.spread and len(each := self._by_seed(runs, among)) > 1:
            spread = (float(np.std(each, ddof=1)),) if value.spread == "std" else (min(each), max(each))
            summary = float(np.mean(each)) if value.statistic in ("count", "sum") else summary
        return Entry(summary, score, limited, errors, spread=spread)

    def _by_seed(self, runs: Ints, among: Ints) -> list[float]:
        """Take the statistic of each seed's runs, as if the experiment had been repeated."""
        own, others = self._seeds[runs], self._seeds[among]
        summaries = (
            float(summarise(self._samples.values[runs[own == seed]], self._value, int((others == seed).sum())))
            for seed in np.unique(own[~np.isnan(own)])
        )
        return [summary for summary in summaries if math.isfinite(summary)]


def without_runs(value: Value) -> float:
    """What a cell without runs shows: 0 if the value counts all runs, and otherwise nothing."""
    return 0.0 if value.of is None and not value.where else math.nan


def label_of(value: Value) -> str:
    if value.label is not None:
        return value.label
    if value.of is None:
        return "runs" if value.statistic == "count" else "share of runs"
    if value.versus:
        return f"{value.compare} of {value.of}"
    return value.of if value.statistic == "list" else f"{value.statistic} {value.of}"


def format_of(value: Value) -> str | None:
    """A value's number format. Shares are percentages unless the study says otherwise."""
    if value.format is not None or value.statistic in ("count", "distinct"):
        return value.format
    if value.statistic == "share" or value.compare in ("saving", "increase"):
        return ".1%"
    return ".2%" if value.of in GAPS and not value.versus else None


class Cited:
    """One column of a published file, looked up by the keys of cells."""

    def __init__(self, published: Mapping[str, str], output: Output, value: Value, axes: Sequence[Axis]) -> None:
        self._axes = axes
        self._written: dict[tuple[str, ...], str] = {}
        if output.published is None or value.paper is None:
            return
        for line in parse_published(published[output.published]):
            key = tuple(spelling(line[axis.group.by]) for axis in axes)
            written = line[value.paper].strip()
            if written and self._written.setdefault(key, written) != written:
                place = ", ".join(f"{axis.group.by}={text}" for axis, text in zip(axes, key, strict=True))
                raise InputError(
                    f"published file {output.published!r} has two values of {value.paper!r} for ({place}). "
                    "Keep one, or group by what tells them apart."
                )

    def text(self, key: Key) -> str:
        """The published value as the file writes it; empty if there is none."""
        return self._written.get(tuple(axis.spelling(rank) for axis, rank in zip(self._axes, key, strict=True)), "")

    def number(self, key: Key) -> float:
        """The published value as a number, with a percentage as a share; NaN if it is anything else."""
        text = self.text(key).replace(",", "")
        try:
            return float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        except ValueError:
            return math.nan
