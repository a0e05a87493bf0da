"""GML as it is found: with parallel links that are not announced, repeated labels and text beyond ASCII."""

import html
import re
from typing import Any, NamedTuple

from relinet.errors import InputError
from relinet.formats.limits import MAX_DEPTH, MAX_LINKS, MAX_NODES, check_limit, too_deep
from relinet.formats.options import ReadOptions
from relinet.formats.readers.dialects import Arrows, drawn_listing, with_map_units
from relinet.formats.tables.listing import CONTAINERS, Listing, TableRow, plain_cells

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_CHARACTER = re.compile(r"&#?\w{1,10};")


class _Entry(NamedTuple):
    line: int
    key: str
    value: "str | list[_Entry]"


def read(text: str, options: ReadOptions) -> Listing:
    check_limit(len(re.findall(r"edge\s*\[", text)), MAX_LINKS, "links")
    check_limit(text.count("["), 4 * (MAX_LINKS + MAX_NODES), "lists")
    entries = _parse(text)
    graphs = [entry.value for entry in entries if entry.key.lower() == "graph"]
    if len(graphs) != 1 or isinstance(graph := graphs[0], str):
        raise InputError("there is not exactly one 'graph [ ... ]'. Keep one in the file.")
    nodes, links = ([_row(entry) for entry in graph if entry.key.lower() == key] for key in ("node", "edge"))
    directed = next((entry for entry in graph if entry.key.lower() == "directed"), None)
    if directed and directed.value not in ("0", "1"):
        raise InputError(f"line {directed.line}: 'directed' is neither 0 nor 1. Correct it.")
    is_drawn = _texts(entries).get("Creator", "").startswith("yFiles")
    arrows = [_arrows(entry) if is_drawn else None for entry in graph if entry.key.lower() == "edge"]
    boxes = {str(row.cells.get("id")) for row in nodes if row.cells.get("isGroup") == "1"}
    is_directed = bool(directed and directed.value == "1")
    listing = drawn_listing(nodes, links, options, directed=is_directed, arrows=arrows, boxes=boxes)
    return with_map_units(listing, _texts(graph))


def _parse(text: str) -> list[_Entry]:
    lists: list[list[_Entry]] = [[]]
    key, line, counted = None, 1, 0
    for found in _TOKEN.finditer(text):
        token = found[0]
        line = line + text.count("\n", counted, found.start())
        counted = found.start()
        if token.startswith("#"):
            continue
        if key is not None and token != "]":
            value: str | list[_Entry] = [] if token == "[" else _unquote(token)
            lists[-1].append(_Entry(line, key, value))
            lists += [value] if isinstance(value, list) else []
            key = None
        elif key is None and token == "]" and len(lists) > 1:
            lists.pop()
        elif key is None and _KEY.fullmatch(token):
            key = token
        else:
            raise InputError(f"line {line}: {token[:40]!r} is out of place. Give each key one value, and quote text.")
        if len(lists) > MAX_DEPTH:
            raise too_deep()
    if key is not None or len(lists) > 1:
        raise InputError(f"line {line}: the file ends within a list. Check that it is whole.")
    return lists[0]


def _unquote(token: str) -> str:
    return _CHARACTER.sub(lambda found: html.unescape(found[0]), token.strip('"'))


def _texts(entries: "str | list[_Entry]") -> dict[str, str]:
    return {} if isinstance(entries, str) else {key: value for _, key, value in entries if isinstance(value, str)}


def _arrows(edge: _Entry) -> Arrows:
    drawn = [entry.value for entry in edge.value if isinstance(entry, _Entry) and entry.key == "graphics"]
    style = _texts(drawn[0]) if drawn else {}
    heads = {"first": ("source",), "last": ("target",), "both": ("source", "target")}.get(style.get("arrow", ""), ())
    at_source, at_target = (end in heads or style.get(f"{end}Arrow", "none") != "none" for end in ("source", "target"))
    return at_source, at_target


def _row(entry: _Entry) -> TableRow:
    """Make cells of a node's or an edge's entries. A repeated key is a list, which is how networkx writes ``pos``."""
    if isinstance(entry.value, str):
        raise InputError(f"line {entry.line}: {entry.key!r} is not a list. Write it as {entry.key} [ ... ].")
    values: dict[str, list[Any]] = {}
    for _, key, value in entry.value:
        if isinstance(value, str):
            values.setdefault(key.lower() if key.lower() in ("id", "source", "target") else key, []).append(value)
        elif key.lower() in CONTAINERS:
            values[key] = [_texts(value)]
        elif key == "graphics" and entry.key.lower() == "node":
            values |= {inner.key: [inner.value] for inner in value if inner.key in ("x", "y")}
    cells = plain_cells({key: value[0] if len(value) == 1 else value for key, value in values.items() if any(value)})
    return TableRow(f"line {entry.line}", cells)
