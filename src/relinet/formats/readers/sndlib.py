"""SNDlib's native format. A link's cost and capacity are those of its first module."""

import re
from collections.abc import Iterator, Sequence

from relinet.errors import InputError, located
from relinet.formats.geometry import look_geographic
from relinet.formats.limits import MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import to_decimal
from relinet.formats.syntax.text import numbered_lines
from relinet.formats.tables.listing import Listing, Table, TableRow, graph_tables

_NODE = re.compile(r"([^\s()]+)(?:\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\))?")
_LINK = re.compile(r"([^\s()]+)\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\)([^()]*)\(([^()]*)\)")
_FIGURES = ("pre-installed capacity", "pre-installed capacity cost", "routing cost", "setup cost")


def read(text: str, options: ReadOptions) -> Listing:
    """Read the sections NODES and LINKS. Demands and paths play no part in these problems."""
    nodes = [_node(f"line {number}", line) for number, line in _section(text, "NODES")]
    links = [_link(f"line {number}", line) for number, line in _section(text, "LINKS")]
    # This format calls pixels longitude and latitude too.
    points = [(row.cells["x"], row.cells["y"]) for row in nodes if "x" in row.cells]
    return sndlib_listing(nodes, links, look_geographic(points))


def sndlib_listing(nodes: Sequence[TableRow], links: Sequence[TableRow], geographic: bool) -> Listing:
    """Choose the cost and the capacity. A link that has no module to add costs its setup."""
    cost = "first module cost"
    if not all(cost in row.cells for row in links):
        either = "first module cost or setup cost"
        links = [TableRow(place, {**cells, either: cells.get(cost, cells["setup cost"])}) for place, cells in links]
        cost = either
    link_table, node_table = graph_tables(nodes, links, None)
    roles = {**link_table.roles, "id": "id", "cost": cost, "capacity": "first module capacity"}
    return Listing(Table.of(link_table.rows, roles), node_table, geographic=geographic)


def _section(text: str, name: str) -> Iterator[tuple[int, str]]:
    lines = ((number, line.partition("#")[0].strip()) for number, line in numbered_lines(text))
    if not any("".join(line.split()).upper() == f"{name}(" for _, line in lines):
        raise InputError(f"the section {name} is missing. Check that the file is whole.")
    for count, (number, line) in enumerate(entry for entry in lines if entry[1]):
        if line == ")":
            return
        check_limit(count + 1, MAX_LINKS, name.lower())
        yield number, line
    raise InputError(f"the file ends within the section {name}. Check that it is whole.")


def _node(place: str, line: str) -> TableRow:
    with located(place):
        if not (parts := _NODE.fullmatch(line)):
            raise InputError("this is not a whole node. Write it as: name ( longitude latitude ).")
        if parts[2] is None:
            return TableRow(place, {"id": parts[1]})
        return TableRow(
            place, {"id": parts[1], "x": float(to_decimal(parts[2], ".")), "y": float(to_decimal(parts[3], "."))}
        )


def _link(place: str, line: str) -> TableRow:
    parts = _LINK.fullmatch(line)
    figures, modules = (parts[4].split(), parts[5].split()) if parts else ([], [])
    if parts is None or len(figures) != len(_FIGURES) or len(modules) % 2:
        form = "id ( source target ), four numbers, ( pairs of capacity and cost )"
        raise InputError(f"{place}: this is not a whole link. Write it as: {form}.")
    columns = ("id", "source", "target", *_FIGURES, "first module capacity", "first module cost")
    return TableRow(place, dict(zip(columns, (*parts.groups()[:3], *figures, *modules), strict=False)))
