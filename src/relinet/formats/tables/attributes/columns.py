"""A table whose columns have roles, and the account of what was taken from it."""

from collections.abc import Iterable, Sequence
from decimal import Decimal

from relinet.errors import InputError, first_few
from relinet.formats.options import ReadOptions
from relinet.formats.tables.listing import Table
from relinet.formats.tables.numbers import Numbers
from relinet.formats.tables.roles import CHANCES, Roles, free_columns, measure_of
from relinet.formats.tables.units import Measure
from relinet.network import MAX_COST

Values = list[float | None]
_MAX_NAMED = 5
_MAX_QUANTITY = 10**30


class Columns:
    """Reads one column at a time. Whoever reads an attribute notes its source and any doubt here."""

    def __init__(self, table: Table, roles: Roles, options: ReadOptions) -> None:
        self.table, self.roles, self.options = table, roles, options
        self.numbers = Numbers(table, roles, options)
        self.sources = {role: f"column {column!r}" for role, column in roles.items()}
        self.warnings: list[str] = []

    @property
    def free(self) -> list[str]:
        return free_columns(self.table.columns, self.roles, self.options)

    def take(self, role: str, column: str) -> None:
        self.roles[role] = column
        self.sources[role] = f"column {column!r}"

    def drop(self, role: str) -> None:
        del self.roles[role], self.sources[role]

    def measure(self, role: str) -> Measure:
        return measure_of(self.roles[role], self.options)

    def fault(self, at: int, role: str, text: str) -> InputError:
        """The error for a role's cell in the row with this number."""
        return InputError(f"{self.table.rows[at].place}, column {self.roles[role]!r}: {text}")

    def plain(self, role: str) -> Values:
        """An attribute that is a constant, or stands in a column as it is."""
        if role in self.roles:
            return floats(self.checked(role, self.numbers.read(role, self.roles[role])))
        if (constant := getattr(self.options, role, None)) is not None:
            self.sources[role] = f"{constant:g} for every link"
        return [constant] * len(self.table.rows)

    def checked(self, role: str, values: list[Decimal | None]) -> list[Decimal | None]:
        """Refuse a value that is out of its role's range."""
        most = 1 if role in CHANCES else int(MAX_COST) if "cost" in role else _MAX_QUANTITY
        for at, value in enumerate(values):
            if value is None or 0 <= value <= most:
                continue
            if role in CHANCES:
                remedy = "Give a number from 0 to 1, or --percent for percentages."
                raise self.fault(at, role, f"{value} is not a probability. {remedy}")
            raise self.fault(at, role, f"the {role.replace('_', ' ')} is {value}. Give a number from 0 to {most:g}.")
        return values


def floats(values: Iterable[Decimal | None]) -> Values:
    return [None if value is None else float(value) for value in values]


def some(names: Sequence[str]) -> str:
    return first_few([repr(name[:60]) for name in names], _MAX_NAMED)
