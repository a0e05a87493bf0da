"""A finished plot, which matplotlib draws for print and the report draws in the browser."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from relinet.arrays import Floats, Ints

MAX_SERIES = 24
# Okabe and Ito's palette without its yellow, which vanishes on white.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")


@dataclass(frozen=True)
class Scale:
    """An axis of a panel. ``ticks`` names its places, if they are not to be numbered."""

    label: str
    log: bool = False
    percent: bool = False
    whole: bool = False
    limits: tuple[float, float] | None = None
    ticks: Mapping[float, str] | None = None


@dataclass(frozen=True)
class Trace:
    """One series in one panel. Traces with the same ``look`` have the same colour and marker."""

    name: str
    look: int
    shape: Literal["line", "bar", "points", "steps"]
    x: Floats
    y: Floats
    runs: Ints = field(default_factory=lambda: np.zeros(0, dtype=np.int64))
    """The rows of ``runs.parquet`` behind the trace."""
    owners: Ints | None = None
    """The point to which each of those runs belongs. Without it, every point rests on them all."""
    texts: Sequence[str] = ()
    """Each point's value as a table would write it."""
    signs: Sequence[str] = ()
    """What stands beside each point that is not what it seems, such as a bound."""
    ranges: Floats | None = None
    """The lower ends of the points' spreads, and their upper ends."""
    marked: Sequence[int] | None = None
    """The points of a staircase that get a marker."""
    width: float = 0.0
    cited: bool = False
    """Whether the values are published ones."""


@dataclass(frozen=True)
class Panel:
    x: Scale
    y: Scale
    traces: Sequence[Trace]
    remarks: Sequence[str] = ()
    title: str = ""
    diagonal: bool = False
    """Whether a line shows where x and y, which then have the same limits, are equal."""


@dataclass(frozen=True)
class Chart:
    """Panels, of which so many ``columns`` stand side by side. A ``wide`` one needs the whole width of a page."""

    panels: Sequence[Panel]
    columns: int = 1
    wide: bool = False
    caveat: str = ""
