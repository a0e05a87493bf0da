"""The links in a grid of cells: a list with a header or without, or a matrix."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from relinet.errors import InputError, located
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import is_blank, is_number
from relinet.formats.tables.counts import Counted, split_counts
from relinet.formats.tables.grid import Line, best_header, body_rows, column_names, with_names
from relinet.formats.tables.headers import end_pairs, has_role, rank, same_name
from relinet.formats.tables.listing import Listing, Table, TableRow
from relinet.formats.tables.matrix import matrix_table
from relinet.formats.tables.node_list import find_node_header, node_table
from relinet.formats.tables.roles import find_ends

# Spaces, accents, leading zeros and a trailing point or comma.
_IMMATERIAL = re.compile(r"[\s\u0300-\u036f]|^0+|(\.0|[.,])$")
_SAMPLE = 200
_USUAL_ENDS = ({"from", "to"}, {"source", "target"})
_LIKE_A_CHANCE = re.compile(r"0?[.,]\d+|[01]([.,]0*)?|.*%|.*[eE]-\d+")


def link_table(lines: Sequence[Line], options: ReadOptions, *, aligned: bool = True) -> Listing:
    """Find the links among tidy lines."""
    is_list = options.columns or options.from_column or options.format == "csv"
    if not is_list and (matrix := matrix_table(lines, options, aligned=aligned)):
        return matrix
    if options.format == "matrix":
        remedy = "Give each node a row and a column, with the same labels or none."
        raise InputError(f"the rows form neither a square nor a triangle. {remedy}")
    start = None if options.columns else find_link_header(lines, options)
    if start is not None:
        counted = Counted(lines[start + 1 :])
        columns = column_names(lines[start].cells)
    elif not options.columns and _lists_sites(lines, options):
        return _sites_alone(lines, options)
    else:
        body = [line for line in lines if not (line.is_comment or str(line.cells[0]).startswith("%"))]
        counted = split_counts(body, options.count_line)
        columns = column_names(options.columns or _assume_columns(counted.links))
    header = "none" if start is None else lines[start].place
    with located("--columns" if start is None else header):
        if not (roles := find_ends(columns, options)):
            raise InputError("the ends are not among these columns. Call two of them 'from' and 'to'.")
    ends = list(roles.values())
    rows, warnings = body_rows(counted.links, columns, ends, aligned=aligned)
    table = with_names(Table(rows, columns, roles), ends)
    for column in columns:
        if rank(column, "id") is not None or same_name(column, options.id_column or ""):
            table = with_names(table, [column])
    _check_title(lines[: start or 0], table)
    return Listing(
        table,
        Table.of([TableRow(counted.place, {"node": node}) for node in counted.nodes], {"name": "node"}),
        fields={"terminals": list(counted.terminals)} if counted.terminals else {},
        how={"header": header} | ({"counts": counted.place} if counted.place else {}),
        warnings=[*counted.warnings, *warnings, *_lookalikes(table.ends)],
    )


def find_link_header(lines: Sequence[Line], options: ReadOptions) -> int | None:
    """Find the row that names two ends and the most other attributes."""

    def merit(at: int) -> int:
        names = column_names(lines[at].cells)
        try:
            ends = set(find_ends(names, options).values())
        except InputError:
            return sum(map(is_number, lines[at].cells)) < 2
        if not ends:
            return 0
        known = [place for place, name in enumerate(names) if has_role(name)]
        has_number = any(map(is_number, lines[at].cells))
        is_usual = {name.lower() for name in ends} in _USUAL_ENDS and not (has_number and _recur(lines, at, ends))
        is_sure = options.from_column or is_usual or any(_heads_column(lines, at, place) for place in known)
        return 1 + len(known) if is_sure or not _may_be_link(lines, at, ends) else 0

    return best_header(lines, merit)


def _lists_sites(lines: Sequence[Line], options: ReadOptions) -> bool:
    at = find_node_header(lines, options)
    return at is not None and len(lines[at].filled) > 2 and not any(map(is_number, lines[at].cells))


def _sites_alone(lines: Sequence[Line], options: ReadOptions) -> Listing:
    if not options.adds_candidates:
        remedy = "Give it with --nodes beside a list of links, or make links with --candidates-nearest."
        raise InputError(
            f"this is a table of nodes: it has coordinates, and no columns such as 'from' and 'to'. {remedy}"
        )
    return Listing(Table(), node_table(lines, options, set()))


def _heads_column(lines: Sequence[Line], at: int, place: int) -> bool:
    """Whether a cell with a role's name is a heading, and not a value such as "up" among others."""
    cell = lines[at].cells[place]
    below = [line.cells[place] for line in lines[at + 1 : at + _SAMPLE] if place < len(line.cells)]
    if rank(str(cell), "id") is not None:
        return "id" in str(cell).lower() or not any(map(is_number, lines[at].cells))
    is_empty = all(map(is_blank, below)) and (bool(below) or at == 0)
    return any(map(is_number, below)) or (is_empty and not any(map(is_number, lines[at].cells)))


