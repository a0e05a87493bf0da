"""A table of the pairs of nodes that a hop-resilient design must connect."""

from pathlib import Path
from typing import Any

from relinet.errors import InputError, located, unknown
from relinet.formats.options import ReadOptions
from relinet.formats.readers import delimited
from relinet.formats.syntax.numerals import whole_number
from relinet.formats.syntax.text import decode, read_bytes
from relinet.formats.tables.headers import parse_heading

_LIMITS = {"hops": "hops", "backuphops": "backup_hops"}


def read_demands(path: Path) -> list[dict[str, Any]]:
    """Read ``from``, ``to`` and optionally ``hops`` and ``backup_hops``, as an instance file lists them."""
    with located(path):
        table = delimited.read(decode(read_bytes(path)).text, ReadOptions(format="csv")).links
        limits = {}
        for column in table.columns:
            name = "".join(parse_heading(column).words)
            if name in _LIMITS:
                limits[column] = _LIMITS[name]
            elif column not in table.roles.values():
                raise unknown("column", column, ("from", "to", *_LIMITS.values()))
        demands = []
        for place, cells in table.rows:
            with located(place):
                if not all(column in cells for column in table.roles.values()):
                    raise InputError("an end is missing. Name two nodes.")
                hops = {key: whole_number(cells[c].removesuffix(".0"), key) for c, key in limits.items() if c in cells}
                demands.append({role: cells[column] for role, column in table.roles.items()} | hops)
        if not demands:
            raise InputError("there are no demands. Give a row for each.")
        return demands
