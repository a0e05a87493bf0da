"""How often the nodes fail, from their table."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import is_blank
from relinet.formats.tables.attributes.columns import Columns
from relinet.formats.tables.attributes.failures import read_failures
from relinet.formats.tables.listing import Table
from relinet.formats.tables.roles import NODE_WORDS, failure_roles, spare_numbers


class NodeFailures(NamedTuple):
    parts: Mapping[str, Any] = {}
    """The parts of a failure model."""
    source: str = ""
    warnings: Sequence[str] = ()


def read_node_failures(table: Table, options: ReadOptions) -> NodeFailures:
    """A node whose cells are blank never fails."""
    plain = options.for_numbers()
    roles = failure_roles([c for c in table.columns if c != table.roles.get("name")], NODE_WORDS, plain)
    numeric = spare_numbers(table, {}, plain) if roles else []
    worded = [column for role, column in roles.items() if column not in numeric and role not in ("mtbf", "mttr")]
    roles = {role: column for role, column in roles.items() if column not in worded}
    if not roles.keys() - {"mttr"}:
        filled = [column for column in worded if not all(is_blank(row.cells.get(column)) for row in table.rows)]
        return NodeFailures(warnings=[f"the nodes never fail, since {column!r} holds no numbers." for column in filled])
    if roles.keys() <= {"mtbf", "rate"}:
        remedy = "Add a column 'MTTR (h)' to their table."
        return NodeFailures(warnings=[f"the nodes never fail, since {min(roles.values())!r} is not enough. {remedy}"])
    columns = Columns(table, roles, plain)
    found = read_failures(columns, _no_lengths)
    failures: dict[str, float] = {}
    repair_hours: dict[str, float] = {}
    for row, failure, hours in zip(table.rows, found.probabilities, found.repair_hours, strict=True):
        name = row.name(table.roles["name"])
        if failure and failures.setdefault(name, failure) != failure:
            raise InputError(f"{row.place}: node {name!r} already has another probability of failure. Keep one.")
        if failure and hours:
            repair_hours[name] = hours
    parts = {key: part for key, part in (("nodes", failures), ("node_repair_hours", repair_hours)) if part}
    source = "; ".join([columns.sources.pop("failure"), *columns.sources.values()])
    return NodeFailures(parts, source, [f"among the nodes, {warning}" for warning in columns.warnings])


def _no_lengths() -> list[float]:
    raise InputError("a node has no length, so its rate cannot be per km. Name the column with --ignore-columns.")
