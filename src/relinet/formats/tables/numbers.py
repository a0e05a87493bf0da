"""Reading the numbers in the columns that have a role."""

from collections.abc import Sequence
from decimal import Decimal

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import has_percent_sign, is_blank, shown_marks, to_decimal
from relinet.formats.tables.headers import parse_heading
from relinet.formats.tables.listing import Table
from relinet.formats.tables.roles import CHANCES, Roles

_TEXT_ROLES = ("from", "to", "id", "name")


def read_numbers(table: Table, roles: Roles, options: ReadOptions) -> dict[str, list[Decimal | None]]:
    """Read the columns of numbers by role. A cell such as 1,234 follows its column, or else the other columns."""
    cells = {r: [row.cells.get(c) for row in table.rows] for r, c in roles.items() if r not in _TEXT_ROLES}
    marks = {role: shown_marks(column) for role, column in cells.items()}
    anywhere = set[str]().union(*marks.values())
    numbers = {}
    for role, column in cells.items():
        shown = marks[role] or anywhere
        mark = options.decimal or (min(shown) if len(shown) == 1 else None)
        if not shown and mark is None and not any("," in cell for cell in column if isinstance(cell, str)):
            mark = table.decimal
        percent = role in CHANCES and (options.percent or parse_heading(roles[role]).unit == "%")
        numbers[role] = _read_column(table, roles[role], mark, percent)
        if not percent and any(map(has_percent_sign, column)):
            _check_percent_signs(table, role, roles[role], numbers[role])
    return numbers


def _read_column(table: Table, column: str, mark: str | None, percent: bool) -> list[Decimal | None]:
    values: list[Decimal | None] = []
    try:
        for row in table.rows:
            cell = row.cells.get(column)
            values.append(None if is_blank(cell) else to_decimal(cell, mark, percent=percent))
    except InputError as error:
        raise InputError(f"{row.place}, column {column!r}: {error}") from None
    return values


def _check_percent_signs(table: Table, role: str, column: str, values: Sequence[Decimal | None]) -> None:
    for row, value in zip(table.rows, values, strict=True):
        cell = row.cells.get(column)
        place = f"{row.place}, column {column!r}"
        if role not in CHANCES and has_percent_sign(cell):
            raise InputError(f"{place}: the {role} is the percentage {cell!r}. Give a plain number.")
        if role in CHANCES and value and not has_percent_sign(cell):
            remedy = "Write all alike, or give --percent."
            raise InputError(f"{place}: {cell!r} has no percent sign, though other rows have. {remedy}")
