"""A list of links in a grid of cells, with a header or without."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence

from relinet.errors import InputError, located
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import is_number
from relinet.formats.tables.grid import Line, best_header, body_rows, column_names, with_names
from relinet.formats.tables.headers import end_pairs, has_role, rank, same_name
from relinet.formats.tables.listing import Listing, Table
from relinet.formats.tables.roles import find_ends

# Spaces, accents, leading zeros and a trailing point or comma.
_IMMATERIAL = re.compile(r"[\s\u0300-\u036f]|^0+|(\.0|[.,])$")
_USUAL_ENDS = ({"from", "to"}, {"source", "target"})
_LIKE_A_CHANCE = re.compile(r"0?[.,]\d+|[01]([.,]0*)?|.*%|.*[eE]-\d+")


def link_table(lines: Sequence[Line], options: ReadOptions, *, aligned: bool = True) -> Listing:
    """Find the links among tidy lines."""
    start = None if options.columns else find_link_header(lines, options)
    if start is None:
        body = [line for line in lines if not (line.is_comment or str(line.cells[0]).startswith("%"))]
        columns = column_names(options.columns or _assume_columns(body))
        header = "none"
    else:
        body = list(lines[start + 1 :])
        columns = column_names(lines[start].cells)
        header = lines[start].place
    with located("--columns" if start is None else header):
        if not (roles := find_ends(columns, options)):
            raise InputError("the ends are not among these columns. Call two of them 'from' and 'to'.")
    ends = list(roles.values())
    rows, warnings = body_rows(body, columns, ends, aligned=aligned)
    table = with_names(Table(rows, columns, roles), ends)
    for column in columns:
        if rank(column, "id") is not None or same_name(column, options.id_column or ""):
            table = with_names(table, [column])
    _check_title(lines[: start or 0], table)
    return Listing(table, how={"header": header}, warnings=[*warnings, *_lookalikes(table.ends)])


def find_link_header(lines: Sequence[Line], options: ReadOptions) -> int | None:
    """Find the row that names two ends and the most other attributes."""

    def merit(at: int) -> int:
        names = column_names(lines[at].cells)
        try:
            ends = set(find_ends(names, options).values())
        except InputError:
            return 1
        if not ends:
            return 0
        known = sum(map(has_role, names))
        is_sure = known or options.from_column or {name.lower() for name in ends} in _USUAL_ENDS
        return 1 + known if is_sure or not _may_be_link(lines, at, ends) else 0

    return best_header(lines, merit)


def _may_be_link(lines: Sequence[Line], at: int, ends: set[str]) -> bool:
    """Whether a row such as "a b" or "source sink 3" is data, though its cells could head the ends."""
    others = (line for line in lines if line.cells != lines[at].cells)
    return any(map(is_number, lines[at].cells)) or any(cell in ends for line in others for cell in line.cells)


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
