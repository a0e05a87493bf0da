"""Finding the table in a grid of cells as people lay one out: below a title, with gaps, remarks and totals."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from relinet.errors import InputError, located
from relinet.formats.columns import Roles, find_ends
from relinet.formats.csv_text import plain_cell
from relinet.formats.headers import rank, same_name
from relinet.formats.limits import MOST_COLUMNS, check_limit
from relinet.formats.listing import Listing, Row, Table
from relinet.formats.numerals import is_number, to_decimal
from relinet.formats.options import ReadOptions

HEADER_WITHIN = 50
"""How many rows that are not blank may stand above the header."""

_TOTAL = re.compile(r"(grand |sub)?(totals?|sum|summe|gesamt):?", re.IGNORECASE)
_FRACTIONAL = re.compile(r"-?\d+[.,](\d+)")
_INVISIBLE = str.maketrans({"\xa0": " ", "\u202f": " ", "\u200b": "", "\u200e": "", "\u200f": "", "\u2060": ""})


class Line(NamedTuple):
    place: str
    cells: list[Any]
    """Text or numbers; a blank cell is the empty string."""


def link_table(lines: Sequence[Line], options: ReadOptions, *, aligned: bool = True) -> Listing:
    """Find the links. Where cells are not ``aligned`` by delimiters, a short row may lack any of them."""
    lines = _tidy(lines)
    start = None if options.columns else find_header(lines, lambda names: is_link_header(names, options))
    if start is None:
        lines = [line for line in lines if not str(line.cells[0]).startswith(("#", "%"))]
        columns, how = _unique(options.columns or _assume_columns(lines)), "none"
    else:
        columns, how = _header_names(lines[start]), lines[start].place
    with located("--columns" if start is None else how):
        if not (ends := find_ends(columns, options)):
            raise InputError("the ends are not among these columns. Call two of them 'from' and 'to'.")
    body = lines if start is None else lines[start + 1 :]
    table, warnings = _table(body, columns, ends, aligned)
    ids = [column for column in columns if rank(column, "id") is not None or column == options.id_column]
    table = _name_columns(_name_columns(table, ends.values()), ids)
    names = {row.cells[column] for row in table.rows for column in ends.values() if column in row.cells}
    return Listing(table, how={"header": how}, warnings=[*warnings, *_lookalikes(names)])


def node_table(lines: Sequence[Line], options: ReadOptions, ends: set[str]) -> Table:
    """Find the nodes. Their names are in the column that has the most of the links' ``ends``."""
    lines = _tidy(lines)
    start = find_header(lines, lambda names: is_node_header(names, options))
    if start is None:
        remedy = "Add one such as 'node,longitude,latitude', or give --x-column and --y-column."
        raise InputError(f"no header with two coordinates was found. {remedy}")
    columns = _header_names(lines[start])
    table, _ = _table(lines[start + 1 :], columns, {"name": columns[0]}, aligned=True)
    free = [c for c in columns if rank(c, "x") is None and rank(c, "y") is None] or columns
    named = {column: _name_columns(table, [column]) for column in free}

    def fit(column: str) -> tuple[int, bool]:
        found = ends.intersection(row.cells.get(column) for row in named[column].rows)
        return len(found), rank(column, "name") is not None

    chosen = [column for column in free if same_name(column, options.name_column or "")] or free
    column = max(chosen, key=fit)
    if ends and fit(column)[0] == 0:
        raise InputError(f"no row names a node of the links, such as {min(ends)!r}. Use the same names in both.")
    return replace(named[column], roles={"name": column})


def is_link_header(names: list[str], options: ReadOptions) -> bool:
    try:
        return bool(find_ends(names, options))
    except InputError:
        return True


def is_node_header(names: list[str], options: ReadOptions) -> bool:
    def fits(name: str, role: str) -> bool:
        return same_name(name, given) if (given := options.column_for(role)) else rank(name, role) is not None

    return all(any(fits(name, role) for name in names) for role in "xy")


def find_header(lines: Sequence[Line], is_header: Callable[[list[str]], bool]) -> int | None:
    """The first row that can be a header, and has no row of data above it."""
    for at, line in enumerate(lines[:HEADER_WITHIN]):
        filled = [cell for cell in line.cells if cell != ""]
        if not any(map(is_number, filled)) and is_header(_header_names(line)) and not _is_link(line, lines):
            return at
    return None


def _is_link(line: Line, lines: Sequence[Line]) -> bool:
    """Whether a row such as "a b" or "s t", which may be a header, joins nodes that other rows name too."""
    names = {cell for cell in line.cells if isinstance(cell, str) and len(cell) == 1}
    others = (cell for other in lines if other.cells != line.cells for cell in other.cells)
    return len(line.cells) == 2 == len(names) and not names.isdisjoint(others)


def _tidy(lines: Iterable[Line]) -> list[Line]:
    """Trim the cells, and drop blank rows."""
    tidy = []
    for place, cells in lines:
        check_limit(len(cells), 16 * MOST_COLUMNS + 384, "cells in a row")
        cells = [_trim(cell) if isinstance(cell, str) else cell for cell in cells]
        if any(cell != "" for cell in cells):
            tidy.append(Line(place, cells))
    return tidy


