"""One network in one panel: its links, its nodes, and what is to be connected."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from relinet.analysis.plots.chart import COLOURS
from relinet.analysis.plots.labels import write_names
from relinet.analysis.plots.style import GREY, shortened
from relinet.arrays import Floats, Mask, flagged
from relinet.network import Network

Demand = tuple[str, str]
"""The nodes from which and to which a demand runs."""

_BUILT, _TERMINAL, _DEMAND, _UNBUILT, _QUIET = COLOURS[0], COLOURS[1], COLOURS[3], "#C4C9D0", "#7D858F"
_NAMES_AN_INCH = 12
_MAX_ARROWS = 200
"""Past this many, arcs that are not built get no arrowheads."""
_MAX_DEMANDS = 20
"""Past this many, the lines of demands would hide the design, and only their ends are marked."""
_POINTS_A_CURVE = 25
_BOW = 0.2
"""How far a demand's line bends, as a share of its length, to stay clear of a link between the same nodes."""


class Sketch:
    """Draws on ``axes`` with the nodes at ``points``. ``key`` collects what each kind of line and mark means."""

    def __init__(self, axes: Axes, network: Network, points: Floats, links: Iterable[str]) -> None:
        self.axes, self.points = axes, points
        self.key: dict[str, Artist] = {}
        self._network = network
        self._built = flagged(network.find_links(links), len(network.links)) | network.is_existing
        self._curves = _curves(network, points)
        self._area = float(np.clip(900 / max(len(points), 1), 3, 30))
        self._areas = np.full(len(points), self._area)
        self._ranks = 1 * self._ends(self._built) + self._ends(self._built & ~network.is_existing)
        """The higher a node's rank, the sooner it is named."""
        self._obstacles = [self._curves[self._built].reshape(-1, 2)]
        axes.update_datalim([(-0.02, -0.05), (0.02, 0.05)])
        axes.margins(0.09)
        axes.set_aspect("equal", adjustable="datalim")
        axes.set_axis_off()

    def draw_links(self, *, quiet: bool = False) -> None:
        """Draw every link. Those that exist are quiet beside the additions; with ``quiet``, so is a whole design."""
        built, existing = self._built, self._network.is_existing
        crowded = len(built) > _MAX_ARROWS
        width = 1.5 if crowded else 2
        self._lines(~built, "not built", _UNBUILT, 0.3 if crowded else 0.7, layer=1, arrows=not crowded)
        if existing.any():
            self._lines(existing, "existing", _QUIET, 0.6 * width, layer=1.5)
            self._lines(built & ~existing, "added", _BUILT, 1.5 * width, layer=2)
        else:
            self._lines(built, "built", _QUIET if quiet else _BUILT, 0.6 * width if quiet else width, layer=2)

    def draw_nodes(self) -> None:
        added = self._ends(self._built & ~self._network.is_existing)
        faces = np.select([added, self._ends(self._built)], [_BUILT, _QUIET], "white")
        edges = np.where(faces == "white", GREY, faces)
        x, y = self.points.T
        self.axes.scatter(x, y, s=self._area, c=list(faces), edgecolors=list(edges), linewidths=0.6, zorder=3)

    def mark(self, nodes: Mask, meaning: str = "", *, growth: float, **style: Any) -> Any:
        """Give nodes a mark of ``growth`` square points more than a plain one's, in the style of ``Axes.scatter``."""
        area = self._area + growth
        self._areas[nodes] = np.maximum(self._areas[nodes], area)
        x, y = self.points[nodes].T
        marks = self.axes.scatter(x, y, s=area, zorder=4, **style)
        if meaning and nodes.any():
            self.key[meaning] = marks
        return marks

    def draw_terminals(self, terminals: Sequence[str], demands: Sequence[Demand] = (), *, hollow: bool = False) -> None:
        """Mark the terminals and the demands. In a directed network the first terminal is the source."""
        network = self._network
        ends = network.find_nodes(node for demand in demands for node in demand).reshape(-1, 2)
        marked = flagged(np.union1d(network.find_nodes(terminals), ends), len(self.points))
        self._ranks[marked] = 3
        if hollow:
            self.mark(marked, "terminal", growth=190, marker="s", facecolors="none", edgecolors="black", linewidths=0.8)
            return
        source = flagged(network.find_nodes(terminals[:1] if network.directed else ()), len(self.points))
        solid: dict[str, Any] = {"color": _TERMINAL, "edgecolors": "white"}
        self.mark(source, "source", growth=70, marker="^", **solid)
        self.mark(marked & ~source, "terminal", growth=30, marker="s", **solid)
        if 0 < len(pairs := np.unique(ends, axis=0)) <= _MAX_DEMANDS:
            curves = _bows(self.points[pairs[:, 0]], self.points[pairs[:, 1]], np.full(len(pairs), _BOW))
            self._curved(curves, "demand", _DEMAND, 1.2, layer=2.2, arrows=True, dashes=(0, (3, 2)))
            self._obstacles.append(curves.reshape(-1, 2))

    def write_names(self, notes: Sequence[str] = ()) -> None:
        """Name as many nodes as there is room for, each with its note. The figure must have been settled."""
        inches = max(self.axes.bbox.size) / self.axes.figure.dpi
        order = np.argsort(-self._ranks, kind="stable")
        choices = (order[self._ranks[order] >= least] for least in range(5))
        named = next(nodes for nodes in choices if len(nodes) <= _NAMES_AN_INCH * inches).tolist()
        names = {node: f"{shortened(self._network.nodes[node], 22)}{notes[node] if notes else ''}" for node in named}
        size = 8 if len(self.points) <= 40 and inches > 4 else 6.5
        write_names(self.axes, names, self.points, np.sqrt(self._areas) / 2, np.concatenate(self._obstacles), size)

    def _ends(self, links: Mask) -> Mask:
        return flagged(np.union1d(self._network.tails[links], self._network.heads[links]), len(self.points))

    def _lines(
        self, links: Mask, meaning: str, colour: str, width: float, *, layer: float, arrows: bool = True
    ) -> None:
        self._curved(self._curves[links], meaning, colour, width, layer=layer, arrows=arrows)

    def _curved(
        self, curves: Floats, meaning: str, colour: str, width: float, *, layer: float, arrows: bool, dashes: Any = "-"
    ) -> None:
        lines = LineCollection(list(curves), colors=colour, linewidths=width, linestyles=[dashes], zorder=layer)
        self.axes.add_collection(lines)
        if arrows and self._network.directed:
            _arrowheads(self.axes, curves, colour, size=0.06 + 0.03 * width, layer=layer)
        if len(curves):
            self.key[meaning] = Line2D([], [], color=colour, linewidth=max(width, 0.7), linestyle=dashes)


