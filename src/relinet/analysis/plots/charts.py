"""The kinds of plot. Each draws the series of one panel, and returns the entries of its legend."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, MaxNLocator, PercentFormatter

from relinet.analysis.data.grouping import Axis, Key
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.data.statistics import SHORTEST
from relinet.analysis.data.tally import Cited, format_of, label_of, tally
from relinet.analysis.plots.style import log_scale, plot_points, series_style, shortened
from relinet.arrays import Floats, Ints
from relinet.errors import InputError
from relinet.study.spec.outputs import Plot

_MAX_STEPS = 400
_MAX_TICKS = 40
_MAX_NARROW_BARS = 24
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----", "++++", "||||")

Legend = Iterator[tuple[str, Artist]]


@dataclass(frozen=True)
class Series:
    """The runs of one colour in one panel, as positions in the selection. ``key`` is the panel's, then its rank."""

    name: str
    look: int
    key: Key
    runs: Ints


class Chart:
    """What all panels of a plot share. ``axes`` are those of the panels, then that of the series."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        self.plot, self.selection, self.axes = plot, selection, axes
        self.published = runs.about.published
        self.wide = False
        """Whether each panel needs the whole width of the figure."""

    def draw(self, panel: Axes, members: Sequence[Series]) -> Legend:
        raise NotImplementedError


class Trend(Chart):
    """A statistic for each value of a group, as lines or bars. The paper's values are hollow markers."""

    def __init__(self, runs: Runs, plot: Plot, selection: Selection, axes: Sequence[Axis]) -> None:
        super().__init__(runs, plot, selection, axes)
        assert plot.x is not None
        assert plot.y is not None
        if plot.y.statistic == "list":
            raise InputError("a list cannot be plotted. Choose another 'stat'.")
        self.x, self.y = Axis(plot.x, selection), plot.y
        self.ours = tally(selection, plot.y, [self.x], axes)
        self.theirs = Cited(self.published, plot, plot.y, [self.x, *axes])
        self.wide = plot.kind == "bar" and len(self.x.values) * len(axes[-1].values) > _MAX_NARROW_BARS

    def draw(self, panel: Axes, members: Sequence[Series]) -> Legend:
        present = np.unique(self.x.ranks[np.concatenate([series.runs for series in members])])
        ranks = present[present >= 0].tolist()
        scaled = self.plot.kind == "line" and self.x.numeric and not self.x.group.order
        places = np.array([self.x.values[rank] for rank in ranks] if scaled else range(len(ranks)), dtype=float)
        width = 0.82 / len(members)
        for at, series in enumerate(members):
            for heights, cited in self._traces(series, ranks):
                if self.plot.kind == "bar":
                    artist = _bars(panel, places + (at + 0.5) * width - 0.41, heights, width, series.look, cited=cited)
                else:
                    artist = _line(panel, places, heights, series.look, cited=cited)
                yield f"{series.name} (paper)" if cited else series.name, artist
        if scaled and "x" in self.plot.log:
            log_scale(panel, "x")
        if not scaled or (len(ranks) <= 12 and (self.x.group.format or _spread_out(places, "x" in self.plot.log))):
            _name_ticks(panel, places, [self.x.name(rank) for rank in ranks])
        panel.xaxis.grid(self.plot.kind == "line")
        if self.y.statistic in ("count", "distinct"):
            panel.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
        _finish(panel, "y", label_of(self.y), format_of(self.y), self.plot.log)
        panel.set_xlabel(_wrapped(self.x.label))

    def _traces(self, series: Series, ranks: list[int]) -> list[tuple[Floats, bool]]:
        """Give our heights and the paper's, where there are any, and whether they are the paper's."""
        keys = [(rank, *series.key) for rank in ranks]
        ours = np.array([self.ours.get(key, np.nan) for key in keys], dtype=float)
        theirs = np.array([self.theirs.number(key) for key in keys])
        return [(heights, heights is theirs) for heights in (ours, theirs) if np.isfinite(heights).any()]


class Scatter(Chart):
    """A point for each run."""

    def draw(self, panel: Axes, members: Sequence[Series]) -> Legend:
        x, y = self.plot.x, self.plot.y
        assert x is not None
        assert y is not None
        across = pd.to_numeric(self.selection.trait(x.by), errors="coerce").to_numpy(float)
        if np.isnan(across).all():
            across = self.selection.numbers(x.by)
        up = self.selection.samples(y).to_numpy(float)
        for series in members:
            if np.isfinite(across[series.runs] + up[series.runs]).any():
                yield series.name, plot_points(panel, across[series.runs], up[series.runs], series.look)
        _finish(panel, "x", x.by if x.label is None else x.label, x.format, self.plot.log)
        _finish(panel, "y", y.of or "" if y.label is None else y.label, format_of(y), self.plot.log)
        shown = np.concatenate([series.runs for series in members])
        for which, values in (("x", across[shown]), ("y", up[shown])):
            if which in self.plot.log and (hidden := np.count_nonzero(values <= 0)):
                note = f"{hidden:,} not shown: {which} ≤ 0"
                panel.annotate(note, (1, 0.01 if which == "x" else 0.06), xycoords="axes fraction", ha="right", size=7)


