"""Drawings of one network: a design over the candidate links, and a map of a value at each node."""

import math
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import ListedColormap, LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator

from relinet.analysis.plots.layout import place_nodes, uncrowded
from relinet.analysis.plots.sketch import Demand, Sketch, add_key, settle
from relinet.analysis.plots.style import GREY, new_figure, power, save_figure, shortened
from relinet.analysis.tables.grid import number_cell
from relinet.arrays import Floats
from relinet.errors import InputError
from relinet.network import Network

NOT_TO_SCALE = "Not to scale: nodes are moved to make room."
_MAX_VALUES_WRITTEN = 40


def draw_design(
    network: Network,
    links: Iterable[str],
    path: str | PathLike[str],
    *,
    terminals: Sequence[str] = (),
    demands: Sequence[Demand] = (),
    title: str = "",
) -> None:
    """Write :func:`design_figure` as PNG, SVG or PDF, according to the path's suffix."""
    save_figure(design_figure(network, links, terminals=terminals, demands=demands, title=title), path)


def design_figure(
    network: Network,
    links: Iterable[str],
    *,
    terminals: Sequence[str] = (),
    demands: Sequence[Demand] = (),
    title: str = "",
) -> Figure:
    """Draw the links with these ids over the network. Existing links are quiet, and the additions stand out."""
    with _drawing(network, links, title) as (figure, sketch):
        sketch.draw_links()
        sketch.draw_nodes()
        sketch.draw_terminals(terminals, demands)
    return figure


def node_map_figure(
    network: Network,
    values: Mapping[str, float],
    *,
    label: str,
    terminals: Sequence[str] = (),
    title: str = "",
) -> Figure:
    """Colour nodes by their ``values``, on a logarithmic scale called ``label``."""
    amounts = np.full(len(network.nodes), np.nan)
    amounts[network.find_nodes(values)] = list(values.values())
    if (amounts < 0).any() or np.isinf(amounts).any():
        raise InputError(f"{label}: a logarithmic scale has no place for a negative or an infinite value.")
    written = len(amounts) <= _MAX_VALUES_WRITTEN
    notes = ["" if math.isnan(amount) else f" ({number_cell(amount).text})" for amount in amounts] if written else []
    built = [link.id for link in network.links]
    with _drawing(network, built, title, notes, margin=1.0) as (figure, sketch):
        sketch.draw_links(quiet=True)
        sketch.key.pop("built", None)
        growth = min(2500 / max(len(amounts), 1), 80)
        sketch.mark(np.isnan(amounts), "no value", growth=0, color="white", edgecolors=GREY, linewidths=0.6)
        sketch.mark(amounts == 0, "0", growth=growth / 3, marker="D", color="white", edgecolors="black", linewidths=0.6)
        if (amounts > 0).any():
            _colour(figure, sketch, amounts, label, growth)
        sketch.draw_terminals(terminals, hollow=True)
    return figure


def arranged(network: Network) -> tuple[Floats, bool]:
    """Place the nodes so that each can be seen, and tell whether that has moved some from their own positions."""
    exact = place_nodes(network)
    points = uncrowded(exact)
    return points, points is not exact and bool(network.positions)


@contextmanager
def _drawing(
    network: Network, links: Iterable[str], title: str, notes: Sequence[str] = (), margin: float = 0.0
) -> Iterator[tuple[Figure, Sketch]]:
    """Give a sketch in a figure of the network's shape and ``margin`` inches more. Key and names come afterwards."""
    points, moved = arranged(network)
    width, height = np.ptp(points, axis=0) if len(points) > 1 else (1.0, 0.0)
    side = 6.0 if len(points) <= 15 else 7.0 if len(points) <= 30 else 9.0
    with new_figure(size=(side * max(width, 0.7) + margin, side * max(height, 0.3) + 0.8)) as figure:
        sketch = Sketch(figure.subplots(), network, points, links)
        yield figure, sketch
        add_key(figure, [sketch], NOT_TO_SCALE if moved else "")
        if title:
            figure.suptitle(textwrap.fill(shortened(title, 200), int(11 * figure.get_figwidth())))
        settle(figure)
        sketch.write_names(notes)


def _colour(figure: Figure, sketch: Sketch, amounts: Floats, label: str, growth: float) -> None:
    positive = amounts[amounts > 0]
    low, high = positive.min(), positive.max()
    if high < 2 * low:
        # Over so short a range, strong colours would make much of nothing.
        low, high = low / 1.5, high * 1.5
    # From light to dark, so that the order survives in grey.
    colours = ListedColormap(colormaps["magma_r"](np.linspace(0.03, 0.85, 256)))
    marks = sketch.mark(
        amounts > 0, growth=growth, c=positive, cmap=colours, norm=LogNorm(low, high), edgecolors="black", lw=0.5
    )
    bar = figure.colorbar(marks, shrink=0.6, label=shortened(label, 70))
    bar.locator = LogLocator(subs=(1.0,) if high > 300 * low else (1, 2, 5) if high > 8 * low else "all")
    bar.formatter = FuncFormatter(lambda value, _: power(value))
    bar.minorticks_off()
