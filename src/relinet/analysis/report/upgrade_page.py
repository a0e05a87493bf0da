"""A planner's answer as one HTML page that needs nothing else."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from relinet.analysis.plots.chart import COLOURS
from relinet.analysis.plots.style import GREY, log_scale, new_figure, svg_text
from relinet.analysis.report.templating import template


class Listing(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class UpgradePage:
    """``map`` and ``curve`` are SVG elements, and all else is plain text."""

    title: str
    headline: str
    proof: str
    map: str
    curve: str
    additions: Listing
    requirements: Listing
    weakest: str
    weak_spots: Listing

    def html(self) -> str:
        return template("upgrade.html").render(page=self)


def curve_svg(levels: Sequence[tuple[float, float, bool]], chosen: float, target: float, *, worst: bool) -> str:
    """Draw designs by cost, minutes of downtime and whether they are proved, and mark the ``chosen`` cost."""
    if not (levels := [level for level in levels if level[1] > 0]):
        return ""
    costs, minutes, _ = zip(*levels, strict=True)
    with new_figure(size=(6.4, 3.8)) as figure:
        axes = figure.subplots()
        axes.plot(costs, minutes, drawstyle="steps-post", color=COLOURS[0])
        for is_optimal, face, label in (True, COLOURS[0], "cheapest, proved"), (False, "white", "best found"):
            if points := [level[:2] for level in levels if level[2] == is_optimal]:
                axes.plot(*zip(*points, strict=True), "o", color=COLOURS[0], markerfacecolor=face, label=label)
        for cost, downtime, _ in levels:
            if math.isclose(cost, chosen):
                axes.plot(cost, downtime, "*", color=COLOURS[1], markersize=15, label="this design")
        if target:
            axes.axhline(target, color=GREY, linestyle="--", label="target")
        log_scale(axes, "y")
        axes.set(xlabel="Cost of the added links", ylabel=f"Minutes down a year{', worst connection' * worst}")
        axes.legend()
        return svg_text(figure)
