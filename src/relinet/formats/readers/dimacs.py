"""The DIMACS formats for graphs, shortest paths and flows, and RelNet's variant for reliability."""

from collections.abc import Sequence
from typing import Any

from relinet.errors import InputError, located, unknown
from relinet.formats.limits import MAX_LINKS, MAX_NODES, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.records import Record, check_count, records
from relinet.formats.tables.listing import ENDS, Listing, Table, TableRow, numbered_nodes

# What follows a link's ends, by the kind of problem. RelNet's number is the probability that the link works.
_COLUMNS = {
    "edge": ("cost",),
    "edges": ("cost",),
    "col": ("cost",),
    "sp": ("cost",),
    "max": ("capacity",),
    "min": ("lower bound", "capacity", "cost"),
    "g": ("availability",),
}
_DIRECTED = ("sp", "max", "min")


def read(text: str, options: ReadOptions) -> Listing:
    lines = (record for record in records(text) if record.keyword != "c")
    problem = next(lines, None)
    if problem is None or problem.keyword != "p" or not problem.words:
        raise InputError("the problem line is missing. Start with one such as 'p edge <nodes> <links>'.")
    if (kind := problem.words[0].lower()) not in _COLUMNS:
        with located(problem.place):
            raise unknown("kind of problem", kind, _COLUMNS)
    count, links_announced = (None, None) if kind == "g" else (problem.number(1), problem.number(2))
    check_limit(count or 0, MAX_NODES, "nodes")
    check_limit(links_announced or 0, MAX_LINKS, "links")
    found: dict[str, list[Record]] = {key: [] for key in ("a" if kind in _DIRECTED else "e", "n", "t", "v")}
    for record in lines:
        if record.keyword not in found:
            with located(record.place):
                raise unknown("kind of line", record.keyword[:40], ("c", *found))
        found[record.keyword].append(record)

    links = found.get("a") or found.get("e", [])
    unweighted = kind not in (*_DIRECTED, "g") and all(len(link.words) == 2 for link in links)
    columns = ("from", "to", *(() if unweighted else _COLUMNS[kind]))
    rows = [TableRow(link.place, link.cells(columns, count, nodes=2)) for link in links]
    kept = _once(rows) if unweighted else rows
    if links_announced not in (None, len(kept)):
        check_count(rows, links_announced or 0, "links")
    points = [point.cells(("node", "x", "y"), count, nodes=1) for point in found["v"]]
    return Listing(
        Table(kept, columns, ENDS | {column: column for column in columns}),
        numbered_nodes(count or 0, {point["node"]: point for point in points}),
        kind in _DIRECTED,
        fields=_terminals(kind, found["n"], found["t"], count),
        how={"kind": kind} | ({"edges": "each is listed both ways, and read once"} if kept is not rows else {}),
    )


def _once(rows: list[TableRow]) -> list[TableRow]:
    """Many colouring instances list every edge from both of its ends."""
    pairs = {(row.cells["from"], row.cells["to"]) for row in rows}
    if not rows or len(pairs) < len(rows) or any((head, tail) not in pairs for tail, head in pairs):
        return rows
    return [row for row in rows if int(row.cells["from"]) <= int(row.cells["to"])]


def _terminals(kind: str, marks: Sequence[Record], lists: Sequence[Record], count: int | None) -> dict[str, Any]:
    """Take RelNet's terminals, or the source and the sink of a flow, with its demand if it has one of each."""
    if lists:
        return {"terminals": [record.node(at, count) for record in lists for at in range(len(record.words))]}
    if kind not in ("max", "min"):
        return {}
    roles = {
        cells["node"]: cells["role"].lower() for cells in (m.cells(("node", "role"), count, nodes=1) for m in marks)
    }
    sources = [node for node, role in roles.items() if role == "s" or (role.isdecimal() and role.strip("0"))]
    sinks = [node for node, role in roles.items() if role == "t" or role.startswith("-")]
    if len(sources) != 1 or not sinks:
        return {}
    is_flow = len(sinks) == 1 and kind == "min" and roles[sources[0]].isdecimal()
    return {"terminals": sources + sinks} | ({"demand": float(roles[sources[0]])} if is_flow else {})