def add_key(figure: Figure, sketches: Iterable[Sketch], remark: str = "") -> None:
    """Say under a figure what the lines and marks of its sketches mean."""
    key = {meaning: artist for sketch in sketches for meaning, artist in sketch.key.items()}
    if key or remark:
        figure.legend(
            [*key.values()], [*key], loc="outside lower center", ncols=max(int(figure.get_figwidth() / 1.1), 1),
            title=remark, title_fontsize=7, handlelength=2, columnspacing=1.4,
        )  # fmt: skip


def settle(figure: Figure) -> None:
    """Fix the size of every panel, so that what is measured in points from now on stays where it is put."""
    for axes in figure.axes:
        axes.autoscale_view()
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)
    figure.set_layout_engine("none")
    for axes in figure.axes:
        axes.apply_aspect()


def _curves(network: Network, points: Floats) -> Floats:
    """Trace each link from tail to head: straight if alone, fanned out if parallel, and a circle if a loop."""
    bundles = defaultdict(list)
    for link, ends in enumerate(zip(network.tails.tolist(), network.heads.tolist(), strict=True)):
        bundles[frozenset(ends)].append(link)
    bend, rank = np.zeros((2, len(network.links)))
    for bundle in bundles.values():
        rank[bundle] = np.arange(len(bundle))
        bend[bundle] = (rank[bundle] - (len(bundle) - 1) / 2) * min(0.12, 0.6 / len(bundle))
    tails, heads = points[network.tails], points[network.heads]
    bows = _bows(tails, heads, np.where(network.tails < network.heads, bend, -bend))
    turn = -0.02j * (1 + rank[:, None] / 2) * (1 - np.exp(2j * math.pi * np.linspace(0, 1, _POINTS_A_CURVE)))
    circles = tails[:, None] + np.stack([turn.real, turn.imag], axis=-1)
    return np.where((network.tails == network.heads)[:, None, None], circles, bows)


def _bows(tails: Floats, heads: Floats, bends: Floats) -> Floats:
    """Trace parabolas whose middles lie to the left of the straight lines, by ``bends`` times their lengths."""
    starts, ends = (points @ np.array([[1], [1j]]) for points in (tails, heads))
    along = np.linspace(0, 1, _POINTS_A_CURVE)
    curves = starts + (ends - starts) * (along + 4j * bends[:, None] * along * (1 - along))
    return np.stack([curves.real, curves.imag], axis=-1)


def _arrowheads(axes: Axes, curves: Floats, colour: str, *, size: float, layer: float) -> None:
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
