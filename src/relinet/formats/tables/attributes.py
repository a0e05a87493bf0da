"""The links' ids, costs, probabilities and capacities: from a column, a constant or a length."""

import math
from collections import Counter
from decimal import Decimal

from relinet.errors import InputError
from relinet.formats.geometry import link_lengths
from relinet.formats.options import ReadOptions
from relinet.formats.tables.headers import KILOMETRES, parse_heading, rank
from relinet.formats.tables.listing import Table
from relinet.formats.tables.numbers import read_numbers
from relinet.formats.tables.roles import CHANCES, link_roles, spare_numbers
from relinet.network import MAX_COST, Link, Network

_AGREEMENT = 1e-9
"""How far a failure probability and an availability may be from adding up to 1."""
Values = list[float | None]


class Attributes:
    """Reads one attribute of all links at a time, noting its source and any doubt."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table, self.options = table, options
        self.roles = link_roles(table, options) if table.rows else {}
        self.numbers = read_numbers(table, self.roles, options)
        self.sources = {role: f"column {column!r}" for role, column in self.roles.items()}
        self.warnings: list[str] = []
        self.cost_doubt = ""

    def bare_links(self) -> list[Link]:
        """The links with their ids and ends alone."""
        rows = self.table.rows
        if rows and not {"from", "to"} <= self.roles.keys():
            raise InputError("the links' ends are missing. Name their columns with --from-column and --to-column.")
        ids = self._ids()
        return [Link(ids[at], row.name(self.roles["from"]), row.name(self.roles["to"])) for at, row in enumerate(rows)]

    def costs(self, network: Network) -> Values:
        """Where nothing gives a cost it is the length, and where there are no lengths it is 1."""
        if "cost" in self.roles or self.options.cost is not None:
            return self.plain("cost", required=True)
        rate = self.options.cost_per_km
        if rate is None:
            placed = all(link.tail in network.positions and link.head in network.positions for link in network.links)
            measured = "length" in self.roles or placed
            self.sources["cost"] = "the length" if measured else "1 for every link"
            self._doubt_costs(measured)
            return list(self._lengths(network)) if measured else [1.0] * len(network.links)
        self.sources["cost"] = f"{rate:g} times the length"
        return [rate * length for length in self._lengths(network)]

    def failures(self, network: Network) -> Values:
        if (rate := self.options.failure_per_km) is not None:
            self.sources["failure"] = f"1 - exp(-{rate:g} × length)"
            return [-math.expm1(-rate * length) for length in self._lengths(network)]
        if "availability" not in self.roles:
            failures = self.plain("failure")
            if "failure" in self.roles and self.options.failure_column is None and "failure" not in self.table.roles:
                self._doubt_failures(failures)
            return failures
        # In decimal, so that 1 - 0.95 is the same number as 0.05.
        failures = [None if value is None else float(1 - value) for value in self._availabilities()]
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
        most = 1 if role in CHANCES else int(MAX_COST) if "cost" in role else None
        for row, value in zip(self.table.rows, self.numbers[role], strict=True):
            if value is None and required:
                fault = f"the {role} is missing. Give every link one."
            elif value is None or (0 <= value <= (most or value) and (value > 0 or role != "capacity")):
                continue
            elif role in CHANCES:
                fault = f"{value} is not a probability. Give a number from 0 to 1, or --percent for percentages."
            else:
                fault = f"the {role} is {value}. Give a {f'number from 0 to {most:g}' if most else 'positive number'}."
            raise InputError(f"{row.place}, column {self.roles[role]!r}: {fault}")
        return self.numbers[role]

    def _ids(self) -> list[str]:
        rows = self.table.rows
        if column := self.roles.get("id"):
            ids = [str(row.cells.get(column, "")) for row in rows]
            counts = Counter(ids)
            faulty = [row for row, name in zip(rows, ids, strict=True) if counts[name] > 1 or column not in row.cells]
            if not faulty:
                return ids
            fault = f"{faulty[-1].place}: the id in column {column!r} is missing or repeated"
            if self.options.id_column is not None or "id" in self.table.roles:
                raise InputError(f"{fault}. Give each link an id of its own.")
            # In graph formats ids are optional, and networkx writes the same one for all single links.
            if not self.table.of_graph:
                self.warnings.append(f"{fault}, so the links are numbered instead. Check for a repeated row.")
            del self.roles["id"]
        self.sources["id"] = "e0, e1, ... in the order of the file"
        return [f"e{at}" for at in range(len(rows))]

    def _lengths(self, network: Network) -> list[float]:
        if "length" not in self.roles:
            self.sources["length"] = "great-circle km" if network.geographic else "distance in the plane"
            return link_lengths(network).tolist()
        scale = KILOMETRES.get(parse_heading(self.roles["length"]).unit, 1.0)
        if scale != 1:
            self.sources["length"] = f"column {self.roles['length']!r}, converted to km"
        return [scale * (length or 0.0) for length in self.plain("length", required=True)]

    def _availabilities(self) -> list[Decimal | None]:
        """Figures such as 99.9 can only be percentages."""
        values = self.numbers["availability"]
        if not self.options.percent and all(value is None or 50 < value <= 100 for value in values):
            self.numbers["availability"] = [None if value is None else value.scaleb(-2) for value in values]
            self.sources["availability"] += ", in percent"
        return self._checked("availability")

    def _agreed(self, failures: Values, complements: Values) -> Values:
        for row, failure, complement in zip(self.table.rows, failures, complements, strict=True):
            if failure is None or complement is None or abs(failure - complement) > _AGREEMENT:
                columns = f"{self.roles['failure']!r} and {self.roles['availability']!r}"
                remedy = "Choose with --failure-column or --availability-column."
                raise InputError(f"{row.place}: {columns} do not sum to 1. {remedy}")
        return failures

    def _doubt_costs(self, measured: bool) -> None:
        spare = spare_numbers(self.table, self.roles, self.options)
        if rivals := [c for c in spare if rank(c, "length") is None and rank(c, "id") is None and c != "key"]:
            remedy = f"If one of {', '.join(map(repr, rivals[:8]))} holds it, name it with --cost-column"
            self.warnings.append(f"no column is called 'cost', so the cost is {self.sources['cost']}. {remedy}.")
            self.cost_doubt = "" if measured else f"no column is called 'cost'. {remedy}; or give --cost 1."

    def _doubt_failures(self, failures: Values) -> None:
        column = self.roles["failure"]
        if all(failure is not None and failure > 0.5 for failure in failures):
            doubt = "is above 0.5 throughout. If it is the probability of working, rename it to 'availability'"
        elif rank(column, "failure"):
            doubt = "was taken for the probability of failure, not for a rate in time. Confirm with --failure-column"
        else:
            return
        self.warnings.append(f"the column {column!r} {doubt}.")