class Solved(Chart):
    """The number of runs solved within each time."""

    def draw(self, panel: Axes, members: Sequence[Series]) -> Legend:
        times = np.maximum(self.selection.numbers("time"), SHORTEST)
        solved = self.selection.numbers("solved") == 1
        span = _span(times[np.concatenate([series.runs for series in members])])
        for series in members:
            yield series.name, _steps(panel, times[series.runs[solved[series.runs]]], 1, span, series.look)
        most = max(len(series.runs) for series in members)
        log_scale(panel, "x")
        panel.set(xlim=span, ylim=(-0.03 * most, 1.03 * most), xlabel="Seconds", ylabel="Runs solved")
        panel.yaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))


class Profile(Chart):
    """Dolan and Moré's performance profiles, on the instances that every series has a run of."""

    def draw(self, panel: Axes, members: Sequence[Series]) -> Legend:
        solved = self.selection.numbers("solved") == 1
        times = pd.Series(np.where(solved, np.maximum(self.selection.numbers("time"), SHORTEST), np.inf))
        instances = self.selection.siblings([self.plot.series.by])
        columns = [times[series.runs].groupby(instances[series.runs]).min() for series in members]
        common = pd.concat(columns, axis="columns", join="inner").to_numpy()
        if not len(common):
            panel.annotate("No instance has a run of every series.", (0.5, 0.5), xycoords="axes fraction", ha="center")
        with np.errstate(invalid="ignore"):
            ratios = common / common.min(axis=1, keepdims=True)
        span = (1.0, max(1.3 * ratios[np.isfinite(ratios)].max(initial=1.0), 2.0))
        for series, column in zip(members, ratios.T, strict=True):
            yield series.name, _steps(panel, column[np.isfinite(column)], 1 / max(len(column), 1), span, series.look)
        log_scale(panel, "x")
        panel.set(xlim=span, ylim=(-0.03, 1.03), xlabel="Time as a multiple of the fastest")
        panel.set_ylabel(f"Share of {len(common):,} instances")
        panel.yaxis.set_major_formatter(PercentFormatter(1))


CHARTS: dict[str, type[Chart]] = {"line": Trend, "bar": Trend, "scatter": Scatter, "solved": Solved, "profile": Profile}


def _bars(panel: Axes, places: Floats, heights: Floats, width: float, look: int, *, cited: bool) -> Any:
    style, known = series_style(look), np.isfinite(heights)
    if cited:
        hollow: dict[str, Any] = {"linestyle": "", "markerfacecolor": "white", "markeredgecolor": "black"}
        return panel.plot(places[known], heights[known], marker=style["marker"], **hollow)[0]
    hatch = _HATCHES[look % len(_HATCHES)]
    return panel.bar(places[known], heights[known], width, color=style["color"], hatch=hatch, hatchcolor="white")


def _line(panel: Axes, places: Floats, heights: Floats, look: int, *, cited: bool) -> Artist:
    hollow: dict[str, Any] = {"markerfacecolor": "white", "linewidth": 0.7, "zorder": 1.9} if cited else {}
    known = np.isfinite(heights)
    return panel.plot(places[known], heights[known], **series_style(look), **hollow)[0]


def _steps(panel: Axes, events: Floats, rise: float, span: tuple[float, float], look: int) -> Artist:
    """Draw how many of the events have happened by each point of a logarithmic axis, each adding ``rise``."""
    events = np.sort(events)
    corners = events if len(events) <= _MAX_STEPS else np.geomspace(*span, _MAX_STEPS)
    # Staggered markers keep coinciding curves apart.
    marks = span[0] * (span[1] / span[0]) ** ((np.arange(5) + (0.15 + 0.382 * look) % 1) / 5)
    places = np.unique([*span, *corners, *marks])
    heights = rise * np.searchsorted(events, places, side="right")
    marked = np.searchsorted(places, marks).tolist()
    return panel.plot(places, heights, drawstyle="steps-post", markevery=marked, **series_style(look))[0]


def _span(times: Floats) -> tuple[float, float]:
    known = times[np.isfinite(times)]
    return (known.min() / 1.5, known.max() * 1.2) if len(known) else (0.1, 10.0)


def _spread_out(places: Floats, logarithmic: bool) -> bool:
    """Whether each of the places has room for a label."""
    gaps = np.diff(np.log(places[places > 0]) if logarithmic else places)
    return bool((gaps > gaps.sum() / 15).all())


def _name_ticks(panel: Axes, places: Floats, names: list[str]) -> None:
    step = max(-(-len(names) // _MAX_TICKS), 1)
    names = [shortened(name, 24) for name in names[::step]]
    inches = panel.get_position().width * panel.figure.bbox.width / panel.figure.dpi
    crowded = len(names) * (1 + max(map(len, names), default=0)) > 14 * inches
    slant: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    panel.set_xticks(places[::step], names, **slant)


def _finish(panel: Axes, which: Any, label: str, spec: str | None, logarithmic: Sequence[str]) -> None:
    axis = panel.xaxis if which == "x" else panel.yaxis
    axis.set_label_text(_wrapped(label))
    if which in logarithmic:
        log_scale(panel, which)
    if spec and spec.endswith("%"):
        axis.set_major_formatter(FuncFormatter(lambda share, _: f"{round(100 * share, 10):g}%"))


def _wrapped(label: str) -> str:
    return textwrap.fill(shortened(label, 100), 42)
