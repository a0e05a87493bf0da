"""A table of links in JSON, in any of the layouts that pandas writes."""

from collections.abc import Mapping, Sequence
from typing import Any

from relinet.errors import InputError
from relinet.formats.limits import MAX_COLUMNS, MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.tables.grid import Line, plain_cell, tidy
from relinet.formats.tables.link_list import link_table
from relinet.formats.tables.listing import Listing, plain_cells
from relinet.formats.tables.roles import find_ends


def from_records(document: object, options: ReadOptions) -> Listing:
    """Read a list of objects or of rows, or an object of columns."""
    entries = _entries(document, options)
    check_limit(len(entries), MAX_LINKS, "links")
    header = []
    if all(isinstance(entry, Mapping) for entry in entries):
        records = list(map(plain_cells, entries))
        columns = list(dict.fromkeys(column for record in records for column in record))
        check_limit(len(columns), MAX_COLUMNS, "columns")
        header = [] if options.columns else [Line("the keys", list(columns))]
        entries = [[record.get(column) for column in columns] for record in records]
    elif not all(isinstance(entry, list | tuple) for entry in entries):
        raise _unknown_layout()
    lines = [Line(f"record {at}", list(map(plain_cell, entry))) for at, entry in enumerate(entries, 1)]
    return link_table(tidy([*header, *lines]), options)


def _entries(document: object, options: ReadOptions) -> Sequence[Any]:
    if isinstance(document, list | tuple):
        return document
    if not isinstance(document, Mapping) or not document:
        raise _unknown_layout()
    if isinstance(rows := document.get("data"), list):
        return [document["columns"], *rows] if "columns" in document else rows
    parts = list(document.values())
    if all(isinstance(part, Mapping) for part in parts) and _has_ends(parts[0], options):
        return parts
    if not all(isinstance(part, Mapping | list) for part in parts) or not _has_ends(document, options):
        raise _unknown_layout()
    records: dict[object, dict[str, Any]] = {}
    for column, part in document.items():
        for key, cell in part.items() if isinstance(part, Mapping) else enumerate(part):
            records.setdefault(key, {})[column] = cell
    return list(records.values())


def _has_ends(keys: Mapping[Any, Any], options: ReadOptions) -> bool:
    names = [str(key) for key in keys if not str(key).isdigit()]
    return len(names) <= MAX_COLUMNS and bool(find_ends(names, options))


def _unknown_layout() -> InputError:
    return InputError(
        "a network in JSON is an object with 'nodes' and either 'links' or 'edges', a list of links such as"
        ' {"from": "a", "to": "b"}, or GeoJSON. Write it so.'
    )
