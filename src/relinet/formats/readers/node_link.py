"""Node-link JSON, as networkx, D3 and Cytoscape write it."""

from collections.abc import Mapping
from typing import Any

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.tables.listing import LABELS, Listing, Table, TableRow, graph_tables, plain_cells
from relinet.formats.tables.roles import find_ends, named_column

_LISTS = ("links", "edges")
_WRAPPERS = ("elements", "graph", "network", "topology")


def unwrapped(document: object) -> Mapping[str, Any] | None:
    """The object that has the list of links, if there is one."""
    if not isinstance(document, Mapping):
        return None
    inner = [{**document, **part} for key in _WRAPPERS if isinstance(part := document.get(key), Mapping)]
    return next((graph for graph in (document, *inner) if any(key in graph for key in _LISTS)), None)


def from_node_link(document: object, options: ReadOptions) -> Listing:
    """Read a parsed document. Nodes that have no ``id`` are referred to by their name or their position in the list."""
    graph = unwrapped(document) or {}
    lists = [key for key in _LISTS if key in graph]
    if len(lists) != 1:
        raise InputError("a network in JSON is an object with 'nodes' and either 'links' or 'edges'. Write it so.")
    if not isinstance(directed := graph.get("directed", False), bool):
        raise InputError(f"directed: got {directed!r}. Write true or false.")
    links = [TableRow(place, _link_cells(entry, options)) for place, entry in _entries(graph, lists[0])]
    keys = _end_keys(Table.of(links, {}), options)
    ends = dict.fromkeys(str(row.cells[key]) for row in links for key in keys if key in row.cells)
    entries = _entries(graph, "nodes")
    nodes = [TableRow(place, plain_cells(entry)) for place, entry in entries]
    if not any("id" in row.cells for row in nodes):
        by_name = ends.keys() <= {str(row.cells.get("name")) for row in nodes}
        nodes = [TableRow(p, {**c, "id": c.get("name", at) if by_name else at}) for at, (p, c) in enumerate(nodes)]
    nodes = nodes or [TableRow("links", {"id": end}) for end in ends]
    # Only a label that stands beside the id names the node.
    beside = {str(key).lower() for _, entry in entries for key in (entry if "id" in entry else plain_cells(entry))}
    labels = [label for label in LABELS if label in beside]
    return Listing(*graph_tables(nodes, links, options.name_column, labels=labels, ends=keys), directed=directed)


def _link_cells(entry: Mapping[str, Any], options: ReadOptions) -> dict[str, Any]:
    cells = plain_cells(entry)
    is_kept = "source" in cells or {"from", "to"} & {options.from_column, options.to_column}
    renamed = {} if is_kept else {"from": "source", "to": "target"}
    return {renamed.get(key, key): cell for key, cell in cells.items()}


def _end_keys(links: Table, options: ReadOptions) -> tuple[str, str]:
    if not links.rows or {"source", "target"} <= set(links.columns):
        return "source", "target"
    for role in ("from", "to"):
        named_column(links, options, role)
    if not (roles := find_ends(links.columns, options)):
        remedy = "Call them 'source' and 'target', or name them with --from-column and --to-column."
        raise InputError(f"{links.rows[0].place}: the ends are not among its keys. {remedy}")
    return roles["from"], roles["to"]


def _entries(document: Mapping[str, Any], key: str) -> list[tuple[str, Mapping[str, Any]]]:
    entries = document.get(key, [])
    if isinstance(entries, Mapping) and all(isinstance(entry, Mapping) for entry in entries.values()):
        entries = [{"id": name, **entry} for name, entry in entries.items()]
    if isinstance(entries, list):
        entries = [_as_node(entry) if key == "nodes" else _as_link(entry) for entry in entries]
    if not isinstance(entries, list) or not all(isinstance(entry, Mapping) for entry in entries):
        raise InputError(f"{key}: this is not a list of objects. Write it so.")
    return [(f"{key}[{at}]", entry) for at, entry in enumerate(entries)]


def _as_node(entry: object) -> object:
    return {"id": entry} if isinstance(entry, str | int) else entry


def _as_link(entry: object) -> object:
    """A list holds the two ends, and perhaps their attributes or a number."""
    if not isinstance(entry, list) or len(entry) not in (2, 3):
        return entry
    third = "data" if isinstance(entry[-1], Mapping) else "value"
    return dict(zip(("source", "target", third), entry, strict=False))
