"""Deciding which column is taken for what."""

import re
from collections.abc import Mapping, Sequence

from relinet.errors import InputError, located, unknown
from relinet.formats.options import ReadOptions, flag
from relinet.formats.syntax.numerals import is_blank, is_number
from relinet.formats.tables.headers import (
    end_pairs,
    mentions,
    parse_heading,
    rank,
    same_name,
    suggests_chance,
    twin_columns,
)
from relinet.formats.tables.listing import Table
from relinet.formats.tables.units import Measure, measure, outage_role

Roles = dict[str, str]
"""Columns by role."""

_LINK_ROLES = ("from", "to", "id", "cost", "failure", "availability", "capacity", "failure_cost")
CHANCES = ("failure", "availability")
OUTAGES = ("nines", "downtime", "mtbf", "rate")
"""The other roles from which a failure probability follows."""

GROUP_WORDS = re.compile(
    r"(?i)(?<![a-z])(ducts?|srlgs?|srgs?|conduits?|trench(es)?|shared.?risks?|risk.?groups?)(?![a-z])"
)
NODE_WORDS = re.compile(r"(?i)(?<![a-z])(node|site|station|bus|router|vertex)(?![a-z])")
_YES_OR_NO = {"yes", "no", "y", "n", "true", "false", "up", "down", "ja", "nein", "x"}


def link_roles(table: Table, options: ReadOptions) -> Roles:
    """Take the columns that the options name, then those that the format fixes, then those with a known name."""
    roles = assign(table, options, _LINK_ROLES)
    priced = "cost" in roles or options.cost is not None
    if options.length_column or options.cost_per_km is not None or options.failure_per_km is not None or not priced:
        roles |= assign(table, options, ("length",), roles)
    roles = _with_outages(table, roles, options)
    for role, opposite in (("failure", "availability"), ("availability", "failure")):
        is_named = role in roles and options.column_for(role)
        if is_named and mentions(roles[role], opposite) and rank(roles[role], role) is None:
            remedy = f"Use {flag(opposite)}-column, or rename the column."
            raise InputError(f"the column {roles[role]!r} holds {opposite} by its name, not {role}. {remedy}")
    if not options.settles("failure") and roles.keys().isdisjoint((*CHANCES, *OUTAGES)):
        for column in spare_numbers(table, roles, options):
            if suggests_chance(column) and not GROUP_WORDS.search(column):
                raise InputError(
                    f"it is not clear whether the column {column!r} is the probability that a link fails or that it"
                    " works. Name it with --failure-column, --availability-column or --ignore-columns; or, if it is a"
                    " rate in time, with --rate-column."
                )
    return roles


def node_roles(table: Table, options: ReadOptions) -> Roles:
    roles = assign(table, options, ("x", "y"), {"name": table.roles["name"]})
    if ("x" in roles) != ("y" in roles):
        found, missing = ("x", "y") if "x" in roles else ("y", "x")
        remedy = f"Name the other with --{missing}-column, or use --ignore-columns."
        raise InputError(f"the column {roles[found]!r} is only one of two coordinates. {remedy}")
    return roles


def failure_roles(columns: Sequence[str], owner: re.Pattern[str], options: ReadOptions) -> Roles:
    """Find the columns that say how a node or a group of links fails. Their names may hold the ``owner``'s words."""
    roles: Roles = {}
    for column in free_columns(columns, {}, options):
        plain = owner.sub(" ", column)
        # Short names such as "pf" and "up" mean other things here.
        is_clear = re.search(r"(?i)abilit|uptime|fail(?!ures)|ausfall|gbarkeit|ibili", plain)
        chances = (role for role in CHANCES if is_clear and rank(plain, role) == 0)
        is_bare = owner is GROUP_WORDS and parse_heading(plain).words in (("probability",), ("prob",), ("p",))
        role = "failure" if is_bare else outage_role(measure_of(column, options)) or next(chances, None)
        if role and roles.setdefault(role, column) != column:
            raise InputError(f"both {roles[role]!r} and {column!r} may be the {role}. Name one with --ignore-columns.")
    return roles


def find_ends(columns: Sequence[str], options: ReadOptions) -> Roles:
    """Find the columns of a link's ends, or none if one is missing."""
    free = free_columns(columns, {}, options)
    named = {role: _match(name, columns) for role in ("from", "to") if (name := options.column_for(role))}
    likely = end_pairs(free) or twin_columns(free) or [("", "")]
    pairs = {(named.get("from", tail), named.get("to", head)) for tail, head in likely}
    if len(pairs) > 1:
        listed = ", ".join(sorted({repr(column) for pair in pairs for column in pair}))
        raise InputError(f"the ends may be any of the columns {listed}. Choose with --from-column and --to-column.")
    [(tail, head)] = pairs
    return {"from": tail, "to": head} if tail and head and tail != head else {}


def spare_numbers(table: Table, roles: Roles, options: ReadOptions) -> list[str]:
    """The columns of numbers that have no role."""
    sample = table.rows[:200]
    free = free_columns(table.columns, roles, options)
    return [column for column in free if any(is_number(row.cells.get(column)) for row in sample)]


