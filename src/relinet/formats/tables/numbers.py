"""Reading the numbers in the columns that have a role."""

import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import has_percent_sign, is_blank, is_number, shown_marks, to_decimal
from relinet.formats.tables.headers import parse_heading, rank
from relinet.formats.tables.listing import Table
from relinet.formats.tables.roles import CHANCES, Roles

_TELLING_ROLES = ("cost", "length", *CHANCES, "capacity", "failure_cost", "x", "y")
"""The roles whose cells show the decimal mark of the whole table."""
_QUANTITY = re.compile(r"(\d[\d.,' ]{0,30}?) ?([^\W\d_][^\W\d_]{0,11}(?:/s)?)\.?")
_CLOCK = re.compile(r"(?:(\d{1,4}) days?,? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d))?")


class Numbers:
    """Reads columns of numbers. A cell such as 1,234 follows its column, or else the other columns."""

    def __init__(self, table: Table, roles: Roles, options: ReadOptions) -> None:
        self._table, self._options = table, options
        self._marks = {c: _marks(role, c, self._cells(c)) for role, c in roles.items() if role in _TELLING_ROLES}
        self._anywhere = set[str]().union(*self._marks.values())

    def read(self, role: str, column: str) -> list[Decimal | None]:
        return self._read(role, column, self._cells(column), self._marks.get(column))

    def quantities(self, role: str, column: str) -> tuple[list[Decimal | None], list[str]]:
        """Read a column whose cells may end in a unit, as 12 h or 10G do: the numbers, and the units."""
        parts = [_split_unit(cell) for cell in self._cells(column)]
        units = [unit for _, unit in parts]
        return self._read(role, column, [cell for cell, _ in parts], None) if any(units) else self.read(
            role, column
        ), units

    def _cells(self, column: str) -> list[Any]:
        return [row.cells.get(column) for row in self._table.rows]

    def _read(self, role: str, column: str, cells: Sequence[Any], marks: set[str] | None) -> list[Decimal | None]:
        shown = (_marks(role, column, cells) if marks is None else marks) or self._anywhere
        mark = self._options.decimal or (min(shown) if len(shown) == 1 else None)
        if not shown and mark is None and not any("," in cell for cell in cells if isinstance(cell, str)):
            mark = self._table.decimal
        percent = role in CHANCES and (self._options.percent or parse_heading(column).unit == "%")
        values: list[Decimal | None] = []
        try:
            for cell in cells:
                values.append(None if is_blank(cell) else to_decimal(cell, mark, percent=percent))
        except InputError as error:
            is_text = not any(map(is_number, cells)) and role not in self._table.roles
            remedy = f" If the column does not hold the {role}, name it with --ignore-columns." if is_text else ""
            raise InputError(f"{self._table.rows[len(values)].place}, column {column!r}: {error}{remedy}") from None
        if not percent and role != "rate" and any(map(has_percent_sign, cells)):
            _check_percent_signs(self._table, role, column, values)
        return values


def _marks(role: str, column: str, cells: Sequence[Any]) -> set[str]:
    """The decimal marks that a column shows. One that stays below a thousand groups no digits, so 99,999 shows one."""
    shown = shown_marks(cells)
    if shown or not (role in (*CHANCES, "nines") or (role in ("x", "y") and rank(column, role) == 0)):
        return shown
    return {mark for cell in cells if isinstance(cell, str) for mark in ".," if mark in cell and is_number(cell)}


def _split_unit(cell: Any) -> tuple[Any, str]:
    if not isinstance(cell, str) or cell[-1:].isdigit() == (":" not in cell):
        return cell, ""
    if clock := _CLOCK.fullmatch(cell):
        days, hours, minutes, seconds = (int(part or 0) for part in clock.groups())
        return 24 * days + hours + minutes / 60 + seconds / 3600, "h"
    found = None if is_number(cell) else _QUANTITY.fullmatch(cell)
    return (found[1], found[2]) if found else (cell, "")


def _check_percent_signs(table: Table, role: str, column: str, values: Sequence[Decimal | None]) -> None:
    for row, value in zip(table.rows, values, strict=True):
        cell = row.cells.get(column)
        place = f"{row.place}, column {column!r}"
        if role not in CHANCES and has_percent_sign(cell):
            raise InputError(f"{place}: the {role} is the percentage {cell!r}. Give a plain number.")
        if role in CHANCES and value and not has_percent_sign(cell):
            remedy = "Write all alike, or give --percent."
            raise InputError(f"{place}: {cell!r} has no percent sign, though other rows have. {remedy}")
