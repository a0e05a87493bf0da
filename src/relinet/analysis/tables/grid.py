"""A finished table, which every format writes in its own way."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from relinet.arrays import Ints
from relinet.study.spec.outputs import Latex

Trail = tuple[str, ...]
"""The headings of a row or a column, the outermost first."""


class Cell(NamedTuple):
    """What readers see, and the unrounded number behind it. ``extras`` names what else the text says, for CSV."""

    text: str
    number: float | None = None
    bold: bool = False
    extras: tuple[tuple[str, str | float], ...] = ()


MISSING = Cell("—")


class Heading(NamedTuple):
    text: str
    span: int


@dataclass(frozen=True)
class Grid:
    """Cells under nested headings. All text is plain: escaping is the writers' business.

    ``columns`` has a trail for each column, all of one length. So has ``rows``, if the rows have headings;
    ``stub`` then names the places in those trails. ``caveat`` warns that the figures are not final.
    """

    columns: Sequence[Trail]
    cells: Sequence[Sequence[Cell]]
    rows: Sequence[Trail] = ()
    stub: Trail = ()
    title: str = ""
    notes: Sequence[str] = ()
    caveat: str = ""
    totals: frozenset[int] = frozenset()
    """The rows that sum up others."""
    latex: Latex = field(default_factory=Latex)
    row_runs: Sequence[Ints] = field(default=(), compare=False)
    column_runs: Sequence[Ints] = field(default=(), compare=False)
    """The rows of ``runs.parquet`` behind each row and each column, if they are known. A cell has those of both."""

    @property
    def remarks(self) -> list[str]:
        return [remark for remark in (self.caveat, *self.notes) if remark]

    def header(self) -> list[list[Heading]]:
        """Lay out the lines above the cells, with equal neighbours merged and the stub in the last line."""
        trails = _sunk(self.columns)
        depth = max([1, *map(len, trails)])
        lines = []
        for level in range(depth - 1):
            runs = groupby(trail[: level + 1] for trail in trails)
            lines.append([Heading("", 1)] * len(self.stub) + [Heading(top[-1], len(list(run))) for top, run in runs])
        return [*lines, [Heading(text, 1) for text in (*self.stub, *("".join(trail[-1:]) for trail in trails))]]

    def trail(self, row: int) -> Trail:
        return self.rows[row] if self.stub else ()

    def labels(self, row: int) -> Trail:
        """List a row's headings, blank where the row above already gives them."""
        trail = self.trail(row)
        above = self.trail(row - 1) if row else ()
        shared = 0
        while shared < len(above) - 1 and trail[shared] == above[shared]:
            shared += 1
        return ("",) * shared + trail[shared:]

    def opens_group(self, row: int) -> bool:
        """Whether a row is set off from the one above."""
        if not row or not self.stub or self.rows[row][0] == self.rows[row - 1][0]:
            return False
        neighbours = (*self.rows[max(row - 2, 0) : row - 1], *self.rows[row + 1 : row + 2])
        return row in self.totals or any(other[0] in (self.rows[row - 1][0], self.rows[row][0]) for other in neighbours)

    def flush_left(self) -> list[bool]:
        """Flag the columns that are aligned to the left: the stub, and those that mostly hold words."""
        flags = [True] * len(self.stub)
        for column in range(len(self.columns)):
            cells = [line[column] for line in self.cells if line[column] != MISSING and not line[column].extras]
            flags.append(2 * sum(cell.number is None and not cell.text[:1].isdigit() for cell in cells) > len(cells))
        return flags


def inline(text: str) -> str:
    """Put text on one line, with a space for whatever cannot be printed."""
    return " ".join("".join(character if character.isprintable() else " " for character in text).split())


def number_cell(number: float | None, spec: str | None = None) -> Cell:
    """Make the cell of a number, by a format or else to about three significant digits.

    >>> [number_cell(x).text for x in (12345.6, 12.345, 0.012345, 3.0, 1e-7)]
    ['12,346', '12.3', '0.0123', '3', '1.00e-07']
    """
    if number is None or math.isnan(number):
        return MISSING
    number = float(number) + 0.0
    if math.isinf(number):
        return Cell("∞" if number > 0 else "-∞", number)
    if spec is None:
        whole = float(f"{number:.14g}").is_integer() or abs(number) >= 99.95
        spec = ",.0f" if whole and abs(number) < 1e15 else "#.3g"
    text = format(number, spec)
    # A value that rounds to zero has no sign worth showing.
    return Cell(text.lstrip("-") if not text.strip("-0.%") else text, number)


def _sunk(trails: Sequence[Trail]) -> list[Trail]:
    """Move the last heading of a column that stands alone under it down to the last line."""
    sunk = []
    for trail in trails:
        used = max((level + 1 for level, text in enumerate(trail) if text), default=0)
        alone = used and sum(other[:used] == trail[:used] for other in trails) == 1
        sunk.append((*trail[: used - 1], *trail[used:], trail[used - 1]) if alone else trail)
    return sunk
