"""The links' ids and ends."""

from collections import Counter

from relinet.errors import InputError
from relinet.formats.tables.attributes.columns import Columns
from relinet.network import Link


def bare_links(columns: Columns) -> list[Link]:
    """The links with their ids and ends alone."""
    rows, roles = columns.table.rows, columns.roles
    if rows and not {"from", "to"} <= roles.keys():
        raise InputError("the links' ends are missing. Name their columns with --from-column and --to-column.")
    ids = _ids(columns)
    return [Link(ids[at], row.name(roles["from"]), row.name(roles["to"])) for at, row in enumerate(rows)]


def _ids(columns: Columns) -> list[str]:
    table = columns.table
    if column := columns.roles.get("id"):
        ids = [str(row.cells.get(column, "")) for row in table.rows]
        counts = Counter(ids)
        faulty = [row for row, name in zip(table.rows, ids, strict=True) if counts[name] > 1 or column not in row.cells]
        if not faulty:
            return ids
        fault = f"{faulty[-1].place}: the id in column {column!r} is missing or repeated"
        if columns.options.id_column is not None or "id" in table.roles:
            raise InputError(f"{fault}. Give each link an id of its own.")
        # In graph formats ids are optional, and networkx writes the same one for all single links.
        if not table.of_graph:
            columns.warnings.append(f"{fault}, so the links are numbered instead. Check for a repeated row.")
        columns.drop("id")
    columns.sources["id"] = "e0, e1, ... in the order of the file"
    return [f"e{at}" for at in range(len(table.rows))]
