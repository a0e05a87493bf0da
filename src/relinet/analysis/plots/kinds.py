"""The kinds of plot whose axes a study chooses. Each turns the series of one panel into traces."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from relinet.analysis.data.grouping import Axis, Key
from relinet.analysis.data.metrics import is_timed
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.data.tally import Cited, Entry, format_of, label_of, tally
from relinet.analysis.plots.chart import Panel, Scale, Trace
from relinet.analysis.tables.marks import entry_cell
from relinet.arrays import Floats, Ints
from relinet.errors import InputError
from relinet.study.spec.outputs import Plot

_MAX_NARROW_BARS = 24
_BAR_GROUP = 0.82
"""The share of the distance between two groups of bars that the bars take."""
_SIGNS = {
    "≥": "≥: a lower bound, since a run hit its limit",
    "≤": "≤: an upper bound, since a run hit its limit",
    "?": "?: no bound, since both sides hit limits",
    "†": "†: errors are left out",
}


@dataclass(frozen=True)
class Series:
    """The runs of one colour in one panel, as positions in the selection. ``key`` is the panel's, then its rank."""

    name: str
    look: int
    key: Key
    runs: Ints


class Kind:
    """What all panels of a plot share. ``axes`` are those of the panels, then that of the series."""

    timed = True
    """Whether the plot shows times."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        self.runs, self.plot, self.selection = runs, plot, selection
        self.wide = False
        self.partners = selection.rows[:0]
        """The rows of the runs that those shown are compared with."""

    def panel(self, members: Sequence[Series]) -> Panel:
        raise NotImplementedError


class Trend(Kind):
    """A statistic for each value of a group, as lines or bars, with the paper's values beside it."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        super().__init__(runs, plot, selection, axes)
        assert plot.x is not None
        assert plot.y is not None
        if plot.y.statistic == "list":
            raise InputError("a list cannot be plotted. Choose another 'stat'.")
        self.x, self.y = Axis(plot.x, selection), plot.y
        samples = selection.samples(plot.y)
        self.ours = tally(selection, plot.y, samples, [self.x], axes)
        self.theirs = Cited(runs.about.published, plot, plot.y, [self.x, *axes])
        self.wide = plot.kind == "bar" and len(self.x.values) * len(axes[-1].values) > _MAX_NARROW_BARS
        self.timed, self.partners = is_timed(plot.y.of), samples.partners

    def panel(self, members: Sequence[Series]) -> Panel:
        present = np.unique(self.x.ranks[np.concatenate([series.runs for series in members])])
        ranks = present[present >= 0]
        scaled = self.plot.kind == "line" and self.x.numeric and not self.x.group.order
        places = np.array([self.x.values[rank] for rank in ranks] if scaled else range(len(ranks)), dtype=float)
        width = _BAR_GROUP / len(members) if self.plot.kind == "bar" else 0.0
        traces = []
        for at, series in enumerate(members):
            beside = places + (at - (len(members) - 1) / 2) * width
            traces += [replace(trace, width=width) for trace in self._traces(series, ranks, beside) if len(trace.x)]
        log = scaled and "x" in self.plot.log
        named = not scaled or (len(ranks) <= 12 and (self.x.group.format or _spread_out(places, log)))
        x = Scale(self.x.label, log, ticks=dict(zip(places, map(self.x.name, ranks), strict=True)) if named else None)
        whole = self.y.statistic in ("count", "distinct")
        y = Scale(label_of(self.y), "y" in self.plot.log, _is_percent(format_of(self.y)), whole)
        entries = (self.ours.get((rank, *series.key)) for series in members for rank in ranks.tolist())
        undecided = sum(entry.limited.both for entry in entries if entry is not None)
        return Panel(x, y, traces, _legend_of_signs(traces) + _left_out(undecided))

    def _traces(self, series: Series, ranks: Ints, places: Floats) -> list[Trace]:
        """Give our values and the paper's."""
        keys = [(rank, *series.key) for rank in ranks.tolist()]
        entries = [self.ours.get(key, Entry(np.nan)) for key in keys]
        heights = np.array([entry.value for entry in entries], dtype=float)
        known = np.isfinite(heights)
        entries = [entry for entry, shown in zip(entries, known, strict=True) if shown]
        runs = series.runs[np.isin(self.x.ranks[series.runs], ranks[known])]
        ours = Trace(
            series.name, series.look, "bar" if self.plot.kind == "bar" else "line", places[known], heights[known],
            runs=self.selection.rows[runs],
            owners=np.searchsorted(ranks[known], self.x.ranks[runs]),
            texts=[entry_cell(entry, format_of(self.y)).text for entry in entries],
            signs=list(map(_sign, entries)),
            ranges=np.array(list(map(_range, entries))).T if any(entry.spread for entry in entries) else None,
        )  # fmt: skip
        cited = np.array([self.theirs.number(key) for key in keys])
        known = np.isfinite(cited)
        return [ours, Trace(f"{series.name} (paper)", series.look, ours.shape, places[known], cited[known], cited=True)]


