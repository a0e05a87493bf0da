"""The nodes with their positions and failures, from a file's own list of nodes and from a table beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.geometry import Point
from relinet.formats.limits import MAX_NODES, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.tables.attributes.node_failures import NodeFailures, read_node_failures
from relinet.formats.tables.headers import parse_heading, rank
from relinet.formats.tables.listing import Table
from relinet.formats.tables.numbers import Numbers
from relinet.formats.tables.roles import node_roles
from relinet.formats.tables.units import KILOMETRES


class Places(NamedTuple):
    names: list[str]
    positions: dict[str, Point]
    geographic: bool
    source: str = ""
    unit: str | None = None
    """The unit of length that the headings of plane coordinates state."""
    failures: NodeFailures = NodeFailures()
    columns: Sequence[str] = ()


def read_places(table: Table, geographic: bool | None, options: ReadOptions) -> Places:
    """Read a table of nodes. Unless told, coordinates are geographic if they are called longitude and latitude."""
    if not table.rows:
        return Places([], {}, False)
    check_limit(len(table.rows), MAX_NODES, "nodes")
    roles = node_roles(table, options)
    names = [row.name(roles["name"]) for row in table.rows]
    failures = read_node_failures(table, options)
    if "x" not in roles:
        return Places(names, {}, bool(geographic), failures=failures, columns=table.columns)
    if options.coordinates is not None:
        geographic = options.coordinates == "geographic"
    elif geographic is None:
        geographic = rank(roles["x"], "x") == 0 or parse_heading(roles["x"]).unit in ("deg", "degrees")
    numbers = Numbers(table, roles, options)
    positions: dict[str, Point] = {}
    for row, name, x, y in zip(table.rows, names, *(numbers.read(axis, roles[axis]) for axis in "xy"), strict=True):
        if x is None or y is None:
            continue
        if geographic and (abs(x) > 360 or abs(y) > 90):
            remedy = "Correct them, or give --coordinates plane."
            raise InputError(f"{row.place}: longitude {x} and latitude {y} are not on the globe. {remedy}")
        if positions.setdefault(name, point := (float(x), float(y))) != point:
            raise InputError(f"{row.place}: node {name!r} already has another position. Keep one.")
    kind = "in degrees" if geographic else "in the plane"
    unit = parse_heading(roles["x"]).unit
    source = f"{roles['x']!r} and {roles['y']!r}, {kind}"
    return Places(names, positions, geographic, source, unit if unit in KILOMETRES else None, failures, table.columns)
