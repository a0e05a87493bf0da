"""A design, drawn over the candidate links."""

import math
import textwrap
from collections import defaultdict
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

from relinet.analysis.plots.layout import place_nodes
from relinet.analysis.plots.style import COLOURS, GREY, new_figure, shortened
from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.network import Network

_BUILT, _TERMINAL, _UNBUILT = COLOURS[0], COLOURS[1], "#B9BEC6"
_NAMES_AN_INCH = 12
_MAX_ARROWS = 200
"""Past this many, arcs that are not built get no arrowheads."""
_POINTS_A_CURVE = 13
_SIDES = ((0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1))


def draw_design(
    network: Network, links: Iterable[str], path: str | PathLike[str], *, terminals: Sequence[str] = (), title: str = ""
) -> None:
    """Draw the links with these ids over the network, as PNG, SVG or PDF according to the path's suffix."""
    points = place_nodes(network)
    width, height = np.ptp(points, axis=0) if len(points) > 1 else (1.0, 0.0)
    side = 6.0 if len(points) <= 25 else 8.0
    with new_figure(Path(path), size=(side * max(width, 0.7), side * max(height, 0.3) + 0.8)) as figure:
        draw_on(figure.subplots(), network, points, links, terminals, inches=0.85 * side)
        add_key(figure, terminals=bool(terminals))
        if title:
            figure.suptitle(textwrap.fill(shortened(title, 200), int(11 * figure.get_figwidth())))


def draw_on(
    axes: Axes, network: Network, points: Floats, links: Iterable[str], terminals: Sequence[str], *, inches: float
) -> None:
    """Draw a design about ``inches`` across, with the nodes at ``points``. Nodes are named as far as there is room."""
    built = flagged(network.find_links(links), len(network.links))
    curves = _curves(network, points)
    crowded = len(curves) > _MAX_ARROWS
    faint = LineCollection(list(curves[~built]), colors=_UNBUILT, linewidths=0.3 if crowded else 0.8, zorder=1)
    axes.add_collection(faint)
    axes.add_collection(LineCollection(list(curves[built]), colors=_BUILT, linewidths=1.5 if crowded else 2, zorder=2))
    if network.directed:
        _arrowheads(axes, curves[built], _BUILT, size=0.12, layer=2)
        if not crowded:
            _arrowheads(axes, curves[~built], _UNBUILT, size=0.08, layer=1)
    used = np.zeros(len(points), dtype=np.bool_)
    used[network.tails[built]] = used[network.heads[built]] = True
    marked = network.find_nodes(terminals)
    _nodes(axes, points, used, marked)
    choices = (np.arange(len(points)), np.union1d(np.flatnonzero(used), marked), marked, marked[:0])
    named = next(nodes for nodes in choices if len(nodes) <= _NAMES_AN_INCH * inches)
    labels = _Labels(axes, inches, size=8 if len(points) <= 25 and inches > 4 else 6.5)
    for node in sorted(named, key=lambda node: (node not in marked, not used[node])):
        leaving, entering = curves[built & (network.tails == node), 1], curves[built & (network.heads == node), -2]
        close = points[np.hypot(*(points - points[node]).T) < 0.07]
        labels.write(shortened(network.nodes[node], 22), points[node], np.concatenate([leaving, entering, close]))
    axes.update_datalim([(-0.02, -0.05), (0.02, 0.05)])
    axes.margins(0.09)
    axes.autoscale_view()
    axes.set_aspect("equal", adjustable="datalim")
    axes.set_axis_off()


def add_key(figure: Figure, *, terminals: bool) -> None:
    """Say under a figure of designs what its lines and marks mean."""
    handles = [
        Line2D([], [], color=_BUILT, linewidth=2, label="built"),
        Line2D([], [], color=_UNBUILT, linewidth=0.8, label="not built"),
        Line2D([], [], color=_TERMINAL, marker="s", markersize=6, linestyle="", label="terminal"),
    ]
    figure.legend(handles=handles[: 3 if terminals else 2], loc="outside lower center", ncols=3)


