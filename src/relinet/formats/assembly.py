"""Turning a reader's tables into a network, with an account of where each attribute came from."""

import math
from collections import Counter
from dataclasses import dataclass, field, replace
from decimal import Decimal

from relinet.errors import InputError
from relinet.formats.columns import link_roles, node_roles, read_numbers, spare_numbers
from relinet.formats.geometry import Point, link_lengths
from relinet.formats.headers import KILOMETRES, parse_heading, rank
from relinet.formats.limits import MOST_LINKS, MOST_NODES, check_limit
from relinet.formats.listing import Listing, Row, Table
from relinet.formats.options import ReadOptions
from relinet.instance import Draft
from relinet.network import MOST_COST, Link, Network

Values = list[float | None]


@dataclass(frozen=True)
class Reading:
    """A draft with the account of how it was read."""

    draft: Draft
    how: dict[str, str] = field(default_factory=dict)
    """The format, encoding and the like."""
    sources: dict[str, str] = field(default_factory=dict)
    """Where the links' ends, ids, costs and so on came from."""
    columns: dict[str, str] = field(default_factory=dict)
    """The link table's columns by role."""
    unused: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Places:
    """The nodes of a node table, and the positions of those that have one."""

    names: list[str]
    positions: dict[str, Point]
    geographic: bool
    source: str


def assemble(listing: Listing, places: Places, options: ReadOptions) -> Reading:
    """Give the columns their meaning, and derive the attributes that no column holds."""
    check_limit(len(listing.links.rows), MOST_LINKS, "links")
    directed = listing.directed if options.directed is None else options.directed
    columns = _LinkColumns(listing.links, options)
    bare = Network(columns.bare_links(), directed, places.names, places.positions, places.geographic)
    if not bare.nodes:
        raise InputError("there are no links. Check that the file is whole.")
    attributes = (columns.costs(bare), columns.failures(bare), columns.plain("capacity"), columns.plain("failure_cost"))
    links = [Link._make((*link[:3], *values)) for link, *values in zip(bare.links, *attributes, strict=True)]
    draft = Draft(replace(bare, links=links), listing.problem, listing.fields, listing.facts)
    sources = columns.sources | ({"positions": places.source} if places.positions else {})
    unused = [column for column in listing.links.columns if column not in columns.roles.values()]
    return Reading(draft, dict(listing.how), sources, columns.roles, unused, [*listing.warnings, *columns.warnings])


def read_places(table: Table, geographic: bool | None, options: ReadOptions) -> Places:
    """Read a node table. Its coordinates are geographic if they are called longitude and latitude."""
    check_limit(len(table.rows), MOST_NODES, "nodes")
    roles = node_roles(table, options)
    numbers = read_numbers(table, roles, options)
    names = [_text(row, roles["name"]) for row in table.rows]
    if "x" not in roles:
        return Places(names, {}, bool(geographic), "")
    if geographic is None:
        geographic = rank(roles["x"], "x") == 0
    if options.coordinates is not None:
        geographic = options.coordinates == "geographic"
    positions: dict[str, Point] = {}
    for row, name, x, y in zip(table.rows, names, numbers["x"], numbers["y"], strict=True):
        if x is None or y is None:
            continue
        if geographic and (abs(x) > 360 or abs(y) > 90):
            remedy = "Correct the columns, or give --coordinates plane."
            raise InputError(f"{row.place}: longitude {x} and latitude {y} are not on the globe. {remedy}")
        if positions.setdefault(name, point := (float(x), float(y))) != point:
            raise InputError(f"{row.place}: node {name!r} already has another position. Keep one.")
    kind = "degrees" if geographic else "in the plane"
    return Places(names, positions, geographic, f"{roles['x']!r} and {roles['y']!r}, {kind}")