def assign(table: Table, options: ReadOptions, wanted: Sequence[str], taken: Roles | None = None) -> Roles:
    """Add the ``wanted`` roles to those that are ``taken``."""
    roles = dict(taken or {})
    roles |= {role: column for role in wanted if (column := named_column(table, options, role))}
    open_roles = [role for role in wanted if role not in roles and not options.settles(role)]
    free = free_columns(table.columns, roles, options)
    roles |= {role: column for role, column in table.roles.items() if role in open_roles and column in free}
    for role in open_roles:
        if role not in (*roles, "from", "to") and (found := _recognise(table, role, roles, options)):
            roles[role] = found
    return roles


def named_column(table: Table, options: ReadOptions, role: str) -> str | None:
    """The column that an option names for a role."""
    if (name := options.column_for(role)) is None:
        return None
    if not (column := _match(name, table.columns)):
        with located(f"{flag(role)}-column"):
            raise unknown("column", name, table.columns)
    return column


def free_columns(columns: Sequence[str], roles: Mapping[str, str], options: ReadOptions) -> list[str]:
    """The columns that have no role and are not to be ignored."""
    ignored = options.ignore_columns
    return [c for c in columns if c not in roles.values() and not any(same_name(c, name) for name in ignored)]


def measure_of(column: str, options: ReadOptions) -> Measure:
    """A column's words and unit, which ``units`` may override."""
    return measure(column, next((unit for name, unit in options.units.items() if same_name(name, column)), None))


def _recognise(table: Table, role: str, roles: Roles, options: ReadOptions) -> str | None:
    ranks = {c: at for c in free_columns(table.columns, roles, options) if (at := rank(c, role)) is not None}
    if role in CHANCES:
        ranks = {column: at for column, at in ranks.items() if not _holds_flags(table, column)}
    best = [column for column, at in ranks.items() if at == min(ranks.values())]
    if role == "length":
        best = [column for column in best if parse_heading(column).unit == "km"] or best
    return _only(table, best, role)


def _only(table: Table, rivals: Sequence[str], role: str) -> str | None:
    """The column to which its rivals add nothing, since they are empty or repeat it."""
    if len(rivals) < 2:
        return next(iter(rivals), None)
    filled = {c: {(at, str(r.cells[c])) for at, r in enumerate(table.rows) if c in r.cells} for c in rivals}
    fullest = max(rivals, key=lambda column: len(filled[column]))
    for other in rivals:
        if not filled[other] <= filled[fullest]:
            first, second = sorted((fullest, other), key=rivals.index)
            option = f"{flag(role)}-column" if f"{role}_column" in ReadOptions.model_fields else "--ignore-columns"
            raise InputError(f"both {first!r} and {second!r} may be the {role}. Choose with {option}.")
    return fullest


def _holds_flags(table: Table, column: str) -> bool:
    cells = (row.cells.get(column) for row in table.rows)
    words = {str(cell).lower() for cell in cells if not is_blank(cell)}
    return bool(words) and words <= _YES_OR_NO


def _with_outages(table: Table, roles: Roles, options: ReadOptions) -> Roles:
    """Add the columns of times, rates and nines. One that was taken for a probability gets its true role."""
    roles = roles | {role: c for role in ("mtbf", "rate", "mttr") if (c := named_column(table, options, role))}
    found: dict[str | None, list[str]] = {}
    for column in free_columns(table.columns, roles, options):
        role = outage_role(measure_of(column, options))
        is_own = role and not (GROUP_WORDS.search(column) or NODE_WORDS.search(column))
        if is_own and any(re.search(r"\d", str(row.cells.get(column, ""))) for row in table.rows):
            found.setdefault(role, []).append(column)
    is_repaired = "mttr" in found or options.settles("mttr")
    for chance in set(CHANCES).intersection(roles).difference(table.roles):
        stated = measure_of(roles[chance], options)
        role = outage_role(stated)
        # A "failure rate" with neither a unit nor a time to repair is most often meant as a probability.
        if role in OUTAGES and (role != "rate" or stated.has_unit or (is_repaired and not options.column_for(chance))):
            roles[role] = roles.pop(chance)
    chances = [roles[chance] for chance in CHANCES if chance in roles]
    is_given = any(all(not is_blank(row.cells.get(column)) for row in table.rows) for column in chances)
    is_open = not is_given and not options.settles("failure")
    for role in OUTAGES if is_open else ():
        if role not in roles and (only := _only(table, found.get(role, []), role)):
            roles[role] = only
    is_needed = "mtbf" in roles or "rate" in roles or options.cuts_per_km_year is not None
    if "mttr" in found and not options.settles("mttr") and (is_needed or len(found["mttr"]) == 1):
        roles["mttr"] = _only(table, found["mttr"], "mttr") or ""
    return roles


def _match(name: str, columns: Sequence[str]) -> str:
    return name if name in columns else next((column for column in columns if same_name(column, name)), "")
