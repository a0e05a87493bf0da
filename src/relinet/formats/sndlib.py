"""SNDlib's native format. A link's cost and capacity are those of its first module."""

import re
from collections.abc import Iterator, Sequence

from relinet.errors import InputError
from relinet.formats.geometry import look_geographic
from relinet.formats.listing import Listing, Row, graph_tables
from relinet.formats.numerals import is_number, to_decimal
from relinet.formats.options import ReadOptions
from relinet.formats.text import numbered_lines

_SECTION = re.compile(r"([A-Z_]+)\s*\(")
_NODE = re.compile(r"([^\s()]+)(?:\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\))?")
_LINK = re.compile(r"([^\s()]+)\s*\(\s*([^\s()]+)\s+([^\s()]+)\s*\)([^()]*)\(([^()]*)\)")
_FIGURES = ("pre-installed capacity", "pre-installed capacity cost", "routing cost", "setup cost")


def read(text: str, options: ReadOptions) -> Listing:
    """Read the sections NODES and LINKS. Demands and paths play no part in these problems."""
    nodes = [_node(f"line {number}", line) for number, line in _section(text, "NODES")]
    links = [_link(f"line {number}", line) for number, line in _section(text, "LINKS")]
    # The native format calls pixels longitude and latitude too.
    points = [(row.cells["x"], row.cells["y"]) for row in nodes if "x" in row.cells]
    numbers = [(float(to_decimal(x, ".")), float(to_decimal(y, "."))) for x, y in points if is_number(x) & is_number(y)]
    return sndlib_listing(nodes, links, look_geographic(numbers))


def sndlib_listing(nodes: Sequence[Row], links: Sequence[Row], geographic: bool) -> Listing:
    """Choose the cost and the capacity. A link that has no module to add costs its setup."""
    chosen = []
    for place, cells in links:
        cost = cells.get("first module cost", cells.get("setup cost", "0"))
        modules = {"first module cost": cost, **cells}
        chosen.append(Row(place, modules))
    link_table, node_table = graph_tables(nodes, chosen, None)
    roles = {**link_table.roles, "id": "id", "cost": "first module cost", "capacity": "first module capacity"}
    return Listing(link_table.of(link_table.rows, roles), node_table, geographic=geographic)


def _section(text: str, name: str) -> Iterator[tuple[int, str]]:
    lines = ((number, line.partition("#")[0].strip()) for number, line in numbered_lines(text))
    if not any((start := _SECTION.fullmatch(line)) and start[1] == name for _, line in lines):
        raise InputError(f"the section {name} is missing. Check that the file is whole.")
    for number, line in lines:
        if line == ")":
            return
        if line:
            yield number, line
    raise InputError(f"the file ends within the section {name}. Check that it is whole.")


def _node(place: str, line: str) -> Row:
    if not (parts := _NODE.fullmatch(line)):
        raise InputError(f"{place}: this is not a node. Write it as: name ( longitude latitude ).")
    return Row(place, {key: cell for key, cell in zip(("id", "x", "y"), parts.groups(), strict=True) if cell})


def _link(place: str, line: str) -> Row:
    parts = _LINK.fullmatch(line)
    figures, modules = (parts[4].split(), parts[5].split()) if parts else ([], [])
    if parts is None or len(figures) != len(_FIGURES) or len(modules) % 2:
        form = "id ( source target ), four numbers, ( pairs of capacity and cost )"
        raise InputError(f"{place}: this is not a whole link. Write it as: {form}.")
    columns = ("id", "source", "target", *_FIGURES, "first module capacity", "first module cost")
    return Row(place, dict(zip(columns, (*parts.groups()[:3], *figures, *modules), strict=False)))
