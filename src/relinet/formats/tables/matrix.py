"""A matrix with a row and a column for each node, whole or as a triangle, with labels or without."""

import re
from collections.abc import Sequence
from itertools import product
from typing import Any, NamedTuple

from relinet.formats.limits import MAX_COLUMNS
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import is_blank, is_number, readings
from relinet.formats.tables.grid import Line
from relinet.formats.tables.headers import has_role
from relinet.formats.tables.listing import ENDS, Listing, Table, TableRow

_NO_LINK = re.compile(r"0*[.,]?0*([eE][+-]?0+)?|\+?inf(inity)?|∞|x|-+", re.IGNORECASE)
_MAX_TITLE_LINES = 5
_ENTRY = "entry"
Cells = Sequence[Sequence[Any]]


class _Matrix(NamedTuple):
    names: Sequence[str]
    cells: Cells
    places: Sequence[str]
    corner: str = ""


def matrix_table(lines: Sequence[Line], options: ReadOptions, *, aligned: bool = True) -> Listing | None:
    """List the links of a matrix, if that is what the lines hold. Its entries are costs, unless its corner says."""
    if len(lines) > MAX_COLUMNS:
        return None
    lines = [line for line in lines if not line.is_comment]
    for start in range(min(len(lines) - 1, _MAX_TITLE_LINES)):
        matrix = _labelled(lines[start:], aligned)
        if matrix is None and all(len(line.filled) == 1 for line in lines[:start]):
            matrix = _unlabelled(lines[start:], sure=options.format == "matrix")
        if matrix is not None:
            return _listed(matrix, options)
    return None


def _labelled(lines: Sequence[Line], aligned: bool) -> _Matrix | None:
    header, *body = lines
    names = [_name(line.filled[0]) for line in body]
    corner, labels = header.filled[: -len(names)], header.filled[-len(names) :]
    if (
        [_name(label).casefold() for label in labels] != list(map(str.casefold, names))
        or len(set(names)) < len(names)
        or len(names) < 2 + bool(corner)
    ):
        return None
    margin = body[0].cells.index(body[0].filled[0])
    rows = [line.cells[margin + 1 :] for line in body]
    is_in_columns = aligned and header.cells[margin + 1 : margin + 2] == labels[:1]
    cells = [_padded(row, len(names)) for row in rows] if is_in_columns else _squared(rows)
    if not cells or (_may_be_entries(header.filled) and (corner or not _are_labels(names, cells))):
        return None
    return _Matrix(names, cells, [line.place for line in body], " ".join(map(str, corner)))


def _may_be_entries(cells: Sequence[Any]) -> bool:
    """A symmetric matrix without labels repeats its first row in its first column, just as labels do."""
    return all(_is_absent(cell) or is_number(cell) for cell in cells)


def _are_labels(names: Sequence[str], cells: Cells) -> bool:
    """Whether numbers beside a blank corner are labels: they ascend, or the diagonal is not blank like the corner."""
    is_ascending = all(map(str.isdecimal, names)) and list(names) == sorted(names, key=lambda name: (len(name), name))
    return is_ascending or any(row[at] != "" for at, row in enumerate(cells))


def _unlabelled(lines: Sequence[Line], *, sure: bool) -> _Matrix | None:
    """Unless it is ``sure`` to be one, a matrix is told from a list of links by its empty diagonal."""
    width = max(len(line.cells) for line in lines)
    rows: Cells = [_padded(line.cells, width) if line.padded else line.cells for line in lines]
    places = [line.place for line in lines]
    if {len(row) for row in rows} == {len(rows) + 1}:
        # The empty row of a triangle was dropped, as every blank row is.
        is_lower = all(_is_absent(cell) for at, row in enumerate(rows) for cell in row[at + 1 :])
        if is_lower or all(_is_absent(cell) for at, row in enumerate(rows) for cell in row[:at]):
            rows, places = _with_row(rows, places, [""] * width, first=is_lower)
    cells = _squared(rows)
    if not cells or not all(map(_may_be_entries, cells)):
        return None
    if not all(_is_absent(row[at]) for at, row in enumerate(cells)):
        if not sure:
            return None
        if len(rows[0]) != len(rows[-1]):
            # A triangle that leaves out its diagonal has a row less than there are nodes.
            rows, places = _with_row(rows, places, [], first=len(rows[0]) == 1)
            cells = _squared(rows) or []
    is_clear = len(cells) > 3 or (len(cells) == len(rows[0]) == len(rows[-1]) == 3 and not _unequal(cells))
    return _Matrix([str(at + 1) for at in range(len(cells))], cells, places) if sure or is_clear else None