class Scatter(Kind):
    """A point for each run."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        super().__init__(runs, plot, selection, axes)
        x, y = plot.x, plot.y
        assert x is not None
        assert y is not None
        self.across = pd.to_numeric(selection.trait(x.by), errors="coerce").to_numpy(float)
        if np.isnan(self.across).all():
            self.across = selection.numbers(x.by)
        self.samples = selection.samples(y)
        self.up = self.samples.values.astype(float)
        self.x = Scale(x.by if x.label is None else x.label, "x" in plot.log, _is_percent(x.format))
        self.y = Scale(y.of or "" if y.label is None else y.label, "y" in plot.log, _is_percent(format_of(y)))
        self.timed, self.partners = is_timed(x.by) or is_timed(y.of), self.samples.partners

    def panel(self, members: Sequence[Series]) -> Panel:
        traces = []
        for series in members:
            if len(runs := series.runs[np.isfinite(self.across[series.runs] + self.up[series.runs])]):
                signs = np.select([self.samples.rises[runs], self.samples.falls[runs]], ["≥", "≤"], "").tolist()
                trace = Trace(series.name, series.look, "points", self.across[runs], self.up[runs])
                owners = np.arange(len(runs))
                traces.append(replace(trace, runs=self.selection.rows[runs], owners=owners, signs=signs * any(signs)))
        shown = np.concatenate([series.runs for series in members])
        remarks = _legend_of_signs(traces) + _left_out(int(self.samples.undecided[shown].sum()))
        for which, values in (("x", self.across[shown]), ("y", self.up[shown])):
            if which in self.plot.log and (hidden := np.count_nonzero(values <= 0)):
                remarks.append(f"{hidden:,} not shown: {which} ≤ 0")
        return Panel(self.x, self.y, traces, remarks)


def _left_out(undecided: int) -> list[str]:
    return [f"{undecided:,} not shown: both sides hit limits"] if undecided else []


def _sign(entry: Entry) -> str:
    return (entry.limited.relation or "?" * bool(entry.limited.low)) + "†" * bool(entry.errors)


def _legend_of_signs(traces: Sequence[Trace]) -> list[str]:
    used = "".join({sign for trace in traces for sign in trace.signs})
    return [meaning for sign, meaning in _SIGNS.items() if sign in used]


def _range(entry: Entry) -> tuple[float, ...]:
    middle = float(entry.value)
    if len(entry.spread) == 1:
        return middle - entry.spread[0], middle + entry.spread[0]
    return min((middle, *entry.spread)), max((middle, *entry.spread))


def _is_percent(spec: str | None) -> bool:
    return spec is not None and spec.endswith("%")


def _spread_out(places: Floats, logarithmic: bool) -> bool:
    """Whether each of the places has room for a label."""
    gaps = np.diff(np.log(places[places > 0]) if logarithmic else places)
    return bool((gaps > gaps.sum() / 15).all())