def _curves(network: Network, points: Floats) -> Floats:
    """Trace each link from tail to head: straight if alone, fanned out if parallel, and a circle if a loop."""
    bundles = defaultdict(list)
    for link, ends in enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True)):
        bundles[frozenset(ends)].append(link)
    bend, rank = np.zeros((2, len(network.links)))
    for bundle in bundles.values():
        rank[bundle] = np.arange(len(bundle))
        bend[bundle] = (rank[bundle] - (len(bundle) - 1) / 2) * min(0.12, 0.6 / len(bundle))
    places = points[:, 0] + 1j * points[:, 1]
    tails, heads = places[network.tails, None], places[network.heads, None]
    along = np.linspace(0, 1, _POINTS_A_CURVE)
    side = np.where(network.tails < network.heads, bend, -bend)[:, None]
    curves = tails + (heads - tails) * (along + 4j * side * along * (1 - along))
    circles = tails - 0.02j * (1 + rank[:, None] / 2) * (1 - np.exp(2j * math.pi * along))
    curves = np.where((network.tails == network.heads)[:, None], circles, curves)
    return np.stack([curves.real, curves.imag], axis=-1)


def _arrowheads(axes: Axes, curves: Floats, colour: str, *, size: float, layer: int) -> None:
    """Put a head of ``size`` inches past the middle of each curve, where crossing diagonals do not hide it."""
    at = 2 * _POINTS_A_CURVE // 3
    directions = curves[:, at + 1] - curves[:, at - 1]
    lengths = np.hypot(*directions.T)
    if (shown := lengths > 0).any():
        axes.quiver(
            *curves[shown, at].T, *(directions[shown] / lengths[shown, None]).T,
            color=colour, zorder=layer, pivot="middle", units="inches", scale_units="inches", scale=1 / size,
            width=size / 10, headwidth=8, headlength=10, headaxislength=8, minshaft=1,
        )  # fmt: skip


def _nodes(axes: Axes, points: Floats, used: Mask, terminals: Ints) -> None:
    area = float(np.clip(900 / max(len(points), 1), 3, 30))
    faces, edges = np.where(used, _BUILT, "white"), np.where(used, _BUILT, GREY)
    x, y = points.T
    axes.scatter(x, y, s=area, c=list(faces), edgecolors=list(edges), linewidths=0.6, zorder=3)
    axes.scatter(x[terminals], y[terminals], s=area + 22, marker="s", color=_TERMINAL, edgecolors="white", zorder=4)


class _Labels:
    """Writes names beside nodes, never one over another. Their extents are estimated, which spares a rendering."""

    def __init__(self, axes: Axes, inches: float, size: float) -> None:
        self._axes, self._scale, self._size = axes, 72 * inches, size
        self._taken: list[Bbox] = []

    def write(self, name: str, point: Floats, obstacles: Floats) -> None:
        """Take the free side that is farthest from the ``obstacles``: points on the node's links, and close nodes."""
        offsets = (obstacles - point) @ np.array([1, 1j])
        angles = np.angle(offsets[offsets != 0])
        extent = self._size * np.array([0.6 * len(name), 1.1])
        for right, up in sorted(_SIDES, key=lambda side: np.cos(angles - math.atan2(side[1], side[0])).max(initial=0)):
            away = 5.5 * np.array([right, up]) / math.hypot(right, up)
            box = Bbox.from_bounds(*(self._scale * point + away + extent * [right - 1, up - 1] / 2), *extent)
            if not box.count_overlaps(self._taken):
                self._taken.append(box)
                self._axes.annotate(
                    name, (point[0], point[1]), xytext=tuple(away), textcoords="offset points", fontsize=self._size,
                    ha=("center", "left", "right")[right], va=("center", "bottom", "top")[up], zorder=5,
                    bbox={"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none", "alpha": 0.75},
                )  # fmt: skip
                return
