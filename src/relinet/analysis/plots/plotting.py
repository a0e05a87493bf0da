"""From a plot's declaration to its files."""

import math
import textwrap
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from relinet.analysis.data.grouping import Axis, Key, placed, split
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.plots.charts import CHARTS, Series
from relinet.analysis.plots.drawing import NOT_TO_SCALE, arranged
from relinet.analysis.plots.layout import place_nodes, spread_out
from relinet.analysis.plots.sketch import Sketch, add_key, settle
from relinet.analysis.plots.style import COLOURS, GREY, new_figure, shortened
from relinet.arrays import Floats, Ints
from relinet.errors import InputError
from relinet.formats.instance_file import from_document
from relinet.instance import Draft
from relinet.study.spec.outputs import Plot, check_published

_MAX_PANELS = 24
_MAX_SERIES = 24


def draw_plot(runs: Runs, plot: Plot, paths: Sequence[Path]) -> list[str]:
    """Draw a plot to each path, and list the mistakes in its declaration. With a mistake, the files say what it is."""
    try:
        check_published(plot, runs.about.published)
        selection = Selection(runs.frame, plot, [*plot.panels, plot.series, *([plot.x] if plot.x else [])])
        drawn = len(selection) and (_designs if plot.kind == "designs" else _charts)(runs, plot, selection, paths)
    except InputError as error:
        _notice(runs, f"Not made: {error}", paths)
        return [str(error)]
    if not drawn:
        _notice(runs, "No run belongs in this plot.", paths)
    return []


def _charts(runs: Runs, plot: Plot, selection: Selection, paths: Sequence[Path]) -> bool:
    axes = [Axis(group, selection) for group in (*plot.panels, plot.series)]
    panels = _members(axes, split([axis.ranks for axis in axes], placed(axes, len(selection))))
    if not panels:
        return False
    chart = CHARTS[plot.kind](runs, plot, selection, axes)
    alike = len({series.name for members in panels.values() for series in members}) <= len(COLOURS) or len(panels) == 1
    with _panels(runs, axes[:-1], list(panels), paths, extra=0 if alike else 0.7, wide=chart.wide) as (figure, frames):
        shared: dict[str, Artist] = {}
        for frame, members in zip(frames, panels.values(), strict=False):
            legend = {shortened(name): artist for name, artist in chart.draw(frame, members[:_MAX_SERIES])}
            if len(members) > _MAX_SERIES:
                frame.set_title(f"{frame.get_title()} (the first {_MAX_SERIES} of {len(members)} series)")
            if alike:
                shared |= legend
            elif legend:
                below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.2), "columnspacing": 1}
                frame.legend([*legend.values()], [*legend], fontsize=7, ncols=_legend_columns(legend, 3.4), **below)
        if shared:
            columns = _legend_columns(shared, figure.get_figwidth())
            figure.legend([*shared.values()], [*shared], loc="outside lower center", ncols=columns)
            figure.set_figheight(figure.get_figheight() + 0.18 * math.ceil(len(shared) / columns))
    return True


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


def _designs(runs: Runs, plot: Plot, selection: Selection, paths: Sequence[Path]) -> bool:
    axes = [Axis(group, selection) for group in plot.panels]
    panels = split([axis.ranks for axis in axes], placed(axes, len(selection)) & runs.drawable[selection.rows])
    if not panels:
        return False
    layouts: dict[str, tuple[Floats, bool]] = {}
    sketches = []
    with _panels(runs, axes, list(panels), paths, extra=0.5) as (figure, frames):
        for frame, members in zip(frames, panels.values(), strict=False):
            finders = runs.frame.iloc[_commonest(runs, selection.rows[members])]
            run = finders.iloc[0]
            draft = from_document(runs.about.networks[home := run["network_digest"]])
            if home not in layouts:
                layouts[home] = (
                    (spread_out(place_nodes(draft.network)), True) if plot.spread else arranged(draft.network)
                )
            sketch = Sketch(frame, draft.network, layouts[home][0], runs.design(finders.index[0]))
            sketch.draw_links()
            sketch.draw_nodes()
            sketch.draw_terminals(_terminals(run, draft))
            sketches.append(sketch)
            frame.set_title(f"{frame.get_title()}\n{_caption(finders, len(members))}".strip())
        add_key(figure, sketches, NOT_TO_SCALE if any(moved for _, moved in layouts.values()) else "")
        settle(figure)
        for sketch in sketches:
            sketch.write_names()
    return True


def _commonest(runs: Runs, rows: Ints) -> list[int]:
    """Keep the runs with the design that occurs most often."""
    finders = defaultdict(list)
    for row, home in zip(rows.tolist(), runs.frame["network_digest"].iloc[rows], strict=True):
        finders[home, frozenset(runs.design(row))].append(row)
    return max(finders.values(), key=len)


def _terminals(run: Any, draft: Draft) -> list[str]:
    listed = run.get("parameters.terminals")
    names = listed.split(", ") if isinstance(listed, str) else map(str, draft.fields.get("terminals") or ())
    return [name for name in names if name in draft.network.node_index]


def _caption(finders: Any, among: int) -> str:
    objectives = {format(x, ",.5g" if abs(x) < 1e4 else ",.0f") for x in finders["objective"]}
    value = f"objective {objectives.pop()}" if len(objectives) == 1 else f"{finders['built'].iloc[0]:,.0f} links"
    return f"{value}, in {len(finders):,} of {among:,} runs" if among > 1 else value


@contextmanager
def _panels(
    runs: Runs, axes: Sequence[Axis], keys: Sequence[Key], paths: Sequence[Path], *, extra: float, wide: bool = False
) -> Iterator[tuple[Figure, list[Axes]]]:
    """Give a figure with a titled panel for each key, as many as fit, each ``extra`` inches taller than usual."""
    count = min(len(keys), _MAX_PANELS)
    inner = len(axes[-1].values) if len(axes) > 1 else 0
    aligned = 2 <= inner <= 4 and count % inner == 0
    columns = 1 if wide else inner if aligned else 2 if count == 4 else min(count, 3)
    rows = math.ceil(count / columns)
    height = (3.5 if count == 1 else 2.2 if wide else 2.8) + extra
    size = (7.5 if wide else 5.6 if count == 1 else 3.5 * columns, height * rows + 0.1)
    with new_figure(*paths, size=size) as figure:
        frames = [figure.add_subplot(rows, columns, at + 1) for at in range(count)]
        for frame, key in zip(frames, keys, strict=False):
            title = ", ".join(shortened(axis.heading(rank)) for axis, rank in zip(axes, key, strict=True))
            frame.set_title(textwrap.fill(title, 42))
        cut = f"The first {count} of {len(keys):,} panels." if count < len(keys) else ""
        if remark := f"{runs.caveat} {cut}".strip():
            figure.suptitle(remark, color=COLOURS[1], size=9)
        yield figure, frames


def _legend_columns(labels: Collection[str], inches: float) -> int:
    """Fit as many entries side by side as there is room for, in rows of even length."""
    most = max(int(inches / (0.62 + 0.065 * max(map(len, labels)))), 1)
    return math.ceil(len(labels) / math.ceil(len(labels) / most))


def _notice(runs: Runs, text: str, paths: Sequence[Path]) -> None:
    with new_figure(*paths, size=(5.6, 1.4)) as figure:
        words = textwrap.fill(shortened(f"{runs.caveat} {text}".strip(), 400), 80)
        figure.text(0.5, 0.5, words, ha="center", va="center", color=GREY)
