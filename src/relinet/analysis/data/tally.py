"""One declared value, worked out for every cell: ours from the runs, and the paper's from its file."""

import math
from collections.abc import Mapping, Sequence
from itertools import product

from relinet.analysis.data.grouping import Axis, Key, levels, placed, split
from relinet.analysis.data.metrics import spelling
from relinet.analysis.data.selection import Selection
from relinet.analysis.data.statistics import summarise
from relinet.arrays import Ints
from relinet.errors import InputError
from relinet.study.spec.outputs import Output, Value, parse_published

_GAPS = ("gap", "root_gap", "primal_gap")


def tally(selection: Selection, value: Value, rows: Sequence[Axis], columns: Sequence[Axis]) -> dict[Key, float | str]:
    """Work out a value for each cell that has runs, totals included. A key is a row's followed by a column's."""
    samples = selection.samples(value).to_numpy()
    shown = placed([*rows, *columns], len(selection))

    def cells(ranks: list[Ints]) -> dict[Key, Ints]:
        return {key: selection.once(runs) for key, runs in split(ranks, shown).items()}

    summaries = {}
    for down, across in product(levels(rows), levels(columns)):
        whole = {key: len(runs) for key, runs in cells(across).items()}
        for key, runs in cells([*down, *across]).items():
            among = len(runs) if value.where or value.of else whole[key[len(rows) :]]
            summaries[key] = summarise(samples[runs], value, among)
    return summaries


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
    return ".2%" if value.of in _GAPS and not value.versus else None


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
