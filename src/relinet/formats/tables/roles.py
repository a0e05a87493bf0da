"""Deciding which column is taken for what."""

from collections.abc import Mapping, Sequence

from relinet.errors import InputError, located, unknown
from relinet.formats.options import ReadOptions, flag
from relinet.formats.syntax.numerals import is_number
from relinet.formats.tables.headers import end_pairs, mentions, parse_heading, rank, same_name, suggests_chance
from relinet.formats.tables.listing import Table

Roles = dict[str, str]
"""Columns by role."""

_LINK_ROLES = ("from", "to", "id", "cost", "failure", "availability", "capacity", "failure_cost")
CHANCES = ("failure", "availability")


def link_roles(table: Table, options: ReadOptions) -> Roles:
    """Take the columns that the options name, then those that the format fixes, then those with a known name."""
    roles = _assign(table, options, _LINK_ROLES)
    priced = "cost" in roles or options.cost is not None
    if options.length_column or options.cost_per_km is not None or options.failure_per_km is not None or not priced:
        roles |= _assign(table, options, ("length",), roles)
    for role, opposite in (("failure", "availability"), ("availability", "failure")):
        if options.column_for(role) and mentions(roles[role], opposite) and rank(roles[role], role) is None:
            remedy = f"Use {flag(opposite)}-column, or rename the column."
            raise InputError(f"the column {roles[role]!r} holds {opposite} by its name, not {role}. {remedy}")
    if not options.settles("failure") and not {"failure", "availability"} & roles.keys():
        for column in filter(suggests_chance, spare_numbers(table, roles, options)):
            raise InputError(
                f"it is not clear whether the column {column!r} is the probability that a link fails or that it works."
                " Name it with --failure-column, --availability-column or --ignore-columns."
            )
    return roles


def node_roles(table: Table, options: ReadOptions) -> Roles:
    roles = _assign(table, options, ("x", "y"), {"name": table.roles["name"]})
    if ("x" in roles) != ("y" in roles):
        found, missing = ("x", "y") if "x" in roles else ("y", "x")
        remedy = f"Name the other with --{missing}-column, or use --ignore-columns."
        raise InputError(f"the column {roles[found]!r} is only one of two coordinates. {remedy}")
    return roles


def find_ends(columns: Sequence[str], options: ReadOptions) -> Roles:
    """Find the columns of a link's ends, or none if one is missing."""
    free = _free(columns, {}, options)
    named = {role: _match(name, columns) for role in ("from", "to") if (name := options.column_for(role))}
    pairs = {(named.get("from", tail), named.get("to", head)) for tail, head in end_pairs(free) or [("", "")]}
    if len(pairs) > 1:
        listed = ", ".join(sorted({repr(column) for pair in pairs for column in pair}))
        raise InputError(f"the ends may be any of the columns {listed}. Choose with --from-column and --to-column.")
    [(tail, head)] = pairs
    return {"from": tail, "to": head} if tail and head and tail != head else {}


def spare_numbers(table: Table, roles: Roles, options: ReadOptions) -> list[str]:
    """The columns of numbers that have no role."""
    sample = table.rows[:200]
    return [c for c in _free(table.columns, roles, options) if any(is_number(row.cells.get(c)) for row in sample)]


def _assign(table: Table, options: ReadOptions, wanted: Sequence[str], taken: Roles | None = None) -> Roles:
    roles = dict(taken or {})
    for role in wanted:
        if (name := options.column_for(role)) is not None:
            if not (column := _match(name, table.columns)):
                with located(f"{flag(role)}-column"):
                    raise unknown("column", name, table.columns)
            roles[role] = column
    open_roles = [role for role in wanted if role not in roles and not options.settles(role)]
    free = _free(table.columns, roles, options)
    roles |= {role: column for role, column in table.roles.items() if role in open_roles and column in free}
    for role in open_roles:
        if role not in (*roles, "from", "to") and (found := _recognise(table, role, roles, options)):
            roles[role] = found
    return roles


def _recognise(table: Table, role: str, roles: Roles, options: ReadOptions) -> str | None:
    ranks = {c: at for c in _free(table.columns, roles, options) if (at := rank(c, role)) is not None}
    best = [column for column, at in ranks.items() if at == min(ranks.values())]
    if role == "length":
        best = [column for column in best if parse_heading(column).unit == "km"] or best
    if len(best) > 1:
        raise InputError(f"both {best[0]!r} and {best[1]!r} may be the {role}. Choose with {flag(role)}-column.")
    return best[0] if best else None


def _free(columns: Sequence[str], roles: Mapping[str, str], options: ReadOptions) -> list[str]:
    ignored = options.ignore_columns
    return [c for c in columns if c not in roles.values() and not any(same_name(c, name) for name in ignored)]


def _match(name: str, columns: Sequence[str]) -> str:
    return name if name in columns else next((column for column in columns if same_name(column, name)), "")
