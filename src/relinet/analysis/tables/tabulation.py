"""From a table's declaration to its grid."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from relinet.analysis.data.grouping import TOTAL, Axis, Key, levels, placed, split
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.data.tally import Cited, format_of, label_of, tally, without_runs
from relinet.analysis.tables.grid import MISSING, Cell, Grid, Trail, number_cell
from relinet.arrays import Mask
from relinet.errors import InputError
from relinet.study.spec.outputs import Table, Value, check_published

_OURS, _THEIRS = "here", "paper"
_CREDIT = "Values under “paper” are the published ones, not measured here."


@dataclass(frozen=True)
class _Column:
    key: Key
    headings: Trail
    label: str
    cells: list[Cell]
    source: str = ""


def tabulate(runs: Runs, table: Table) -> tuple[Grid, list[str]]:
    """Make a table, and list the mistakes in its declaration. A mistake costs only the columns that it touches."""
    empty = Grid([], [], title=table.title, caveat=runs.caveat)
    try:
        check_published(table, runs.about.published)
        groups = [*table.rows, *(group for value in table.values for group in table.columns_of(value))]
        selection = Selection(runs.frame, table, groups)
        if not len(selection):
            return replace(empty, notes=["No run belongs in this table."]), []
        builder = _Builder(runs, table, selection)
        return builder.grid(), builder.mistakes
    except InputError as error:
        return replace(empty, notes=[f"Not made: {error}"]), [str(error)]


class _Builder:
    def __init__(self, runs: Runs, table: Table, selection: Selection) -> None:
        self.runs, self.table, self.selection = runs, table, selection
        self.down = [Axis(group, selection) for group in table.rows]
        self.rows = _with_fixed(self.down, _keys(self.down, placed(self.down, len(selection))))
        self.mistakes: list[str] = []

    def grid(self) -> Grid:
        table = self.table
        columns = []
        for groups, values in groupby(table.values, table.columns_of):
            across = [Axis(group, self.selection) for group in groups]
            block = [column for value in values for column in self._columns(value, across)]
            columns += sorted(block, key=lambda column: column.key)
        trails = _trails(columns, inner_first=table.transpose)
        rows = [_headings(self.down, key, explained=table.transpose) for key in self.rows]
        credit = [_CREDIT] if any(column.source == _THEIRS for column in columns) else []
        notes = [*table.notes, *self._timeouts(), *credit, *(f"Left blank: {mistake}" for mistake in self.mistakes)]
        grid = Grid([], [], title=table.title, notes=notes, caveat=self.runs.caveat)
        if table.transpose:
            totals = frozenset(at for at, column in enumerate(columns) if TOTAL in column.key)
            stub = ("",) * len(trails[0]) if trails else ()
            return replace(grid, columns=rows, cells=[c.cells for c in columns], rows=trails, stub=stub, totals=totals)
        cells = [[column.cells[row] for column in columns] for row in range(len(rows))]
        totals = frozenset(at for at, key in enumerate(self.rows) if TOTAL in key)
        stub = tuple(axis.label for axis in self.down)
        return replace(grid, columns=trails, cells=cells, rows=rows, stub=stub, totals=totals)

    def _timeouts(self) -> list[str]:
        """Say which limit stands in for the time of unsolved runs, lest it be read as a measurement."""
        if not any(value.of == "time" for value in self.table.values):
            return []
        runs = self.runs.frame[["solved", "time"]].iloc[np.unique(self.selection.rows)]
        limits = runs["time"][~runs["solved"]].dropna()
        listed = " or ".join(f"{limit:,g}" for limit in sorted(limits.unique()))
        return (
            [f"Not solved here: {len(limits):,} of {len(runs):,} runs, with a limit of {listed} s."] if listed else []
        )

    def _columns(self, value: Value, across: Sequence[Axis]) -> Iterator[_Column]:
        """Make a value's column in each column group, and the paper's beside it where it has values."""
        axes = [*self.down, *across]
        grouped = {axis.group.by for axis in across}
        shown = self.selection.meets({name: rule for name, rule in value.where.items() if name in grouped})
        keys = _keys(across, shown & placed(axes, len(self.selection)))
        cited = Cited(self.runs.about.published, self.table, value, axes)
        cells = self._cells(value, across, keys)
        for key in keys:
            ours = _Column(key, _headings(across, key), label_of(value), [cells[row + key] for row in self.rows])
            theirs = [cited.text(row + key) for row in self.rows]
            if any(theirs):
                yield replace(ours, source=_OURS)
                yield replace(ours, source=_THEIRS, cells=[Cell(text) if text else MISSING for text in theirs])
            else:
                yield ours

    def _cells(self, value: Value, across: Sequence[Axis], keys: list[Key]) -> dict[Key, Cell]:
        try:
            found = tally(self.selection, value, self.down, across)
            default = without_runs(value)
        except InputError as error:
            self.mistakes += [] if str(error) in self.mistakes else [str(error)]
            found, default = {}, math.nan
        entries = {row + key: found.get(row + key, default) for row in self.rows for key in keys}
        spec = format_of(value)
        cells = {key: Cell(f) if isinstance(f, str) else number_cell(f, spec) for key, f in entries.items()}
        return cells | _best(cells, value.bold) if value.bold else cells


def _keys(axes: Sequence[Axis], among: Mask) -> list[Key]:
    return sorted(key for ranks in levels(axes) for key in split(ranks, among))


def _with_fixed(axes: Sequence[Axis], keys: list[Key]) -> list[Key]:
    """Add the rows of values that are shown even without runs."""
    found = set(keys)
    for at, axis in enumerate(axes):
        found |= {(*key[:at], rank, *key[at + 1 :]) for key in keys if key[at] < TOTAL for rank in axis.fixed}
    return sorted(found)


def _headings(axes: Sequence[Axis], key: Key, *, explained: bool = True) -> Trail:
    return tuple(axis.heading(rank) if explained else axis.name(rank) for axis, rank in zip(axes, key, strict=True))


def _trails(columns: Sequence[_Column], *, inner_first: bool) -> list[Trail]:
    """Line up the headings of columns with more and fewer groups, and drop the levels that none of them uses."""
    depth = max((len(column.headings) for column in columns), default=0)
    trails = []
    for column in columns:
        padding = ("",) * (depth - len(column.headings))
        named = (*column.headings, column.label)
        trails.append((*((*named, *padding) if inner_first else (*padding, *named)), column.source))
    used = [level for level in range(depth + 2) if any(trail[level] for trail in trails)]
    return [tuple(trail[level] for level in used) for trail in trails]


def _best(cells: dict[Key, Cell], which: str) -> dict[Key, Cell]:
    """Embolden the best of the cells that differ in the innermost group alone, unless they all read the same."""
    rivals: dict[Key, dict[Key, float]] = defaultdict(dict)
    for key, cell in cells.items():
        if key and key[-1] < TOTAL and cell.number is not None:
            rivals[key[:-1]][key] = cell.number if which == "min" else -cell.number
    bold: dict[Key, Cell] = {}
    for scores in rivals.values():
        best = cells[min(scores, key=scores.__getitem__)].text
        if any(cells[key].text != best for key in scores):
            bold |= {key: cells[key]._replace(bold=True) for key in scores if cells[key].text == best}
    return bold