class _LinkColumns:
    """Reads one attribute of all links at a time, noting its source and any doubt."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.roles = link_roles(table, options) if table.rows else {}
        needs_length = options.cost_per_km is not None or options.failure_per_km is not None
        if not needs_length and ("cost" in self.roles or options.cost is not None):
            self.roles.pop("length", None)
        self.numbers = read_numbers(table, self.roles, options)
        self.sources = {role: f"column {column!r}" for role, column in self.roles.items()}
        self.warnings: list[str] = []

    def bare_links(self) -> list[Link]:
        rows, roles = self.table.rows, self.roles
        if rows and not {"from", "to"} <= roles.keys():
            raise InputError("the links' ends are missing. Name their columns with --from-column and --to-column.")
        ids = self._ids()
        return [Link(ids[at], _text(row, roles["from"]), _text(row, roles["to"])) for at, row in enumerate(rows)]

    def costs(self, network: Network) -> Values:
        if "cost" in self.roles or self.options.cost is not None:
            return self.plain("cost", required=True)
        rate = self.options.cost_per_km
        if rate is None and (spare := spare_numbers(self.table, self.roles, self.options)):
            rivals = [c for c in spare if rank(c, "length") is None and c.lower() not in ("id", "key")]
        else:
            rivals = []
        placed = all(link.tail in network.positions and link.head in network.positions for link in network.links)
        if rate is None and "length" not in self.roles and not placed:
            self.sources["cost"] = "1 for every link"
            costs: Values = [1.0] * len(network.links)
        else:
            self.sources["cost"] = "the length" if rate in (None, 1) else f"{rate:g} times the length"
            costs = [(1 if rate is None else rate) * length for length in self._lengths(network)]
        if rivals:
            self.warnings.append(
                f"no column is called 'cost', so the cost is {self.sources['cost']}. If one of"
                f" {', '.join(map(repr, rivals[:8]))} holds it, name it with --cost-column."
            )
        return costs

    def failures(self, network: Network) -> Values:
        if (rate := self.options.failure_per_km) is not None:
            self.sources["failure"] = f"1 - exp(-{rate:g} × length)"
            return [-math.expm1(-rate * length) for length in self._lengths(network)]
        if "availability" not in self.roles:
            failures = self.plain("failure")
            if "failure" in self.roles and self.options.failure_column is None and "failure" not in self.table.roles:
                self._doubt_failures(failures)
            return failures
        working = self._checked("availability")
        failures = [None if value is None else float(1 - value) for value in working]
        if "failure" in self.roles:
            return self._agreed(self.plain("failure"), failures)
        self.sources["failure"] = f"1 minus {self.sources.pop('availability')}"
        return failures

    def plain(self, role: str, *, required: bool = False) -> Values:
        """An attribute that is a constant, or stands in a column as it is."""
        if (constant := getattr(self.options, role, None)) is not None:
            self.sources[role] = f"{constant:g} for every link"
        if role not in self.roles:
            return [constant] * len(self.table.rows)
        return [None if value is None else float(value) for value in self._checked(role, required)]

    def _checked(self, role: str, required: bool = False) -> list[Decimal | None]:
        is_chance = role in ("failure", "availability")
        most = 1 if is_chance else MOST_COST if "cost" in role else math.inf
        for row, value in zip(self.table.rows, self.numbers[role], strict=True):
            if value is None and required:
                fault = f"the {role} is missing. Give every link one."
            elif value is None or (0 <= value <= most and (value > 0 or role != "capacity")):
                continue
            elif is_chance:
                fault = f"{value} is not a probability. Give a number from 0 to 1, or --percent for percentages."
            else:
                wanted = "a positive number" if most == math.inf else f"a number from 0 to {most:g}"
                fault = f"the {role} is {value}. Give {wanted}."
            raise InputError(f"{row.place}, column {self.roles[role]!r}: {fault}")
        return self.numbers[role]

    def _ids(self) -> list[str]:
        rows = self.table.rows
        if column := self.roles.get("id"):
            ids = [str(row.cells.get(column, "")) for row in rows]
            counts = Counter(ids)
            faulty = [row for row, name in zip(rows, ids, strict=True) if not name or counts[name] > 1]
            if not faulty or "id" in self.table.roles:
                return ids
            fault = f"{faulty[-1].place}: the id in column {column!r} is missing or repeated"
            if self.options.id_column is not None:
                raise InputError(f"{fault}. Give each link an id of its own.")
            if "from" in self.table.roles and self.table.roles["from"] != "source":
                self.warnings.append(f"{fault}, so the links are numbered instead. Check for a repeated row.")
            del self.roles["id"]
        self.sources["id"] = "e0, e1, ... in the order of the file"
        return [f"e{at}" for at in range(len(rows))]

    def _lengths(self, network: Network) -> list[float]:
        if "length" not in self.roles:
            self.sources["length"] = "great-circle km" if network.geographic else "distance in the plane"
            return link_lengths(network).tolist()
        unit = parse_heading(self.roles["length"]).unit
        if unit in KILOMETRES and unit != "km":
            self.sources["length"] = f"column {self.roles['length']!r}, converted to km"
        return [KILOMETRES.get(unit, 1.0) * (length or 0.0) for length in self.plain("length", required=True)]

    def _agreed(self, failures: Values, complements: Values) -> Values:
        for row, failure, complement in zip(self.table.rows, failures, complements, strict=True):
            if failure is None or complement is None or abs(failure - complement) > 1e-9:
                columns = f"{self.roles['failure']!r} and {self.roles['availability']!r}"
                remedy = "Choose with --failure-column or --availability-column."
                raise InputError(f"{row.place}: {columns} do not sum to 1. {remedy}")
        return failures

    def _doubt_failures(self, failures: Values) -> None:
        column = self.roles["failure"]
        if all(failure is not None and failure > 0.5 for failure in failures):
            doubt = "is above 0.5 throughout. If it is the probability of working, rename it to 'availability'"
        elif rank(column, "failure"):
            doubt = "was taken for the probability of failure, not for a rate in time. Confirm with --failure-column"
        else:
            return
        self.warnings.append(f"the column {column!r} {doubt}.")


def _text(row: Row, column: str) -> str:
    if column not in row.cells:
        raise InputError(f"{row.place}: the column {column!r} is blank. Name a node there, or remove the row.")
    return str(row.cells[column])
