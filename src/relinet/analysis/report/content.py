"""What the page's scripts are told of its charts, and of the runs behind its tables."""

import math
from collections.abc import Sequence
from typing import Any

from relinet.analysis.plots.chart import COLOURS, Chart, Scale, Trace
from relinet.analysis.report.packing import pack
from relinet.analysis.report.run_list import RunList
from relinet.analysis.tables.grid import Grid, Trail
from relinet.arrays import Ints

MAX_ROWS = 1000
"""The rows of a table that a page shows."""


class Content:
    """Collects charts and tables as the page is written, and numbers them."""

    def __init__(self, runs: RunList | None) -> None:
        self.runs = runs
        self._charts: list[dict[str, Any]] = []
        self._tables: list[dict[str, Any]] = []
        self._sets: list[Ints] = []
        self._numbers: dict[bytes, int] = {}

    @property
    def needs_scripts(self) -> bool:
        return bool(self.runs or self._charts)

    def add_chart(self, chart: Chart) -> int:
        panels = [
            vars(panel) | {"x": _scale(panel.x), "y": _scale(panel.y), "traces": list(map(_trace, panel.traces))}
            for panel in chart.panels
        ]
        self._charts.append(vars(chart) | {"panels": panels})
        return len(self._charts) - 1

    def add_table(self, name: str, grid: Grid) -> int:
        trails = [grid.trail(row) for row in range(len(grid.cells[:MAX_ROWS]))]
        rows, columns = self._lines(trails, grid.row_runs), self._lines(grid.columns, grid.column_runs)
        self._tables.append({"title": name, "rows": rows, "columns": columns})
        return len(self._tables) - 1

    def packed(self) -> str:
        runs = self.runs and self.runs.listing
        return pack(
            {"colours": COLOURS, "charts": self._charts, "tables": self._tables, "sets": self._sets, "runs": runs}
        )

    def _lines(self, trails: Sequence[Trail], members: Sequence[Ints]) -> list[dict[str, Any]]:
        """Name rows or columns, each with the number of its set of runs. Many have the same."""
        lines = []
        for trail, runs in zip(trails, members, strict=False):
            if (number := self._numbers.setdefault(runs.tobytes(), len(self._sets))) == len(self._sets):
                self._sets.append(runs)
            lines.append({"name": ", ".join(filter(None, trail)), "set": number})
        return lines


def _scale(scale: Scale) -> dict[str, Any]:
    ticks = [(place, name) for place, name in (scale.ticks or {}).items() if math.isfinite(place)]
    return vars(scale) | {"ticks": ticks or None}


def _trace(trace: Trace) -> dict[str, Any]:
    return vars(trace) | {"ranges": None if trace.ranges is None else list(trace.ranges)}
