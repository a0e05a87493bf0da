"""From a table's declaration to its grid."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np

from relinet.analysis.data.caveats import caveat_of
from relinet.analysis.data.grouping import TOTAL, Axis, Key, levels, placed, split
from relinet.analysis.data.metrics import is_timed
from relinet.analysis.data.runs import Runs
from relinet.analysis.data.selection import Selection
from relinet.analysis.data.tally import Cited, Entry, format_of, label_of, tally, without_runs
from relinet.analysis.tables.grid import MISSING, Cell, Grid, Trail, number_cell
from relinet.analysis.tables.marks import entry_cell, mark_notes, time_notes
from relinet.arrays import Ints, Mask, flagged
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
    runs: Ints
    source: str = ""


def tabulate(runs: Runs, table: Table) -> tuple[Grid, list[str]]:
    """Make a table, and list the mistakes in its declaration. A mistake costs only the columns that it touches."""
    empty = Grid([], [], title=table.title, caveat=runs.caveat, latex=table.latex)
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
        self.row_runs = self._members(self.down, placed(self.down, len(selection)))
        self.rows = _with_fixed(self.down, list(self.row_runs))
        self.mistakes: list[str] = []
        self._held: list[tuple[Value, Ints]] = []
        """The runs on which each value rests, as rows of the study."""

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
        marks = mark_notes(cell for column in columns for cell in column.cells)
        times = time_notes(self.runs.frame, self._held_by(lambda value: value.of == "time"))
        notes = [*table.notes, *times, *marks, *credit, *(f"Left blank: {mistake}" for mistake in self.mistakes)]
        timed = any(is_timed(value.of) for value in table.values)
        caveat = caveat_of(self.runs, self._held_by(lambda _: True), timed=timed)
        grid = Grid([], [], title=table.title, notes=notes, caveat=caveat, latex=table.latex)
        down = [self.row_runs.get(key, self.selection.rows[:0]) for key in self.rows]
        beside = [column.runs for column in columns]
        if table.transpose:
            totals = frozenset(at for at, column in enumerate(columns) if TOTAL in column.key)
            grid = replace(grid, stub=("",) * len(trails[0]) if trails else (), row_runs=beside, column_runs=down)
            return replace(grid, columns=rows, cells=[column.cells for column in columns], rows=trails, totals=totals)
        cells = [[column.cells[row] for column in columns] for row in range(len(rows))]
        totals = frozenset(at for at, key in enumerate(self.rows) if TOTAL in key)
        grid = replace(grid, stub=tuple(axis.label for axis in self.down), row_runs=down, column_runs=beside)
        return replace(grid, columns=trails, cells=cells, rows=rows, totals=totals)

    def _held_by(self, wanted: Callable[[Value], bool]) -> Ints:
        rows = [self.selection.rows[:0], *(rows for value, rows in self._held if wanted(value))]
        return np.flatnonzero(flagged(np.concatenate(rows), len(self.runs.frame)))

    def _members(self, axes: Sequence[Axis], among: Mask) -> dict[Key, Ints]:
        """List the keys that the flagged runs have, totals included, each with its rows of the study."""
        found = {key: runs for ranks in levels(axes) for key, runs in split(ranks, among).items()}
        return {key: self.selection.rows[found[key]] for key in sorted(found)}

    def _columns(self, value: Value, across: Sequence[Axis]) -> Iterator[_Column]:
        """Make a value's column in each column group, and the paper's beside it where it has values."""
        axes = [*self.down, *across]
        grouped = {axis.group.by for axis in across}
        shown = self.selection.meets({name: rule for name, rule in value.where.items() if name in grouped})
        members = self._members(across, shown & placed(axes, len(self.selection)))
        cited = Cited(self.runs.about.published, self.table, value, axes)
        cells = self._cells(value, across, list(members))
        for key, runs in members.items():
            ours = _Column(key, _headings(across, key), label_of(value), [cells[row + key] for row in self.rows], runs)
            theirs = [cited.text(row + key) for row in self.rows]
            if any(theirs):
                yield replace(ours, source=_OURS)
                yield replace(ours, source=_THEIRS, cells=[Cell(text) if text else MISSING for text in theirs])
            else:
                yield ours

    def _cells(self, value: Value, across: Sequence[Axis], keys: list[Key]) -> dict[Key, Cell]:
        try:
            samples = self.selection.samples(value)
            found = tally(self.selection, value, samples, self.down, across)
            own = self.selection.rows[samples.concerns & placed([*self.down, *across], len(self.selection))]
            self._held += [(value, own), (value, samples.partners)]
            default = without_runs(value)
        except InputError as error:
            self.mistakes += [] if str(error) in self.mistakes else [str(error)]
            found, default = {}, math.nan
        entries = {row + key: found.get(row + key, Entry(default, default)) for row in self.rows for key in keys}
        spec = format_of(value)
        bold = _best(entries, value.bold, spec) if value.bold else set()
        return {key: entry_cell(entry, spec)._replace(bold=key in bold) for key, entry in entries.items()}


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


def _best(entries: dict[Key, Entry], which: str, spec: str | None) -> set[Key]:
    """Find the best of the cells that differ in the innermost group alone, unless they all read the same."""
    rivals: dict[Key, dict[Key, float]] = defaultdict(dict)
    for key, entry in entries.items():
        if key and key[-1] < TOTAL and not math.isnan(entry.score):
            rivals[key[:-1]][key] = entry.score
    bold: set[Key] = set()
    for scores in rivals.values():
        best = number_cell((min if which == "min" else max)(scores.values()), spec).text
        winners = {key for key, score in scores.items() if number_cell(score, spec).text == best}
        bold |= winners if len(winners) < len(scores) else set()
    return bold
