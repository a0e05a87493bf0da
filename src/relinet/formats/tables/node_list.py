"""A list of nodes with their coordinates or failures, in a grid of cells."""

from collections.abc import Sequence
from dataclasses import replace

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.tables.grid import Line, best_header, body_rows, column_names, with_names
from relinet.formats.tables.headers import rank, same_name
from relinet.formats.tables.listing import Table
from relinet.formats.tables.roles import NODE_WORDS, failure_roles


def node_table(lines: Sequence[Line], options: ReadOptions, ends: set[str]) -> Table:
    """Find the nodes among tidy lines. Their names are in the column that has the most of the links' ``ends``."""
    start = find_any_node_header(lines, options)
    if start is None:
        remedy = "Add one such as 'node,longitude,latitude' or 'node,availability', or give --x-column and --y-column."
        raise InputError(f"no header with two coordinates or an availability was found. {remedy}")
    columns = column_names(lines[start].cells)
    axes = [column for column in columns if _is_axis(column, "x", options) or _is_axis(column, "y", options)]
    table = Table(body_rows(lines[start + 1 :], columns, axes[:1] or columns[-1:])[0], columns)
    named = {column: with_names(table, [column]) for column in columns if column not in axes}
    if not ends:
        named = {c: rows for c, rows in named.items() if not failure_roles([c], NODE_WORDS, options)}
    chosen = [column for column in named if same_name(column, options.name_column or "")] or named
    found = {column: len(ends.intersection(row.cells.get(column) for row in named[column].rows)) for column in chosen}
    if not found:
        raise InputError("no column names the nodes. Add one such as 'node'.")
    if ends and not any(found.values()):
        raise InputError(f"no row names a node of the links, such as {min(ends, default='')!r}. Use the same names.")
    column = max(found, key=lambda column: (found[column], rank(column, "name") is not None))
    return replace(named[column], roles={"name": column})


def find_node_header(lines: Sequence[Line], options: ReadOptions) -> int | None:
    """Find the first row that names both coordinates."""

    def merit(at: int) -> int:
        names = column_names(lines[at].cells)
        return all(any(_is_axis(name, axis, options) for name in names) for axis in "xy")

    return best_header(lines, merit)


def find_any_node_header(lines: Sequence[Line], options: ReadOptions) -> int | None:
    """Find the first row that names both coordinates, or else a node and how often it fails."""

    def merit(at: int) -> int:
        roles = [failure_roles([name], NODE_WORDS, options) for name in column_names(lines[at].cells)]
        return any(roles) and not all(roles)

    start = find_node_header(lines, options)
    return best_header(lines, merit) if start is None else start


def _is_axis(column: str, axis: str, options: ReadOptions) -> bool:
    return same_name(column, given) if (given := options.column_for(axis)) else rank(column, axis) is not None
