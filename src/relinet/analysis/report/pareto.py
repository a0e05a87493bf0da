"""The table and the plot of a front of cost against unreliability."""

from collections.abc import Sequence
from pathlib import Path

from relinet.analysis.tables.grid import Cell, Grid, number_cell

Point = tuple[float, float, tuple[str, ...]]
"""A design's cost, its unreliability and its links."""


def front_table(points: Sequence[Point], title: str, caveat: str = "") -> Grid:
    """List the designs. Neighbours may differ only in a late digit, so many are shown."""
    cells = [
        [number_cell(cost, ".10g"), number_cell(risk, ".6e"), number_cell(len(links)), Cell(", ".join(links))]
        for cost, risk, links in points
    ]
    return Grid([("Cost",), ("Unreliability",), ("Built",), ("Links",)], cells, title=title, caveat=caveat)


def plot_front(points: Sequence[Point], path: Path, title: str, caveat: str = "") -> None:
    """Draw the least cost for each risk as a staircase. A design that never fails is a level line."""
    from relinet.analysis.plots.style import GREY, log_scale, new_figure, series_style, shortened

    with new_figure(path) as figure:
        axes = figure.subplots()
        costs, risks = ([point[at] for point in points if point[1] > 0] for at in (0, 1))
        axes.plot(risks, costs, drawstyle="steps-pre", **series_style(0))
        for cost in (cost for cost, risk, _ in points if risk == 0):
            axes.axhline(cost, color=GREY, linestyle=":", label="never fails")
            axes.legend()
        log_scale(axes, "x")
        axes.set(xlabel="Unreliability", ylabel="Cost", title=shortened(title, 70))
        if caveat:
            figure.supxlabel(shortened(caveat, 100), color=GREY)
