"""A chart as a matplotlib figure."""

import math
import textwrap
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator

from relinet.analysis.plots.chart import COLOURS, Chart, Panel, Scale, Trace
from relinet.analysis.plots.style import GREY, log_scale, new_figure, plot_points, series_style, shortened

_MAX_TICKS = 40
_MAX_SIGNS = 150
"""Past this many in a series, signs would hide the points, and bounds are filled markers instead."""
_HATCHES = ("", "////", "....", "xxxx", "\\\\\\\\", "----", "++++", "||||")


def render(chart: Chart, paths: Sequence[Path]) -> None:
    """Draw a chart to each path. While the colours last, all panels share one legend."""
    count = len(chart.panels)
    looks = {(trace.name, trace.look) for panel in chart.panels for trace in panel.traces if not trace.cited}
    is_unambiguous = len(looks) == len(dict(looks)) == len({look for _, look in looks})
    alike = (is_unambiguous and len(looks) <= len(COLOURS)) or count == 1
    width = 7.5 if chart.wide else 5.6 if count == 1 else 3.5
    height = (3.5 if count == 1 else 2.2 if chart.wide else 2.8) + (0 if alike else 0.7)
    titles = [panel.title for panel in chart.panels]
    with panelled(titles, chart.columns, (width, height), chart.caveat, paths) as (figure, frames):
        shared: dict[str, Artist] = {}
        for frame, panel in zip(frames, chart.panels, strict=True):
            legend = _draw(frame, panel)
            if alike:
                shared |= legend
            elif legend:
                drop = 0.2 + 0.06 * len(panel.remarks)
                below: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, -drop), "columnspacing": 1}
                frame.legend([*legend.values()], [*legend], fontsize=7, ncols=_legend_columns(legend, 3.4), **below)
        if shared:
            columns = _legend_columns(shared, figure.get_figwidth())
            figure.legend([*shared.values()], [*shared], loc="outside lower center", ncols=columns)
            figure.set_figheight(figure.get_figheight() + 0.18 * math.ceil(len(shared) / columns))


@contextmanager
def panelled(
    titles: Sequence[str], columns: int, size: tuple[float, float], caveat: str, paths: Sequence[Path]
) -> Iterator[tuple[Figure, list[Axes]]]:
    """Give a figure under its caveat, with a panel of ``size`` inches for each title."""
    rows = math.ceil(len(titles) / columns)
    lines = textwrap.wrap(shortened(caveat, 800), int(14.5 * size[0] * columns), break_on_hyphens=False)
    with new_figure(*paths, size=(size[0] * columns, size[1] * rows + 0.1 + 0.15 * len(lines))) as figure:
        frames = [figure.add_subplot(rows, columns, at + 1) for at in range(len(titles))]
        for frame, title in zip(frames, titles, strict=True):
            frame.set_title(textwrap.fill(shortened(title, 150), 42))
        if lines:
            figure.suptitle("\n".join(lines), color=COLOURS[1], size=8)
        yield figure, frames


def notice(text: str, paths: Sequence[Path]) -> None:
    """Write why there is no plot where the plot would be."""
    with new_figure(*paths, size=(5.6, 1.4)) as figure:
        figure.text(0.5, 0.5, textwrap.fill(shortened(text, 400), 80), ha="center", va="center", color=GREY)


def _draw(frame: Axes, panel: Panel) -> dict[str, Artist]:
    """Draw a panel, and return the entries of its legend."""
    legend = {}
    if panel.diagonal:
        frame.plot([0, 1], [0, 1], color=GREY, linewidth=0.8, transform=frame.transAxes)
    for trace in panel.traces:
        legend[shortened(trace.name)] = _trace(frame, trace)
        _annotate(frame, trace)
    _scale(frame, "x", panel.x)
    _scale(frame, "y", panel.y)
    frame.xaxis.grid(all(trace.shape != "bar" for trace in panel.traces))
    if panel.remarks:
        text = "\n".join(textwrap.fill(shortened(remark, 120), 58) for remark in panel.remarks)
        frame.annotate(
            text, (0.5, 0), (0, -3), xycoords=("axes fraction", frame.xaxis.label), textcoords="offset points",
            ha="center", va="top", size=7, color=GREY, annotation_clip=False,
        )  # fmt: skip
    return legend


def _trace(frame: Axes, trace: Trace) -> Any:
    """Draw a trace in its shape. The paper's values are hollow markers."""
    style = series_style(trace.look)
    if trace.shape == "points":
        return plot_points(frame, trace.x, trace.y, trace.look)
    if trace.shape == "steps":
        return frame.plot(trace.x, trace.y, drawstyle="steps-post", markevery=trace.marked, **style)[0]
    if trace.shape == "line":
        hollow: dict[str, Any] = {"markerfacecolor": "white", "linewidth": 0.7, "zorder": 1.9} if trace.cited else {}
        return frame.plot(trace.x, trace.y, **style, **hollow)[0]
    if trace.cited:
        return frame.plot(trace.x, trace.y, marker=style["marker"], linestyle="", mfc="white", mec="black")[0]
    hatch = _HATCHES[trace.look % len(_HATCHES)]
    return frame.bar(trace.x, trace.y, trace.width, color=style["color"], hatch=hatch, hatchcolor="white")


def _annotate(frame: Axes, trace: Trace) -> None:
    """Add the spreads, and the signs of the values that are not what they seem."""
    style = series_style(trace.look)
    colour = "black" if trace.shape == "bar" else style["color"]
    if trace.ranges is not None:
        frame.errorbar(trace.x, trace.y, np.abs(trace.ranges - trace.y), fmt="none", ecolor=colour, lw=0.8, capsize=2)
    signed = [at for at, sign in enumerate(trace.signs) if sign]
    if len(signed) > _MAX_SIGNS:
        frame.plot(trace.x[signed], trace.y[signed], **{**style, "linestyle": ""}, rasterized=True)
        frame.set_title("filled: at a limit", loc="right", size=7, color=GREY)
        return
    for at in signed:
        place = (trace.x[at], trace.y[at])
        frame.annotate(trace.signs[at], place, (0, 3), textcoords="offset points", ha="center", color=colour)


def _scale(frame: Axes, which: Literal["x", "y"], scale: Scale) -> None:
    axis = frame.xaxis if which == "x" else frame.yaxis
    axis.set_label_text(textwrap.fill(shortened(scale.label, 100), 42))
    if scale.whole:
        axis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True))
    if scale.log:
        log_scale(frame, which)
    if scale.percent:
        axis.set_major_formatter(FuncFormatter(lambda share, _: f"{round(100 * share, 10):g}%"))
    if scale.limits is not None:
        frame.set(**{f"{which}lim": scale.limits})
    if scale.ticks is not None:
        _name_ticks(frame, [*scale.ticks], [*scale.ticks.values()])


def _name_ticks(frame: Axes, places: list[float], names: list[str]) -> None:
    step = max(-(-len(names) // _MAX_TICKS), 1)
    names = [shortened(name, 24) for name in names[::step]]
    inches = frame.get_position().width * frame.figure.bbox.width / frame.figure.dpi
    crowded = len(names) * (1 + max(map(len, names), default=0)) > 14 * inches
    slant: dict[str, Any] = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if crowded else {}
    frame.set_xticks(places[::step], names, **slant)


def _legend_columns(labels: Collection[str], inches: float) -> int:
    """Fit as many entries side by side as there is room for, in rows of even length."""
    most = max(int(inches / (0.62 + 0.065 * max(map(len, labels)))), 1)
    return math.ceil(len(labels) / math.ceil(len(labels) / most))
