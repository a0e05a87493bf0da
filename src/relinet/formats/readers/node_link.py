"""Node-link JSON, as networkx and D3 write it."""

from collections.abc import Mapping
from typing import Any

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.tables.listing import Listing, TableRow, graph_tables, plain_cells


def from_node_link(document: object, options: ReadOptions) -> Listing:
    """Read a parsed document. Nodes that have no ``id`` are referred to by their name or their position in the list."""
    lists = [key for key in ("links", "edges") if isinstance(document, Mapping) and key in document]
    if not isinstance(document, Mapping) or len(lists) != 1:
        raise InputError("a network in JSON is an object with 'nodes' and either 'links' or 'edges'. Write it so.")
    if not isinstance(directed := document.get("directed", False), bool):
        raise InputError(f"directed: got {directed!r}. Write true or false.")
    links = [TableRow(place, _link_cells(entry)) for place, entry in _entries(document, lists[0])]
    ends = dict.fromkeys(str(row.cells[key]) for row in links for key in ("source", "target") if key in row.cells)
    nodes = [TableRow(place, plain_cells(entry)) for place, entry in _entries(document, "nodes")]
    if not any("id" in row.cells for row in nodes):
        by_name = ends.keys() <= {str(row.cells.get("name")) for row in nodes}
        nodes = [TableRow(p, {**c, "id": c.get("name", at) if by_name else at}) for at, (p, c) in enumerate(nodes)]
    nodes = nodes or [TableRow("links", {"id": end}) for end in ends]
    return Listing(*graph_tables(nodes, links, options.name_column), directed=directed)


def _link_cells(entry: Mapping[str, Any]) -> dict[str, Any]:
    renamed = {} if "source" in entry else {"from": "source", "to": "target"}
    return {renamed.get(key, key): cell for key, cell in plain_cells(entry).items()}


def _entries(document: Mapping[str, Any], key: str) -> list[tuple[str, Mapping[str, Any]]]:
    entries = document.get(key, [])
    if key == "nodes" and isinstance(entries, list):
        entries = [{"id": entry} if isinstance(entry, str | int) else entry for entry in entries]
    if not isinstance(entries, list) or not all(isinstance(entry, Mapping) for entry in entries):
        raise InputError(f"{key}: this is not a list of objects. Write it so.")
    return [(f"{key}[{at}]", entry) for at, entry in enumerate(entries)]
