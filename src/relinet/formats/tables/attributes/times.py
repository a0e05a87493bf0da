"""Columns of failure rates, times between failures and times to repair, brought to hours."""

import math
from collections.abc import Callable, Sequence

from relinet.errors import InputError
from relinet.formats.syntax.numerals import Share, has_percent_sign
from relinet.formats.tables.attributes.columns import Columns, Values, floats
from relinet.formats.tables.units import HOURS_A_YEAR, measure

Kilometres = Callable[[], Sequence[float]]
"""Gives the rows' lengths, if they are needed."""

_MIN_YEARLY_RATE = 1e-4
"""Rates that are all below this are as likely to be per hour."""


def hourly_rates(columns: Columns, km: Kilometres) -> Values:
    stated, rates = columns.measure("rate"), columns.plain("rate")
    if stated.is_percent:
        # A cell that shows the sign has been divided by 100 already.
        cells = (row.cells.get(columns.roles["rate"]) for row in columns.table.rows)
        shown = [has_percent_sign(cell) or isinstance(cell, Share) for cell in cells]
        rates = [rate and rate * 100**sign for rate, sign in zip(rates, shown, strict=True)]
    is_per_km = stated.length_power == -1
    if stated.time_powers not in ((), (-1,)) or stated.length_power not in (0, -1):
        raise _unclear_unit(columns, "rate", "1/year")
    if not stated.time_powers and not is_per_km and 0 < max(rate or 0 for rate in rates) < _MIN_YEARLY_RATE:
        raise _unclear_unit(columns, "rate", "1/h")
    scale = stated.scale if stated.time_powers else stated.scale / HOURS_A_YEAR
    unit = "failures per km and year" if is_per_km else "failures a year"
    factor = "" if math.isclose(scale * HOURS_A_YEAR, 1) else f"{scale * HOURS_A_YEAR:.6g} "
    columns.sources["rate"] += f", {'in' if stated.time_powers else 'taken as'} {factor and 'units of '}{factor}{unit}"
    lengths = km() if is_per_km else [1.0] * len(rates)
    return [rate and rate * scale * length for rate, length in zip(rates, lengths, strict=True)]


def inverse_mtbf(columns: Columns, km: Kilometres) -> Values:
    """An MTBF in km-years is that of one km."""
    times = _hours(columns, "mtbf")
    if 0 in times:
        raise columns.fault(times.index(0), "mtbf", "the time between failures is 0. Give a positive number.")
    lengths = km() if columns.measure("mtbf").length_power else [1.0] * len(times)
    return [time and length / time for time, length in zip(times, lengths, strict=True)]


def read_repair_hours(columns: Columns, *, needed: bool) -> Values:
    if (hours := columns.options.repair_hours) is not None:
        columns.sources["mttr"] = f"{hours:g} hours for every link"
    elif "mttr" in columns.roles:
        try:
            return _hours(columns, "mttr")
        except InputError as error:
            if needed or columns.options.mttr_column:
                raise
            columns.warnings.append(f"the times to repair are not read: {error}")
            columns.drop("mttr")
    return [hours] * len(columns.table.rows)


def _hours(columns: Columns, role: str) -> Values:
    """Read a column of times. A repair rate is the inverse of one."""
    stated = columns.measure(role)
    is_inverse = role == "mttr" and stated.time_powers == (-1,)
    is_per_km = role == "mtbf" and stated.time_powers and stated.length_power
    if not (stated.time_powers in ((), (1,)) or is_inverse) or (stated.length_power and not is_per_km):
        raise _unclear_unit(columns, role, "h")
    if is_per_km and (stated.length_power != 1 and stated.length_scale != 1):
        raise _unclear_unit(columns, role, "km years")
    numbers, units = columns.numbers.quantities(role, columns.roles[role])
    times: Values = []
    for at, (number, unit) in enumerate(zip(floats(columns.checked(role, numbers)), units, strict=True)):
        if unit and measure(unit).time_powers != (1,):
            raise columns.fault(at, role, f"{unit!r} is no unit of time. Use min, h, days or years.")
        time = number and number * (measure(unit) if unit else stated).scale
        times.append((1 / time if time else None) if is_inverse and not unit else time)
    if not stated.time_powers and any(n is not None and not unit for n, unit in zip(numbers, units, strict=True)):
        columns.sources[role] += ", taken as hours"
    elif any(units) or is_inverse or stated.scale != 1:
        factor = "" if any(units) or is_inverse else f" (× {stated.scale:.6g})"
        columns.sources[role] += f", converted to {'km-hours' if is_per_km else 'hours'}{factor}"
    else:
        columns.sources[role] += ", in hours"
    return times


def _unclear_unit(columns: Columns, role: str, example: str) -> InputError:
    column = columns.roles[role]
    remedy = f"Name it as in --units {f'{column}={example}'!r}."
    return InputError(f"the unit of the column {column!r} is not clear. {remedy}")
