"""The links' capacities. Only one problem uses them, so a cell that gives none stops nothing."""

from relinet.errors import InputError
from relinet.formats.tables.attributes.columns import Columns, Values, floats

_PREFIXES = {"k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12}
_BITS = {"", "b", "bps", "b/s", "bit", "bits", "bit/s", "be", "e"}
"""What may follow the prefix of a bit rate, as in 10G, 10 Gbps and 10GbE."""


def read_capacities(columns: Columns) -> Values:
    """A capacity of 0 is none."""
    if "capacity" not in columns.roles:
        return columns.plain("capacity")
    try:
        numbers, units = columns.numbers.quantities("capacity", columns.roles["capacity"])
        capacities = floats(columns.checked("capacity", numbers))
        capacities = _in_one_unit(columns, capacities, units) if any(units) else capacities
    except InputError as error:
        if columns.options.capacity_column or "capacity" in columns.table.roles:
            raise
        columns.warnings.append(f"the capacities are not read: {error}")
        columns.drop("capacity")
        return [None] * len(columns.table.rows)
    if 0 in capacities:
        columns.sources["capacity"] += ", where 0 is none"
    return [capacity or None for capacity in capacities]


def _in_one_unit(columns: Columns, capacities: Values, units: list[str]) -> Values:
    """Bit rates become Gbit/s. Any other unit must be the same throughout."""
    stated = {at: unit.lower() for at, unit in enumerate(units) if capacities[at]}
    if all(unit[:1] in _PREFIXES and unit[1:] in _BITS for unit in stated.values()):
        columns.sources["capacity"] += ", in Gbit/s"
        return [value and value * _PREFIXES[stated[at][0]] / _PREFIXES["g"] for at, value in enumerate(capacities)]
    first = next(unit for unit in units if unit)
    for at, unit in stated.items():
        if unit != first.lower():
            raise columns.fault(at, "capacity", f"other rows are in {first}. Write all in one unit.")
    columns.sources["capacity"] += f", in {first}"
    return capacities
