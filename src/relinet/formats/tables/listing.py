"""What every reader returns: tables of links and nodes, whose columns have not been given a meaning yet."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from relinet.errors import InputError
from relinet.formats.geometry import Point
from relinet.formats.limits import MAX_COLUMNS, MAX_LINKS, MAX_NODES, check_limit
from relinet.formats.tables.headers import has_role
from relinet.formats.tables.units import measure, outage_role

LABELS = ("label", "name")
CONTAINERS = ("data", "attributes", "attrs", "attr", "attr_dict", "properties", "props", "metadata", "meta", "params")
"""The keys under which programs nest a node's or a link's own attributes."""
_SERIAL = re.compile(r"n?\d+(::n\d+)*")


class TableRow(NamedTuple):
    place: str
    """Where messages say it is, such as "line 7"."""
    cells: Mapping[str, Any]
    """Text or numbers by column. A blank cell is left out."""

    def name(self, column: str) -> str:
        """The node that a cell names."""
        if column not in self.cells:
            raise InputError(f"{self.place}: the column {column!r} is blank. Name a node there, or remove the row.")
        return str(self.cells[column])


@dataclass(frozen=True)
class Table:
    rows: Sequence[TableRow] = ()
    columns: Sequence[str] = ()
    roles: Mapping[str, str] = field(default_factory=dict)
    """The columns whose meaning the format fixes, by role. The others are recognised by their names."""
    decimal: str | None = "."
    """The decimal mark to assume where the numbers themselves leave it open, if one can be assumed."""
    of_graph: bool = False
    """Whether the columns are a graph's optional attributes, and not those of a header."""
    length_unit: str | None = None
    """The unit of lengths, where the program that wrote the file is known to use one."""

    @property
    def ends(self) -> set[str]:
        """The nodes that a table of links names."""
        columns = [self.roles[role] for role in ("from", "to") if role in self.roles]
        return {str(row.cells[column]) for row in self.rows for column in columns if column in row.cells}

    @classmethod
    def of(cls, rows: Sequence[TableRow], roles: Mapping[str, str]) -> "Table":
        """Make a table with all columns that occur in its rows."""
        columns = list(dict.fromkeys(column for row in rows for column in row.cells))
        check_limit(len(columns), MAX_COLUMNS, "columns")
        return cls(rows, columns, {role: column for role, column in roles.items() if column in columns}, of_graph=True)


@dataclass(frozen=True)
class Listing:
    links: Table
    nodes: Table = Table()
    directed: bool | None = None
    """None where the format does not say."""
    geographic: bool | None = None
    """None leaves it to the names of the coordinates' columns."""
    problem: str | None = None
    fields: Mapping[str, Any] = field(default_factory=dict)
    facts: Mapping[str, float | str] = field(default_factory=dict)
    how: Mapping[str, str] = field(default_factory=dict)
    """What the reader found out about the file, such as its delimiter."""
    warnings: Sequence[str] = ()
    located: Table = Table()
    """A table of coordinates that came with the links, as on a second sheet."""
    routes: Mapping[int, Sequence[Point]] = field(default_factory=dict)
    """The points that links pass, by their rows' numbers."""
    is_deliberate: bool = False
    """Whether links that run both ways are surely meant as they stand."""


ENDS = {"from": "from", "to": "to"}


def plain_cells(attributes: Mapping[Any, Any]) -> dict[str, Any]:
    """Keep the attributes that a table can hold, with ``pos`` as ``x`` and ``y``.

    Those in a container such as ``data`` come to the top. Any others that may matter are named as ``lease.cost``.
    """
    cells = {str(key): value for key, value in attributes.items() if value is not None and not isinstance(value, dict)}
    for key, nested in attributes.items():
        if isinstance(nested, dict):
            inner = plain_cells(nested)
            if str(key).lower() in CONTAINERS:
                taken = set(map(str.lower, cells))
                cells |= {name: cell for name, cell in inner.items() if name.lower() not in taken}
            else:
                cells |= {f"{key}.{name}": cell for name, cell in inner.items() if _may_matter(f"{key}.{name}")}
    if hasattr(position := cells.get("pos", ()), "__len__") and not isinstance(position, str) and len(position) == 2:
        cells["x"], cells["y"] = cells.pop("pos")
    return cells


def numbered_nodes(count: int, places: Mapping[str, Mapping[str, Any]] | None = None) -> Table:
    """List the nodes 1 to ``count``, with the cells in ``places`` for those that have a position."""
    check_limit(count, MAX_NODES, "nodes")
    names = map(str, range(1, count + 1))
    rows = [TableRow(f"node {name}", {"node": name, **(places or {}).get(name, {})}) for name in names]
    return Table.of(rows, {"name": "node"})


def graph_tables(
    nodes: Sequence[TableRow],
    links: Sequence[TableRow],
    name_column: str | None,
    *,
    labels: Iterable[str] = LABELS,
    ends: tuple[str, str] = ("source", "target"),
) -> tuple[Table, Table]:
    """Make the link and node tables of a graph whose nodes have an ``id``, and its links two ``ends``.

    Where the ids merely count the nodes, labels become the names; a repeated label is followed by ``#`` and the id.
    """
    check_limit(len(nodes), MAX_NODES, "nodes")
    check_limit(len(links), MAX_LINKS, "links")
    names = _node_names(nodes, name_column, labels)
    named_links = []
    for row in links:
        ids = {key: _required(row, key) for key in ends}
        if missing := [end for end in ids.values() if end not in names]:
            raise InputError(f"{row.place}: no node has the id {missing[0]!r}. Declare it, or correct the link.")
        named_links.append(TableRow(row.place, {**row.cells, **{key: names[end] for key, end in ids.items()}}))
    column = name_column or "id"
    named_nodes = [
        TableRow(row.place, {**row.cells, column: name}) for row, name in zip(nodes, names.values(), strict=True)
    ]
    return Table.of(named_links, dict(zip(ENDS, ends, strict=True))), Table.of(named_nodes, {"name": column})


def _may_matter(path: str) -> bool:
    return any(map(has_role, path.split("."))) or outage_role(measure(path)) is not None


def _node_names(nodes: Sequence[TableRow], name_column: str | None, labels: Iterable[str]) -> dict[str, str]:
    by_id: dict[str, TableRow] = {}
    for row in nodes:
        if by_id.setdefault(key := _required(row, "id"), row) is not row:
            raise InputError(f"{row.place}: two nodes have the id {key!r}. Give each an id of its own.")
    present = {column.lower(): column for row in nodes for column in row.cells}
    if name_column is not None and name_column.lower() not in present:
        raise InputError(f"no node has {name_column!r}. Give --name-column one of: {', '.join(present.values())}.")
    wanted = [name_column.lower()] if name_column else labels if all(map(_SERIAL.fullmatch, by_id)) else []
    column = next((present[label] for label in wanted if label in present), "id")
    names = {key: (_required(row, column).strip() if column in row.cells else "") or key for key, row in by_id.items()}
    counts = Counter(names.values())
    names = {key: f"{name}#{key}" if counts[name] > 1 else name for key, name in names.items()}
    return names if len(set(names.values())) == len(names) else {key: key for key in names}


def _required(row: TableRow, key: str) -> str:
    if key not in row.cells:
        raise InputError(f"{row.place}: {key!r} is missing. Add it.")
    return unicodedata.normalize("NFC", str(row.cells[key]))
