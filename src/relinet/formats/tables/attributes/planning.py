"""Which links exist already, and which exclude each other."""

import re

from relinet.errors import InputError
from relinet.formats.syntax.numerals import is_blank
from relinet.formats.tables.attributes.columns import Columns, some
from relinet.formats.tables.grid import with_names
from relinet.formats.tables.headers import parse_heading
from relinet.formats.tables.roles import named_column

_OWNER_WORDS = {"link", "edge", "arc", "line", "build", "is"}
_STATUS_NAMES = {"status", "state", "existing", "exists"}
_EXISTING = re.compile(
    r"(?!.*\b(no[nt]?|never|\w+n t|(upgrad|replac|exten)\w*)\b.*\bexist).*\b(existing|exists?|existent)\b"
)
"""The word, unless one before it denies it or speaks of work on such a link."""
_BUILT = {"built", "installed", "in service", "in use", "operational", "active", "live", "lit", "deployed"}
_UNBUILT = {"candidate", "planned", "proposed", "new", "added", "option", "optional", "possible", "potential", "future"}
_UNBUILT |= {"non existing", "not existing", "not built"}
_YES = {"yes", "y", "true", "1", "1 0", "x"}
_NO = {"no", "n", "false", "0", "0 0"}


def read_existing(columns: Columns) -> set[int]:
    """The numbers of the rows whose links exist.

    Many tables have a status that means something else, such as up or down. So a column counts only if it says
    "existing" somewhere, is called so, or is named by an option.
    """
    options = columns.options
    named = named_column(columns.table, options, "status")
    given = set(map(_plain, options.existing_status))
    for column in [named] if named else [column for column in columns.free if _name(column) in _STATUS_NAMES]:
        cells = [row.cells.get(column) for row in columns.table.rows]
        statuses = {text: _plain(text) for text in {str(cell) for cell in cells if not is_blank(cell)}}
        words = set(statuses.values())
        existing = words & given if given else set(filter(_EXISTING.match, words))
        if not given and words <= _YES | _NO and (named or _name(column).startswith("exist")):
            existing = words & _YES
        elif not given and (existing or named):
            existing |= words & _BUILT
        if existing:
            columns.take("status", column)
            columns.sources["status"] += f", where {some(sorted(existing))} is existing"
            if others := [] if given else sorted(words - existing - _UNBUILT - _NO):
                remedy = "List all that mean existing with --existing-status, and remove links that cannot be built."
                columns.warnings.append(f"links with the status {some(others)} are taken as candidates. {remedy}")
            return {at for at, cell in enumerate(cells) if statuses.get(str(cell)) in existing}
        if not given and words & _BUILT and words & _UNBUILT:
            remedy = f"If some exist already, give --existing-status {min(words & _BUILT)!r}."
            columns.warnings.append(f"the column {column!r} is not read, so every link is a candidate. {remedy}")
        elif named and not given and not words <= _UNBUILT | _NO:
            raise InputError(f"no cell of the column {column!r} says 'existing'. Name its word with --existing-status.")
    if given:
        remedy = "Check the spelling, or name the column with --status-column."
        raise InputError(f"--existing-status: no link has the status {some(options.existing_status)}. {remedy}")
    return set()


def read_choices(columns: Columns) -> dict[int, str]:
    """The names of the choices, by the numbers of the rows that have one."""
    table = columns.table
    column = named_column(table, columns.options, "choice")
    column = column or next((column for column in columns.free if _name(column) in ("choice", "choicegroup")), None)
    if column is None:
        return {}
    columns.take("choice", column)
    if "choice" in table.roles:
        return {at: row.cells[column] for at, row in enumerate(table.rows) if column in row.cells}
    cells = [row.cells.get(column) for row in with_names(table, [column]).rows]
    return {at: str(cell) for at, cell in enumerate(cells) if not is_blank(cell)}


def _name(column: str) -> str:
    return "".join(word for word in parse_heading(column).words if word not in _OWNER_WORDS)


def _plain(status: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", status.casefold()))
