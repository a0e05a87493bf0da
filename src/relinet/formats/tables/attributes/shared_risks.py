"""Groups of links that fail together, such as those in one duct, as the shocks of a failure model."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from relinet.errors import InputError
from relinet.formats.syntax.numerals import is_blank
from relinet.formats.tables.attributes.columns import Columns, Values
from relinet.formats.tables.attributes.failures import read_failures
from relinet.formats.tables.headers import parse_heading
from relinet.formats.tables.roles import GROUP_WORDS, failure_roles, named_column

_NAMING_WORDS = {"id", "ids", "name", "names", "no", "number", "link", "group", "groups", "list", "s"}
_SEPARATOR = re.compile(r"[;,|\n]")


class SharedRisks(NamedTuple):
    shocks: Sequence[dict[str, Any]] = ()
    doubt: str = ""
    """Why the table's groups give no shocks, if they do not."""
    columns: Sequence[str] = ()


def read_shared_risks(columns: Columns, ids: Sequence[str], repair_hours: Mapping[str, float]) -> SharedRisks:
    """Read the groups that the rows name. ``ids`` holds each row's link."""
    options = columns.options
    named = named_column(columns.table, options, "shared_risk")
    naming = [named] if named else list(filter(_names_groups, columns.free))
    groups = _groups(columns, naming)
    if not groups:
        if options.shared_risk_failure:
            remedy = "Name their column with --shared-risk-column."
            raise InputError(f"--shared-risk-failure: no link is in a duct or another shared-risk group. {remedy}")
        return SharedRisks()
    source = f"column {', '.join(map(repr, naming))}: {len(groups):,} group{'s' * (len(groups) > 1)}"
    probabilities, hours, used = _failures(columns, naming)
    if probabilities is None:
        if all(len(rows) == 1 for rows in groups.values()):
            return SharedRisks()
        remedy = "Give --shared-risk-failure Q, the probability that one is cut."
        return SharedRisks(doubt=f"the shared risks in the column {naming[0]!r} are left out. {remedy}")
    shocks = []
    memberships = Counter(at for rows in groups.values() for at in rows)
    for name, rows in groups.items():
        links = list(dict.fromkeys(ids[at] for at in rows))
        # A row in several groups cannot say which of them its figure is for.
        telling = [at for at in rows if memberships[at] == 1 and probabilities[at] is not None] or rows
        shock = {"name": name, "links": links, "probability": _agreed(columns, name, telling, probabilities)}
        times = [hours[at] or 0.0 for at in telling if hours[at]] or [repair_hours.get(link, 0.0) for link in links]
        shocks += [shock | ({"repair_hours": max(times)} if any(times) else {})] if shock["probability"] else []
    how = f"by {', '.join(map(repr, used))}" if used else f"with probability {options.shared_risk_failure:g}"
    is_inherited = not any(hours) and any("repair_hours" in shock for shock in shocks)
    columns.sources["shared risks"] = f"{source}, cut {how}" + ", repaired like their slowest link" * is_inherited
    return SharedRisks(shocks, columns=[*naming, *used])


def split_groups(cells: Iterable[str]) -> dict[str, list[str]]:
    """Split cells into the names of groups. Spaces separate names only where the words are names by themselves.

    >>> list(split_groups(["north", "north east", "east", "old bridge", "old bridge"]).values())
    [['north'], ['north', 'east'], ['east'], ['old bridge']]
    """
    counts = Counter(cells)
    if any(map(_SEPARATOR.search, counts)):
        parts = {cell: (part.strip(" '\"") for part in _SEPARATOR.split(cell.strip("[]{}"))) for cell in counts}
        return {cell: list(filter(None, names)) for cell, names in parts.items()}
    words = {cell: cell.strip("[]{}'\"").split() for cell in counts}
    uses = Counter(word for cell in words.values() for word in set(cell))

    def is_list(cell: str) -> bool:
        alone = [word in counts for word in words[cell]]
        are_codes = all(re.search(r"\d", word) for word in words[cell])
        # As one name, a cell that occurs once would be a group of one link.
        are_shared = counts[cell] == 1 and (any(alone) or all(uses[word] > 1 for word in words[cell]))
        return len(words[cell]) < 2 or all(alone) or are_codes or are_shared

    return {cell: words[cell] if is_list(cell) else [cell] for cell in counts}


def _names_groups(column: str) -> bool:
    rest = parse_heading(GROUP_WORDS.sub(" ", column)).words
    return bool(GROUP_WORDS.search(column)) and all(word in _NAMING_WORDS or word.isdigit() for word in rest)


def _groups(columns: Columns, naming: Sequence[str]) -> dict[str, list[int]]:
    """The rows' numbers by group. Columns such as 'duct 1' and 'duct 2' name the same ducts, but 'srlg' others."""
    kinds = {column: re.sub(r"[\W\d_]+", " ", column).strip() for column in naming}
    groups: dict[str, list[int]] = {}
    for kind in dict.fromkeys(kinds.values()):
        cells = [
            (at, row.cells.get(c)) for at, row in enumerate(columns.table.rows) for c in naming if kinds[c] == kind
        ]
        texts = [(at, _text(cell)) for at, cell in cells if not is_blank(cell)]
        if {text.lower() for _, text in texts} <= {"yes", "no", "true", "false"}:
            continue
        names = split_groups(text for _, text in texts)
        prefix = f"{kind} " if len(set(kinds.values())) > 1 else ""
        for at, text in texts:
            for name in names[text]:
                groups.setdefault(prefix + re.sub(r"^(\d+)\.0$", r"\1", name), []).append(at)
    return {name: list(dict.fromkeys(rows)) for name, rows in groups.items()}


def _text(cell: object) -> str:
    return "".join(f"{name};" for name in cell) if isinstance(cell, list | tuple) else str(cell)


def _failures(columns: Columns, naming: Sequence[str]) -> tuple[Values | None, Values, list[str]]:
    """The probability and the repair time that each row gives its groups, and the columns that say so."""
    options, count = columns.options, len(columns.table.rows)
    if options.shared_risk_failure is not None:
        return [options.shared_risk_failure] * count, [None] * count, []
    plain = options.for_numbers()
    roles = failure_roles([c for c in columns.free if GROUP_WORDS.search(c) and c not in naming], GROUP_WORDS, plain)
    if not roles.keys() - {"mttr"}:
        return None, [], []
    own = Columns(columns.table, roles, plain)
    found = read_failures(own, _no_lengths)
    if found.doubt:
        raise InputError(f"the shared risks have no time to repair. Add a column such as '{naming[0]} MTTR (h)'.")
    columns.warnings += own.warnings
    return found.probabilities, found.repair_hours, list(own.roles.values())


def _no_lengths() -> list[float]:
    raise InputError("a shared risk has no length, so its rate cannot be per km. Give it for the whole group.")


def _agreed(columns: Columns, name: str, rows: Sequence[int], probabilities: Values) -> float:
    stated = {probability: at for at in rows if (probability := probabilities[at]) is not None}
    if len(stated) == 1:
        return next(iter(stated))
    fault = "several probabilities" if stated else "no probability"
    place = columns.table.rows[max(stated.values(), default=rows[0])].place
    raise InputError(f"{place}: the shared risk {name!r} has {fault}. Give it the same one in all of its rows.")
