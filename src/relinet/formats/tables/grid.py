"""A grid of cells as people lay one out: a table below a title, with gaps, remarks and totals."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from relinet.errors import InputError
from relinet.formats.limits import MAX_COLUMNS, check_limit
from relinet.formats.syntax.csv_text import plain_name
from relinet.formats.syntax.numerals import is_number
from relinet.formats.tables.headers import has_role, same_name
from relinet.formats.tables.listing import Table, TableRow

HEADER_WITHIN = 50
"""A header must be among this many rows that are not blank."""

_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt):?", re.IGNORECASE)
_FRACTIONAL = re.compile(r"(-?\d+)[.,](\d+)")
_RULE = re.compile(r"[|+:]*[-=─━═][-=─━═+|:┼╪├┤ ]*|\+")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": "", "\u200e": "", "\u200f": "", "\u2060": ""})


class Line(NamedTuple):
    place: str
    cells: list[Any]
    """Text or numbers; a blank cell is the empty string."""
    padded: bool = False
    """Whether the cells past the last are known to be blank, as in a sheet, and not cut off."""

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if cell != ""]

    @property
    def is_comment(self) -> bool:
        return str(self.cells[0]).startswith("#")


def tidy(lines: Iterable[Line]) -> list[Line]:
    """Trim the cells, and drop blank rows and rules, such as the one below a header in Markdown."""
    trimmed = (Line(place, [_trim(cell) for cell in cells], padded) for place, cells, padded in lines)
    return [line for line in trimmed if not all(isinstance(c, str) and _RULE.fullmatch(c) for c in line.filled)]


def plain_cell(value: object) -> object:
    """Make a cell of a program's value."""
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return ""
    if isinstance(value, list):
        return "".join(f"{part};" for part in value)
    return str(value) if isinstance(value, bool | dict | set) else value


def best_header(lines: Sequence[Line], merit: Callable[[int], int]) -> int | None:
    """The first of the rows with the highest merit, if that is above 0."""
    merits = [merit(at) for at in range(min(len(lines), HEADER_WITHIN))]
    return merits.index(max(merits)) if any(merits) else None


def column_names(cells: Sequence[Any]) -> list[str]:
    """Name the columns after a header's cells. A repeated name gets trailing dots, which keep its meaning."""
    names = [" ".join(str(cell).split()) for cell in cells]
    while names and not names[-1]:
        names.pop()
    check_limit(len(names), MAX_COLUMNS, "columns")
    repeats: Counter[str] = Counter()
    unique = []
    for at, name in enumerate(names, 1):
        name = name.lstrip("# ") or name or f"column {at}"
        stem = name.rstrip(".")
        repeats[stem] = max(repeats[stem], len(name) - len(stem)) + 1
        unique.append(stem + "." * (repeats[stem] - 1))
    return unique


def body_rows(
    lines: Sequence[Line], columns: Sequence[str], keys: Sequence[str], *, aligned: bool = True
) -> tuple[list[TableRow], list[str]]:
    """Make rows of the lines below a header, and warnings of any that were left out but may be data.

    A row is whole if it has the ``keys``. Where cells are not ``aligned`` by delimiters, a short row may lack any.
    """
    lines, warnings = _without_footnotes(lines) if len(keys) > 1 else (lines, [])
    plain = [line for line in lines if not line.is_comment]
    names = {cell for line in plain for cell in line.cells if isinstance(cell, str) and cell.startswith("#")}
    rows = []
    for line in lines:
        cells = {column: cell for column, cell in zip(columns, line.cells, strict=False) if cell != ""}
        whole = all(key in cells for key in keys)
        if line.is_comment and not (whole and (not plain or line.cells[0] in names)):
            if whole and len(line.cells) == len(columns) and not str(line.cells[0]).startswith("# ") and aligned:
                warnings.append(f"{line.place} starts with # and was skipped. If that is part of a name, write '#.")
        elif not (whole and _is_repeat(cells, keys)) and not _is_total(line, whole):
            _check_width(line, columns, aligned)
            rows.append(TableRow(line.place, cells))
    return rows, warnings[:3]


def with_names(table: Table, columns: Sequence[str]) -> Table:
    """Make text of the names in these columns. 1.0 is node 1, unless there are names such as 1.5."""
    texts = {str(row.cells[column]) for row in table.rows for column in columns if column in row.cells}
    fractional = [found for text in texts if (found := _FRACTIONAL.fullmatch(text))]
    names = {text: plain_name(text) for text in texts}
    # Three zeros may be a thousand.
    if all(not found[2].strip("0") and len(found[2]) != 3 for found in fractional):
        names |= {found[0]: found[1] for found in fractional}
    rows = [
        TableRow(at, {**cells, **{c: names[str(cells[c])] for c in columns if c in cells}}) for at, cells in table.rows
    ]
    return replace(table, rows=rows)


def _trim(cell: Any) -> Any:
    if not isinstance(cell, str):
        return cell
    text = cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()
    return found[1] if text.startswith("=") and (found := _TEXT_FORMULA.fullmatch(text)) else text


def _without_footnotes(lines: Sequence[Line]) -> tuple[Sequence[Line], list[str]]:
    """Drop the last rows if each is a lone phrase, and not the start of a row that was cut off."""
    end = len(lines)
    while end and len(filled := lines[end - 1].filled) == 1 and " " in str(filled[0]) and len(lines) - end < 10:
        if any(str(cell).startswith(filled[0]) for line in lines[: end - 1] for cell in line.cells):
            break
        end -= 1
    notes = [line for line in lines[end:] if not line.is_comment]
    return lines[:end], [f"{line.place} was skipped as a remark: {line.filled[0][:60]!r}." for line in notes]


def _is_total(line: Line, whole: bool) -> bool:
    first, *others = line.filled
    return bool(_TOTAL.fullmatch(str(first))) and (not whole or all(map(is_number, others)))


def _is_repeat(cells: dict[str, Any], keys: Sequence[str]) -> bool:
    """Whether a row repeats the header, as where files were joined, or is the second row of one with merged cells."""
    repeated = {column for column, cell in cells.items() if same_name(str(cell), column)}
    is_heading = repeated.issuperset(keys) and min(map(len, keys)) > 1 and not any(map(is_number, cells.values()))
    return is_heading or len(repeated) == len(cells)


def _check_width(line: Line, columns: Sequence[str], aligned: bool) -> None:
    missing = columns[len(line.cells) :]
    if any(cell != "" for cell in line.cells[len(columns) :]):
        remedy = "Give every column a name, and quote a cell that holds the delimiter."
    elif missing and not line.padded and (not aligned or any(map(has_role, missing))):
        remedy = "Complete the row, or start it with # if it is a remark."
    else:
        return
    raise InputError(f"{line.place}: there are {len(columns)} columns, but this row has {len(line.cells)}. {remedy}")
