"""Fitting a table to the line in legible type: smaller, then with text wrapped, and then split between its columns."""

import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from relinet.analysis.tables.grid import Grid, inline

_LONGEST_TEXT, _SHORTEST_HEADING = 30, 8
"""The characters at which a cell is wrapped, and the fewest at which a heading is."""
_BOLD = 1.15
_WIDTHS = {
    **dict.fromkeys(".,:;'!|il[]j", 2.8), **dict.fromkeys(" -f", 3.3), **dict.fromkeys("()trsI", 3.9),
    **dict.fromkeys("cez†", 4.5), **dict.fromkeys("0123456789ago/*$_", 5.0), **dict.fromkeys("bdhknpquvxy", 5.6),
    **dict.fromkeys("m%#", 8.4), **dict.fromkeys("MW—∞", 10.0),
}  # fmt: skip
"""Points in Computer Modern at 10 points."""
_OTHER, _CODE_POINT = 7.6, 42.0
_LAST_SYMBOL = "\u2300"
"""Characters from here on are printed as their code points."""


class Type(NamedTuple):
    """A size of type: its command, its width beside the normal size, and the points on each side of a column."""

    command: str
    scale: float
    padding: int


_TYPES = (Type("", 1.0, 6), Type(r"\small", 0.93, 4), Type(r"\footnotesize", 0.85, 3))


class Fit(NamedTuple):
    """The parts of a table, each with the stub and some of the columns, and how they are set."""

    parts: list[Grid]
    type: Type
    wrapped: bool


def fit(grid: Grid, points: float) -> Fit:
    """Choose the largest type in which a table takes the fewest parts, none of them wider than ``points``."""
    ruler = _Ruler(grid, wrapped=False)
    for size in _TYPES[:2]:
        if ruler.width(range(len(grid.columns)), size) <= points:
            return Fit([grid], size, wrapped=False)
    ruler = _Ruler(grid, wrapped=True)
    spans, size = min(((ruler.split(size, points), size) for size in _TYPES[1:]), key=lambda way: len(way[0]))
    return Fit([_part(grid, span) for span in spans], size, wrapped=True)


def text_lines(text: str, *, wrapped: bool) -> list[str]:
    """Break the text of a cell, or a heading over several columns."""
    return (textwrap.wrap(inline(text), _LONGEST_TEXT) or [""]) if wrapped and len(text) > _LONGEST_TEXT else [text]


def heading_lines(text: str, *, wrapped: bool) -> list[str]:
    """Break the heading of one column between its words, into few lines."""
    length = max(_SHORTEST_HEADING, len(text) // 2 + 1)
    lines = textwrap.wrap(inline(text), length, break_long_words=False) if wrapped else [text]
    return [part for line in lines for part in text_lines(line, wrapped=wrapped)] or [""]


class _Ruler:
    """Estimates the width of a table's stub with some of its columns."""

    def __init__(self, grid: Grid, *, wrapped: bool) -> None:
        self._grid, self._wrapped = replace(grid, cells=[]), wrapped
        stub = [{(grid.rows[row][at], False) for row in range(len(grid.cells))} for at in range(len(grid.stub))]
        cells = [{(line[at].text, line[at].bold) for line in grid.cells} for at in range(len(grid.columns))]
        self._widths = [
            max((_width(text_lines(text, wrapped=wrapped)) * _BOLD**bold for text, bold in texts), default=0.0)
            for texts in (*stub, *cells)
        ]

    def width(self, span: range, size: Type) -> float:
        stub = len(self._grid.stub)
        *upper, last = _part(self._grid, span).header()
        bodies = [*self._widths[:stub], *(self._widths[stub + at] for at in span)]
        widths = [
            size.scale * max(body, _width(heading_lines(heading.text, wrapped=self._wrapped))) + 2 * size.padding
            for body, heading in zip(bodies, last, strict=True)
        ]
        for line in upper[::-1]:
            start = 0
            for text, count in line:
                needed = size.scale * _width(text_lines(text, wrapped=self._wrapped)) + 2 * size.padding
                widths[start + count - 1] += max(needed - sum(widths[start : start + count]), 0)
                start += count
        return sum(widths)

    def split(self, size: Type, points: float) -> list[range]:
        """Split the columns into as few spans as fit, and those as evenly as their groups allow."""
        groups = list(self._groups(range(len(self._grid.columns)), 0, size, points))
        fewest = self._packed(groups, size, points)
        narrower = (self._packed(groups, size, share * points) for share in (0.7, 0.8, 0.9))
        return next((spans for spans in narrower if len(spans) == len(fewest)), fewest)

    def _packed(self, groups: Sequence[range], size: Type, points: float) -> list[range]:
        spans = list(groups[:1])
        for group in groups[1:]:
            joined = range(spans[-1].start, group.stop)
            spans[-1:] = [joined] if self.width(joined, size) <= points else [spans[-1], group]
        return spans or [range(0)]

    def _groups(self, span: range, level: int, size: Type, points: float) -> Iterator[range]:
        """Keep together the columns under one heading, unless they are too wide by themselves."""
        columns = self._grid.columns
        for _, run in groupby(span, lambda at: columns[at][level] if level < len(columns[at]) else at):
            members = list(run)
            group = range(members[0], members[-1] + 1)
            if len(group) == 1 or (columns[group.start][level] and self.width(group, size) <= points):
                yield group
            else:
                yield from self._groups(group, level + 1, size, points)


def _part(grid: Grid, span: range) -> Grid:
    columns = slice(span.start, span.stop)
    return replace(grid, columns=grid.columns[columns], cells=[line[columns] for line in grid.cells])


def _width(lines: Sequence[str]) -> float:
    return max(sum(_WIDTHS.get(c, _OTHER if c < _LAST_SYMBOL else _CODE_POINT) for c in line) for line in lines)