def _recur(lines: Sequence[Line], at: int, ends: set[str]) -> bool:
    others = (line for line in lines if line.cells != lines[at].cells)
    return any(cell in ends for line in others for cell in line.cells if isinstance(cell, str))


def _may_be_link(lines: Sequence[Line], at: int, ends: set[str]) -> bool:
    """Whether a row such as "a b" or "source sink 3" is data, though its cells could head the ends."""
    cells, above = lines[at].cells, lines[at - 1]
    is_below_header = at > 0 and len(above.filled) == len(lines[at].filled)
    is_below_header &= not above.is_comment and not any(map(is_number, above.cells))
    is_bare = all(len(end) == 1 or not end_pairs(list(ends)) for end in ends)
    is_doubled = any(line.cells == cells for line in lines[at + 1 : at + 2])
    return any(map(is_number, cells)) or (is_bare and (is_below_header or is_doubled)) or _recur(lines, at, ends)


def _assume_columns(lines: Sequence[Line]) -> list[str]:
    """Name the columns of a list without a header, where only one reading is usual."""
    if not lines:
        raise InputError("there are no links. Check that the file is whole.")
    first, *others = lines
    widths = Counter(len(line.filled) for line in lines)
    if widths.keys() == {2}:
        named_again = any(cell in first.filled for line in others for cell in line.filled)
        names = [str(cell) for cell in first.filled]
        may_be_header = min(map(len, names)) > 2 and end_pairs(names)
        if (named_again and not may_be_header) or all(map(is_number, first.filled)):
            return ["from", "to"]
    if widths.keys() == {3} and is_number(first.cells[2]):
        thirds = {str(line.cells[2]) for line in lines}
        if thirds == {"1"} or not all(map(_LIKE_A_CHANCE.fullmatch, thirds)):
            return ["from", "to", "cost"]
    shown = next(line for line in lines if len(line.filled) == widths.most_common(1)[0][0])
    cells = ", ".join(repr(str(cell)[:30]) for cell in shown.cells[:8])
    raise InputError(
        f"{shown.place}: no header such as 'from,to,cost,failure' was found, only {cells}. Name the ends with"
        " --from-column and --to-column, or all columns of a file that has no header with --columns."
        + " If it is a matrix, give --format matrix."
        * (max(widths) >= len(lines) - 1 > 1)
    )


def _check_title(lines: Sequence[Line], table: Table) -> None:
    """Refuse to skip a link that stands above the header, as after sorting."""
    names = table.ends
    positions = [table.columns.index(column) for column in table.roles.values()]
    for line in lines:
        ends = [str(cell) for at, cell in enumerate(line.cells) if at in positions and cell != ""]
        is_whole = len(ends) == 2 and len(line.cells) >= len(table.columns)
        if is_whole and not line.is_comment and not names.isdisjoint(ends):
            raise InputError(f"{line.place}: this looks like a link, but it is above the header. Move the header up.")


def _lookalikes(names: Iterable[str]) -> list[str]:
    seen: dict[str, str] = {}
    for name in sorted(names):
        letters = unicodedata.normalize("NFKD", name).casefold()
        key = _IMMATERIAL.sub("", letters)
        if (twin := seen.setdefault(key, name)) != name:
            return [f"{twin!r} and {name!r} were read as two nodes. If they are one, spell them alike."]
    return []
