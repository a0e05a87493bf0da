"""The look of every plot: legible in print, in grey and to colour-blind readers."""

import io
import logging
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import Any, Literal

import matplotlib
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FuncFormatter, LogLocator

from relinet.analysis.plots.chart import COLOURS
from relinet.analysis.plots.fonts import FAMILY, families_for
from relinet.analysis.tables.grid import inline
from relinet.arrays import Floats
from relinet.errors import InputError, located, unknown
from relinet.study.files import replacing

_log = logging.getLogger(__name__)

GREY = "#5F6670"
_MARKERS = "os^Dv<>PX*hp"
_DASHES = ("-", (0, (5, 1.5)), (0, (1, 1.2)), (0, (5, 1.2, 1, 1.2)), (0, (3, 1, 1, 1, 1, 1)))
_MAX_VECTOR_POINTS = 3000
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

# Without dates, equal plots are equal files.
_METADATA: dict[str, dict[str, Any]] = {".png": {}, ".pdf": {"CreationDate": None}, ".svg": {"Date": None}}
_SETTINGS: Any = {
    "text.parse_math": False,  # A name with dollar signs stays text.
    "text.usetex": False,
    "font.family": FAMILY,
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": False,
    "grid.color": "#E4E6EA",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.5,
    "lines.markersize": 4.5,
    "hatch.linewidth": 0.6,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "legend.handlelength": 2.8,
    "figure.titlesize": 10.5,
    "figure.labelsize": 9,
    "savefig.dpi": 170,
    "pdf.fonttype": 42,  # Publishers refuse Type 3 fonts.
    "svg.hashsalt": "relinet",
}


@contextmanager
def new_figure(*paths: Path, size: tuple[float, float] = (5.6, 3.8)) -> Iterator[Figure]:
    """Give a figure of ``size`` inches to draw on, and save it to each PNG, SVG or PDF path after the block."""
    with _styled():
        figure = Figure(figsize=size, layout="constrained")
        yield figure
    for path in paths:
        save_figure(figure, path)
        figure.set_layout_engine(None)


def save_figure(figure: Figure, path: str | PathLike[str]) -> None:
    """Write a figure as PNG, SVG or PDF, according to the path's suffix."""
    path = Path(path)
    if path.suffix.lower() not in _METADATA:
        with located(path):
            raise unknown("kind of picture", path.suffix, _METADATA)
    _save(figure, path)


def svg_text(figure: Figure) -> str:
    """Give a figure as an ``<svg>`` element that can stand in a page. Names in it stay text."""
    written = io.StringIO()
    _render(figure, written, ".svg")
    text = written.getvalue()
    return text[text.index("<svg") :]


def series_style(index: int) -> dict[str, Any]:
    """Give the arguments of ``Axes.plot`` for a series. Colour is never all that tells two apart."""
    return {
        "color": COLOURS[index % len(COLOURS)],
        "marker": _MARKERS[index % len(_MARKERS)],
        "linestyle": _DASHES[index % len(_DASHES)],
    }


def plot_points(axes: Axes, across: Floats, up: Floats, index: int) -> Artist:
    """Draw a series as hollow markers, which stay visible where they overlap."""
    style = {**series_style(index), "linestyle": "", "markersize": 5.5, "markerfacecolor": "none"}
    return axes.plot(across, up, rasterized=len(across) > _MAX_VECTOR_POINTS, **style)[0]


def log_scale(axes: Axes, which: Literal["x", "y"]) -> None:
    """Make an axis logarithmic once its data are drawn, with plain-text labels. It needs a positive value."""
    axis = axes.xaxis if which == "x" else axes.yaxis
    highest = axis.get_data_interval()[1]
    if not highest > 0:
        return
    axes.set(**{f"{which}scale": "log"})
    decades = math.log10(highest / axis.get_minpos())
    if decades < 0.5:
        axis.set_major_locator(LogLocator(subs="all"))
    elif decades < 2.2:
        axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    elif which == "x":
        axis.set_major_locator(LogLocator(numticks=6))
    axis.set_major_formatter(FuncFormatter(lambda value, _: power(value)))
    axes.minorticks_off()


def shortened(text: str, length: int = 48) -> str:
    """Cut a name that would crowd out the plot, and drop what cannot be printed."""
    text = inline(text)
    return text if len(text) <= length else f"{text[: length - 1]}…"


def power(value: float) -> str:
    """Write a tick of a logarithmic axis."""
    if 1e-3 <= value < 1e5 or value <= 0:
        return f"{value:,g}"
    mantissa, exponent = f"{value:.2e}".split("e")
    factor = "" if float(mantissa) == 1 else f"{float(mantissa):g}×"
    return f"{factor}10{str(int(exponent)).translate(_SUPERSCRIPT)}"


@contextmanager
def _styled() -> Iterator[None]:
    with matplotlib.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font")  # One warning of ours stands for these.
        warnings.filterwarnings("ignore", "Attempting to set identical")  # Equal values are no fault.
        yield


def _save(figure: Figure, path: Path) -> None:
    try:
        with replacing(path) as temporary:
            unreadable = _render(figure, temporary, path.suffix.lower())
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}. Choose a place that can be written to.") from None
    if unreadable:
        remedy = "Install one, such as Noto Sans, or write an .svg file, which uses its viewer's fonts."
        _log.warning("warning: %s: no font here has all the characters of %r. %s", path, unreadable, remedy)


def _render(figure: Figure, target: Path | io.StringIO, suffix: str) -> str:
    """Write a figure in fonts that have its characters, and return a text that has boxes all the same, if any has."""
    unreadable = ""
    for text in figure.findobj(Text):
        families, complete = families_for(text.get_text())
        text.set_fontfamily(families)
        unreadable = unreadable or ("" if complete else text.get_text())
    with _styled(), matplotlib.rc_context({"svg.fonttype": "none" if unreadable else "path"}):
        figure.savefig(target, format=suffix[1:], metadata=_METADATA[suffix])
    return "" if suffix == ".svg" else unreadable
