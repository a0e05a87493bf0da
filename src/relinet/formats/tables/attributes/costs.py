"""The links' costs: from a column, a constant or a length."""

import re
from collections.abc import Collection
from typing import NamedTuple

from relinet.formats.tables.attributes.columns import Columns, Values, some
from relinet.formats.tables.attributes.lengths import Lengths
from relinet.formats.tables.headers import mentions, parse_heading, rank
from relinet.formats.tables.roles import GROUP_WORDS, measure_of, spare_numbers
from relinet.formats.tables.units import measure, outage_role
from relinet.network import Network

_OVER_LENGTH = re.compile(r"(?i)[^(\[]*[ _](km|mi|mile)")
"""A name such as cost_km, which stands for cost/km where a slash is not allowed."""
_OTHER_COSTS = re.compile(r"(?i)fail|repair|outage")


class Costs(NamedTuple):
    values: Values
    doubt: str = ""
    """Why they are too unsure to be minimised, if they are."""


def read_costs(columns: Columns, network: Network, lengths: Lengths, existing: Collection[int]) -> Costs:
    """Where nothing gives a cost it is the length, and where there are no lengths it is 1.

    The rows in ``existing`` may leave their cost blank.
    """
    if (rate := columns.options.cost_per_km) is not None:
        columns.sources["cost"] = f"{rate:g} times the length"
        return Costs([rate * length for length in lengths.km])
    if column := _per_length(columns, lengths):
        if lengths.are_known or columns.options.cost_column:
            return Costs(_by_length(columns, column, lengths, existing))
        return _unit_costs(columns, f"the column {column!r} is a cost per length, but {lengths.lack}")
    if "cost" in columns.roles or columns.options.cost is not None:
        _doubt_column(columns)
        return Costs(_required(columns, existing))
    if lengths.are_known:
        columns.sources["cost"] = "the length"
        _doubt_default(columns)
        return Costs(list(lengths.stated()))
    if "length" in columns.roles:
        return Costs(list(lengths.stated()))
    if network.positions:
        return _unit_costs(columns, lengths.lack)
    columns.sources["cost"] = "1 for every link"
    remedy = _doubt_default(columns)
    return Costs([1.0] * len(network.links), remedy and f"no column is called 'cost'. {remedy}; or give --cost 1.")


def _required(columns: Columns, existing: Collection[int]) -> Values:
    costs = columns.plain("cost")
    for at, cost in enumerate(costs):
        if cost is None and at not in existing:
            raise columns.fault(at, "cost", "the cost is missing. Give every link one.")
    return [0.0 if cost is None else cost for cost in costs]


def _unit_costs(columns: Columns, lack: str) -> Costs:
    columns.sources["cost"] = "1 for every link"
    columns.warnings.append(f"the cost is 1 for every link, since {lack}")
    return Costs([1.0] * len(columns.table.rows), f"{lack} To count links instead, give --cost 1.")


def _per_length(columns: Columns, lengths: Lengths) -> str | None:
    """The column of costs per length, unless there is one of whole costs."""
    options = columns.options
    if (column := columns.roles.get("cost")) and "cost" not in columns.table.roles:
        if columns.measure("cost").length_power == -1:
            return column
        if (
            not options.cost_column
            and _OVER_LENGTH.fullmatch(column)
            and lengths.are_known
            and "length" in columns.roles
        ):
            remedy = f"If it is the whole cost, give --cost-column {column!r}."
            columns.warnings.append(f"the column {column!r} is taken as a cost per length. {remedy}")
            return column
    if options.settles("cost") or (column and not _is_weight(columns)):
        return None
    rates = [column for column in _other_costs(columns) if measure_of(column, options).length_power == -1]
    return rates[0] if len(rates) == 1 else None


def _by_length(columns: Columns, column: str, lengths: Lengths, existing: Collection[int]) -> Values:
    columns.take("cost", column)
    stated = columns.measure("cost")
    scale = stated.length_scale if stated.length_power == -1 else 1 / stated.length_scale
    rates = _required(columns, existing)
    columns.sources["cost"] += f" times the length{'' if scale == 1 else f', at {scale:.6g} of its units to the km'}"
    return [(rate or 0.0) * scale * length for rate, length in zip(rates, lengths.km, strict=True)]


def _is_weight(columns: Columns) -> bool:
    return "cost" not in columns.table.roles and "weight" in parse_heading(columns.roles["cost"]).words


def _other_costs(columns: Columns) -> list[str]:
    spare = spare_numbers(columns.table, columns.roles, columns.options)
    priced = [c for c in spare if mentions(c, "cost") or {"currency", "capex", "opex"} & set(measure(c).words)]
    return [column for column in priced if not _OTHER_COSTS.search(column)]


def _doubt_column(columns: Columns) -> None:
    """Warn if the column is not plainly called cost, and another may be."""
    if columns.options.settles("cost") or "cost" in columns.table.roles or not rank(columns.roles["cost"], "cost"):
        return
    rivals = _other_costs(columns)
    if _is_weight(columns) and {str(row.cells.get(columns.roles["cost"])) for row in columns.table.rows} <= {
        "1",
        "1.0",
    }:
        rivals += [column for column in columns.free if rank(column, "length") is not None]
    if rivals:
        remedy = "Choose with --cost-column."
        columns.warnings.append(f"the cost is the column {columns.roles['cost']!r}, and not {some(rivals)}. {remedy}")


def _doubt_default(columns: Columns) -> str:
    """Warn if an unread column of numbers may be the cost, and return the remedy."""
    spare = spare_numbers(columns.table, columns.roles, columns.options)
    rivals = [column for column in spare if _may_be_cost(column, nested=columns.table.of_graph and "." in column)]
    if not rivals:
        return ""
    remedy = f"If one of {', '.join(map(repr, rivals[:8]))} holds it, name it with --cost-column"
    columns.warnings.append(f"no column is called 'cost', so the cost is {columns.sources['cost']}. {remedy}.")
    return remedy


def _may_be_cost(column: str, *, nested: bool) -> bool:
    if nested or outage_role(measure(column)) or GROUP_WORDS.search(column):
        return mentions(column, "cost")
    return rank(column, "length") is None and rank(column, "id") is None and column not in ("key", "osmid")