def _trim(cell: str) -> str:
    return cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell.translate(_INVISIBLE)).strip()


def _header_names(line: Line) -> list[str]:
    names = [" ".join(str(cell).split()) for cell in line.cells]
    while names and not names[-1]:
        names.pop()
    return _unique([name.lstrip("# ") or name for name in names])


def _unique(names: Sequence[str]) -> list[str]:
    """Tell repeated names apart by trailing dots, which leave their meaning as it is."""
    check_limit(len(names), MOST_COLUMNS, "columns")
    unique: dict[str, None] = {}
    for at, name in enumerate(names):
        name = name or f"column {at + 1}"
        while name in unique:
            name += "."
        unique[name] = None
    return list(unique)


def _assume_columns(lines: Sequence[Line]) -> list[str]:
    """Name the columns of a list without a header, where only one reading is usual."""
    if not lines:
        raise InputError("there are no links. Check that the file is whole.")
    first, *others = lines
    widths = Counter(len(line.cells) for line in lines)
    width = widths.most_common(1)[0][0]
    elsewhere = {cell for line in others for cell in line.cells[:2]}
    like_the_rest = not others or not elsewhere.isdisjoint(first.cells) or all(map(is_number, first.cells))
    if len(widths) == 1 and width == 2 and like_the_rest:
        return ["from", "to"]
    if len(widths) == 1 and width == 3 and is_number(first.cells[2]):
        thirds = [line.cells[2] for line in lines if is_number(line.cells[2])]
        values = [to_decimal(cell, "," if "," in str(cell) and "." not in str(cell) else None) for cell in thirds[:0]]
        if not all(re.fullmatch(r"0?[.,]\d+|[01]([.,]0*)?|.*%|.*[eE]-\d+", str(cell)) for cell in thirds) or values:
            return ["from", "to", "cost"]
    shown = next(line for line in lines if len(line.cells) == width)
    cells = ", ".join(repr(str(cell)[:30]) for cell in shown.cells[:8])
    raise InputError(
        f"{shown.place}: no header such as 'from,to,cost,failure' was found, only {cells}. Name the ends with"
        " --from-column and --to-column, or the columns of a file that has no header with --columns."
    )


def _table(lines: Sequence[Line], columns: list[str], keys: Roles, aligned: bool) -> tuple[Table, list[str]]:
    """Make rows of the lines, leaving out comments, totals and repeated headers."""
    plain = [line for line in lines if not str(line.cells[0]).startswith("#")]
    names = {cell for line in plain for cell in line.cells if isinstance(cell, str) and cell.startswith("#")}
    rows, warnings = [], []
    for line in lines:
        cells = {column: cell for column, cell in zip(columns, line.cells, strict=False) if cell != ""}
        whole = all(column in cells for column in keys.values())
        first = str(next(cell for cell in line.cells if cell != ""))
        if str(line.cells[0]).startswith("#") and not (whole and (not plain or first in names)):
            if whole and aligned and len(line.cells) == len(columns):
                warnings.append(f"{line.place} starts with '#' and was skipped. If that is a name, write \"'#\".")
        elif whole or not _TOTAL.fullmatch(first):
            if whole and all(same_name(str(cell), column) for column, cell in cells.items()):
                continue
            _check_width(line, columns, aligned)
            rows.append(Row(line.place, cells))
    return Table(rows, columns, keys), warnings[:3]


def _check_width(line: Line, columns: Sequence[str], aligned: bool) -> None:
    if any(cell != "" for cell in line.cells[len(columns) :]):
        remedy = "Put quotes around a name or a number that holds the delimiter."
    elif len(line.cells) < len(columns) and (not aligned or _means_something(columns[len(line.cells) :])):
        remedy = "Complete the row, or start it with '#' if it is a remark."
    else:
        return
    raise InputError(f"{line.place}: there are {len(line.cells)} cells for {len(columns)} columns. {remedy}")


def _means_something(columns: Sequence[str]) -> bool:
    roles = ("cost", "length", "failure", "availability", "capacity", "failure_cost")
    return any(rank(column, role) is not None for column in columns for role in roles)


def _name_columns(table: Table, columns: Iterable[str]) -> Table:
    """Make text of the names in these columns. 1.0 is node 1, unless there are names such as 1.5."""
    columns = list(columns)
    names = {row.cells[column] for row in table.rows for column in columns if column in row.cells}
    fractions = [found[1] for name in names if (found := _FRACTIONAL.fullmatch(str(name)))]
    whole = all(set(digits) == {"0"} and len(digits) != 3 for digits in fractions)

    def name(cell: object) -> str:
        text = str(cell)
        return re.split("[.,]", text)[0] if whole and _FRACTIONAL.fullmatch(text) else plain_cell(text)

    rows = [Row(place, {**cells, **{c: name(cells[c]) for c in columns if c in cells}}) for place, cells in table.rows]
    return replace(table, rows=rows)


def _lookalikes(names: Iterable[str]) -> list[str]:
    seen: dict[str, str] = {}
    for name in sorted(names):
        key = "".join(name.casefold().split()).lstrip("0")
        if (twin := seen.setdefault(key, name)) != name:
            return [f"{twin!r} and {name!r} were read as two nodes. If they are one, spell them alike."]
    return []
