"""Names beside nodes, never over one another or over a node."""

import math
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from relinet.analysis.plots.fonts import families_for
from relinet.analysis.plots.style import GREY
from relinet.arrays import Floats

_DIRECTIONS = np.exp(2j * math.pi * np.arange(16) / 16)
_REACHES = (2.0, 10.0, 19.0, 30.0)
"""How many points a name may stand from its node's mark. Past the first, a line leads to it."""
_LINE_HEIGHT = 1.3
# What a place costs, where one step outwards costs 1.
_OVER_LINK, _AMBIGUOUS = 0.12, 1.5


def write_names(
    axes: Axes, names: Mapping[int, str], points: Floats, radii: Floats, links: Floats, size: float
) -> None:
    """Name nodes in the order given, each in the best place that is still free, and not at all if none is.

    The axes must have their final size. ``radii`` are those of the nodes' marks, in points, and ``links`` are places
    along the lines that names should keep off.
    """
    per_pixel = 72 / axes.figure.dpi
    nodes, lines = (axes.transData.transform(places) * per_pixel for places in (points, links))
    frame = axes.bbox.get_points() * per_pixel
    centres, halves = nodes, np.repeat(radii[:, None], 2, axis=1)
    for node, name in names.items():
        font = FontProperties(family=families_for(name)[0], size=size)
        width = text_to_path.get_text_width_height_descent(name, font, ismath=False)[0]
        half = np.array([1.06 * width + 2, _LINE_HEIGHT * size]) / 2
        offsets, steps = _candidates(half, radii[node])
        places = nodes[node] + offsets
        clear = _clearance(places, half, centres, halves)
        free = (
            (clear > 0).all(axis=1) & (places - half >= frame[0]).all(axis=1) & (places + half <= frame[1]).all(axis=1)
        )
        if not free.any():
            continue
        near = lines[(np.abs(lines - nodes[node]) < 2 * half + radii[node] + _REACHES[-1]).all(axis=1)]
        covered = (_clearance(places, half, near, np.zeros_like(near)) < 0).sum(axis=1)
        others = np.delete(clear[:, : len(nodes)], node, axis=1).min(axis=1, initial=np.inf)
        costs = steps + _OVER_LINK * covered + _AMBIGUOUS * (others < 2 * _REACHES[0])
        best = int(np.where(free, costs, np.inf).argmin())
        centres, halves = np.vstack([centres, places[best]]), np.vstack([halves, half])
        _write(axes, name, points[node], offsets[best], font)
        if steps[best] >= 1:
            edge = np.clip(nodes[node], places[best] - half, places[best] + half)
            ends = axes.transData.inverted().transform(np.array([nodes[node], edge]) / per_pixel)
            axes.plot(*ends.T, color=GREY, linewidth=0.5, zorder=2.5, scalex=False, scaley=False)


def _candidates(half: Floats, radius: float) -> tuple[Floats, Floats]:
    """List where the middle of a name may lie from its node, and how many steps outwards each place is."""
    directions = np.stack([_DIRECTIONS.real, _DIRECTIONS.imag], axis=1)
    on_square = directions / np.abs(directions).max(axis=1, keepdims=True)
    offsets = np.concatenate([on_square * (half + radius + reach - 1.5) for reach in _REACHES])
    # Straight above, below or beside reads best.
    askew = 0.2 * np.abs(on_square).min(axis=1)
    return offsets, np.concatenate([step + askew for step in range(len(_REACHES))])


def _clearance(places: Floats, half: Floats, centres: Floats, halves: Floats) -> Floats:
    """Give the gap between a box at each place and each other box, which is negative where they overlap."""
    return (np.abs(places[:, None] - centres) - half - halves).max(axis=2)


def _write(axes: Axes, name: str, point: Floats, offset: Floats, font: FontProperties) -> None:
    veil = {"boxstyle": "round,pad=0.05", "facecolor": "white", "edgecolor": "none", "alpha": 0.8}
    axes.annotate(
        name, (point[0], point[1]), xytext=tuple(offset), textcoords="offset points", ha="center", va="center",
        fontproperties=font, zorder=5, bbox=veil,
    )  # fmt: skip