def _with_row(rows: Cells, places: list[str], row: list[str], *, first: bool) -> tuple[Cells, list[str]]:
    return ([row, *rows], [places[0], *places]) if first else ([*rows, row], [*places, places[-1]])


def _squared(rows: Cells) -> Cells | None:
    """Complete the rows of a square, or of a triangle with or without its diagonal."""
    size, widths = len(rows), [len(row) for row in rows]
    triangles = (list(range(size)), list(range(1, size + 1)))
    if set(widths) == {size} or widths in triangles:
        return [_padded(row, size) for row in rows]
    return [[""] * (size - len(row)) + list(row) for row in rows] if widths[::-1] in triangles else None


def _listed(matrix: _Matrix, options: ReadOptions) -> Listing:
    names, cells = matrix.names, matrix.cells
    arcs = [(i, j) for i, j in product(range(len(names)), repeat=2) if i != j and not _is_absent(cells[i][j])]
    is_triangle = len({i < j for i, j in arcs}) < 2
    unequal = None if is_triangle else _unequal(cells)
    if not (is_triangle or unequal or options.directed):
        arcs = [(i, j) for i, j in arcs if i < j]
    column = matrix.corner if has_role(matrix.corner) else _ENTRY
    rows = [
        TableRow(f"{matrix.places[i]}, under {names[j]!r}", {"from": names[i], "to": names[j], column: cells[i][j]})
        for i, j in arcs
    ]
    warnings = []
    if unequal and options.directed is None and not options.merge_both_ways:
        pair = " and ".join(repr(names[at]) for at in unequal)
        remedy = "Confirm with --directed, or give --merge-both-ways."
        warnings.append(f"the matrix is not symmetric, as between {pair}, so its links are directed. {remedy}")
    if len(names) > 3 and list(map(_name, cells[0][1:])) == list(map(str, range(1, len(names)))) and names[0] == "1":
        warnings.append("the first row is read as entries. If it holds labels, leave the corner blank.")
    is_open = column == _ENTRY and not options.settles("failure") and not options.settles("cost")
    if is_open and rows and all(re.match(r"0?[.,]\d", str(row.cells[column])) for row in rows):
        remedy = "If they are probabilities, give --failure-column entry or --availability-column entry."
        warnings.append(f"the entries are taken as costs, though all are below 1. {remedy}")
    return Listing(
        Table(rows, ("from", "to", column), ENDS | ({"cost": column} if column == _ENTRY else {})),
        Table.of(
            [TableRow(place, {"node": name}) for place, name in zip(matrix.places, names, strict=True)],
            {"name": "node"},
        ),
        directed=bool(unequal),
        how={"format": "matrix", "no link": "a blank, 0, -, x or inf"},
        warnings=warnings,
        is_deliberate=True,
    )


def _unequal(cells: Cells) -> tuple[int, int] | None:
    """The first place at which a matrix is not symmetric."""
    pairs = ((i, j) for i, row in enumerate(cells) for j in range(i) if row[j] != cells[j][i])
    return next(((i, j) for i, j in pairs if _values(cells[i][j]).isdisjoint(_values(cells[j][i]))), None)


def _values(cell: Any) -> set[object]:
    """What a cell may mean, under either decimal mark."""
    return {None} if _is_absent(cell) else {*readings(cell).values()}


def _padded(row: Sequence[Any], size: int) -> list[Any]:
    return [*row, *[""] * size][:size]


def _is_absent(cell: Any) -> bool:
    return is_blank(cell) or bool(_NO_LINK.fullmatch(str(cell)))


def _name(cell: Any) -> str:
    return re.sub(r"^(\d+)[.,]00?$", r"\1", str(cell))
