"""From a plot's declaration to its files."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from relinet.analysis.data.caveats import caveat_of
from relinet.analysis.data.grouping import Axis, Key, placed, split
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.plots.chart import COLOURS, MAX_SERIES, Chart
from relinet.analysis.plots.curves import Convergence, Profile, Quality, Solved
from relinet.analysis.plots.designs import draw_designs
from relinet.analysis.plots.kinds import Kind, Scatter, Series, Trend
from relinet.analysis.plots.rendering import notice, panelled, render
from relinet.analysis.plots.style import shortened
from relinet.arrays import Ints
from relinet.errors import InputError
from relinet.study.spec.outputs import Plot, check_published

_MAX_PANELS = 24
_KINDS: dict[str, type[Kind]] = {
    "line": Trend, "bar": Trend, "scatter": Scatter, "solved": Solved, "profile": Profile, "quality": Quality,
    "convergence": Convergence,
}  # fmt: skip


class Drawn(NamedTuple):
    """What became of a plot: its chart, unless it is a drawing or a notice, and the mistake in its declaration."""

    chart: Chart | None = None
    mistake: str = ""


def draw_plot(runs: Runs, plot: Plot, paths: Sequence[Path]) -> Drawn:
    """Draw a plot to each path. With a mistake in its declaration, the files say what it is."""
    try:
        check_published(plot, runs.about.published)
        selection = Selection(runs.frame, plot, [*plot.panels, plot.series, *([plot.x] if plot.x else [])])
        drawn = (
            (_designs if plot.kind == "designs" else _chart)(runs, plot, selection, paths) if len(selection) else None
        )
    except InputError as error:
        notice(f"{runs.caveat} Not made: {error}", paths)
        return Drawn(mistake=str(error))
    if drawn is None:
        notice(f"{runs.caveat} No run belongs in this plot.", paths)
    return drawn or Drawn()


def _chart(runs: Runs, plot: Plot, selection: Selection, paths: Sequence[Path]) -> Drawn | None:
    axes = [Axis(group, selection) for group in (*plot.panels, plot.series)]
    members = _members(axes, split([axis.ranks for axis in axes], placed(axes, len(selection))))
    if not members:
        return None
    kind = _KINDS[plot.kind](runs, plot, selection, axes)
    panels, held = [], [kind.partners]
    for key, series in list(members.items())[:_MAX_PANELS]:
        cut = f" (the first {MAX_SERIES} of {len(series)} series)" if len(series) > MAX_SERIES else ""
        panels.append(replace(kind.panel(series[:MAX_SERIES]), title=_title(axes[:-1], key) + cut))
        held += [selection.rows[one.runs] for one in series[:MAX_SERIES]]
    caveat = _caveat(runs, held, len(members), timed=kind.timed)
    chart = Chart(panels, 1 if kind.wide else _columns(axes[:-1], len(panels)), kind.wide, caveat)
    render(chart, paths)
    return Drawn(chart)


def _members(axes: Sequence[Axis], cells: dict[Key, Ints]) -> dict[Key, list[Series]]:
    """Sort the series into panels. While the colours last, a series looks the same in all of them."""
    panels: dict[Key, list[Key]] = {}
    for key in cells:
        panels.setdefault(key[:-1], []).append(key)
    seen = Counter(key[-1] for key in cells)
    members = {}
    for panel, keys in panels.items():
        ranks = sorted(seen) if len(seen) <= len(COLOURS) else sorted((k[-1] for k in keys), key=lambda r: -seen[r])
        members[panel] = [Series(axes[-1].heading(key[-1]), ranks.index(key[-1]), key, cells[key]) for key in keys]
    return members


def _designs(runs: Runs, plot: Plot, selection: Selection, paths: Sequence[Path]) -> Drawn | None:
    axes = [Axis(group, selection) for group in plot.panels]
    members = split([axis.ranks for axis in axes], placed(axes, len(selection)) & runs.drawable[selection.rows])
    if not members:
        return None
    keys = list(members)[:_MAX_PANELS]
    rows = [selection.rows[members[key]] for key in keys]
    titles, caveat = [_title(axes, key) for key in keys], _caveat(runs, rows, len(members), timed=False)
    size = (6.0, 5.0) if len(keys) == 1 else (3.9, 3.7)
    with panelled(titles, _columns(axes, len(keys)), size, caveat, paths) as (figure, frames):
        draw_designs(runs, figure, frames, rows, spread=plot.spread)
    return Drawn()


def _title(axes: Sequence[Axis], key: Key) -> str:
    return ", ".join(shortened(axis.heading(rank)) for axis, rank in zip(axes, key, strict=True))


def _columns(axes: Sequence[Axis], count: int) -> int:
    """Choose how many panels stand side by side: the values of the innermost group, if that comes out even."""
    inner = len(axes[-1].values) if len(axes) > 1 else 0
    return inner if 2 <= inner <= 4 and count % inner == 0 else 2 if count == 4 else min(count, 3)


def _caveat(runs: Runs, rows: list[Ints], panels: int, *, timed: bool) -> str:
    cut = f"The first {_MAX_PANELS} of {panels:,} panels." if panels > _MAX_PANELS else ""
    return f"{caveat_of(runs, np.concatenate(rows), timed=timed)} {cut}".strip()
