"""SteinLib's STP format: a graph with costs, its terminals and perhaps its coordinates."""

from collections.abc import Mapping

from relinet.errors import InputError
from relinet.formats.limits import MAX_LINKS, MAX_NODES, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.records import Record, announced, check_count, records
from relinet.formats.tables.listing import ENDS, Listing, Table, TableRow, numbered_nodes

Section = Mapping[str, list[Record]]
"""A section's records by their keyword."""


def read(text: str, options: ReadOptions) -> Listing:
    """Read the sections Graph, Terminals and Coordinates. A root becomes the first terminal."""
    sections = _sections(text)
    graph, terminals = sections.get("graph", {}), sections.get("terminals", {})
    count = announced(graph.get("nodes", []), "Nodes")
    check_limit(count, MAX_NODES, "nodes")
    if "e" in graph and "a" in graph:
        raise InputError(f"{graph['a'][0].place}: there are both edges and arcs. Write each edge as two arcs.")
    directed = "a" in graph
    # Some directed files announce their arcs as edges.
    links = graph.get("a" if directed else "e", [])
    check_count(links, announced(graph.get("arcs") or graph.get("edges", []), "Edges"), "links")
    rows = [TableRow(link.place, link.cells(("from", "to", "cost"), count, nodes=2)) for link in links]

    named = [*terminals.get("t", []), *terminals.get("tp", [])]
    if terminals:
        check_count(named, announced(terminals.get("terminals", []), "Terminals"), "terminals")
    names = list(dict.fromkeys(record.node(0, count) for record in [*terminals.get("root", []), *named]))
    warnings = ["the terminals' prizes play no part: all terminals must be connected."] if "tp" in terminals else []
    points = [
        point.cells(("node", "x", "y"), count, nodes=1) for point in sections.get("coordinates", {}).get("dd", [])
    ]
    return Listing(
        Table(rows, ("from", "to", "cost"), {**ENDS, "cost": "cost"}),
        numbered_nodes(count, {point["node"]: point for point in points}),
        directed,
        fields={"terminals": names} if names else {},
        warnings=warnings,
    )


def _sections(text: str) -> dict[str, Section]:
    sections: dict[str, Section] = {}
    section: dict[str, list[Record]] | None = None
    for record in records(text):
        if record.keyword == "eof" and section is None:
            return sections
        if record.keyword == "section":
            name = " ".join(record.words).lower()
            if section is not None or name in sections:
                raise InputError(f"{record.place}: a section is repeated or lacks its END. Correct the file.")
            sections[name] = section = {}
        elif record.keyword == "end":
            section = None
        elif section is not None:
            section.setdefault(record.keyword, []).append(record)
            if record.keyword in ("edges", "arcs"):
                check_limit(record.number(0), MAX_LINKS, "links")
    raise InputError("the file ends before its EOF. Check that it is whole.")
