"""Failure probabilities and repair times, from whatever measure of them a table has.

What is repaired in a mean time r, and fails at the rate λ = 1 / MTBF while it works, is down with the probability
λr / (1 + λr) = MTTR / (MTBF + MTTR).
"""

import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.tables.attributes.columns import Columns, Values, floats
from relinet.formats.tables.headers import rank, suggests_chance
from relinet.formats.tables.roles import CHANCES, OUTAGES
from relinet.formats.tables.units import HOURS_A_YEAR, measure

Kilometres = Callable[[], Sequence[float]]

_AGREEMENT = 1e-9
"""How far a failure probability and an availability may be from adding up to 1."""
_MIN_YEARLY_RATE = 1e-4
"""Rates that are all below this are as likely to be per hour."""
_MAX_LIKELY_FAILURE = 0.1
_MAX_NINES = 16


class Failures(NamedTuple):
    probabilities: Values
    repair_hours: Values
    doubt: str = ""
    """Why a column about failures gives no probabilities, if one does not."""


def read_failures(columns: Columns, km: Kilometres) -> Failures:
    """Take each row's probability from the first measure that it has."""
    options, roles = columns.options, columns.roles
    is_timed = "mtbf" in roles or "rate" in roles or options.cuts_per_km_year is not None
    repairs = _repair_hours(columns, needed=is_timed)
    if (rate := options.failure_per_km) is not None:
        columns.sources["failure"] = f"1 - exp(-{rate:g} × length)"
        return Failures([-math.expm1(-rate * length) for length in km()], repairs)
    if (cuts := options.cuts_per_km_year) is not None:
        if "mttr" not in columns.sources:
            raise InputError("--cuts-per-km-year needs a time to repair. Give --repair-hours, or a column 'MTTR (h)'.")
        columns.sources["failure"] = f"MTTR / (MTBF + MTTR), at {cuts:g} cuts per km and year"
        return Failures(_shares_down(columns, [cuts * length / HOURS_A_YEAR for length in km()], repairs), repairs)
    failures = _stated(columns)
    doubt = ""
    for role in [role for role in OUTAGES if role in roles]:
        if None not in failures:
            columns.drop(role)
        elif role in ("mtbf", "rate") and "mttr" not in columns.sources:
            doubt = _lack_of_repairs(columns, role)
            columns.drop(role)
        else:
            derived, how = _derived(columns, role, repairs, km)
            failures = [new if old is None else old for old, new in zip(failures, derived, strict=True)]
            columns.sources["failure"] = "; else ".join(filter(None, (columns.sources.get("failure"), how)))
    return Failures(failures, repairs, doubt)


def share_down(rate: float, repair_hours: float) -> float:
    """The probability of being down, at a failure rate per hour."""
    return rate * repair_hours / (1 + rate * repair_hours)


def _stated(columns: Columns) -> Values:
    if "availability" not in columns.roles:
        failures = columns.plain("failure")
        if "failure" in columns.roles and not (columns.options.failure_column or "failure" in columns.table.roles):
            _doubt_failures(columns, failures)
        return failures
    # In decimal, so that 1 - 0.95 is the same number as 0.05.
    failures = floats(None if value is None else 1 - value for value in _availabilities(columns))
    if "failure" in columns.roles:
        return _agreed(columns, columns.plain("failure"), failures)
    columns.sources["failure"] = f"1 minus {columns.sources.pop('availability')}"
    return failures


def _availabilities(columns: Columns) -> list[Decimal | None]:
    """Figures such as 99.9 can only be percentages."""
    values = columns.numbers.read("availability", columns.roles["availability"])
    if not columns.options.percent and all(value is None or 50 < value <= 100 for value in values):
        values = [None if value is None else value.scaleb(-2) for value in values]
        columns.sources["availability"] += ", in percent"
    return columns.checked("availability", values)


def _agreed(columns: Columns, failures: Values, complements: Values) -> Values:
    for row, failure, complement in zip(columns.table.rows, failures, complements, strict=True):
        if failure is None or complement is None or abs(failure - complement) > _AGREEMENT:
            both = " and ".join(repr(columns.roles[role]) for role in CHANCES)
            remedy = "Choose with --failure-column or --availability-column."
            raise InputError(f"{row.place}: {both} do not sum to 1. {remedy}")
    return failures


def _doubt_failures(columns: Columns, failures: Values) -> None:
    column = columns.roles["failure"]
    if all(failure is not None and failure > 0.5 for failure in failures):
        doubt = "is above 0.5 throughout. If it is the probability of working, rename it to 'availability'"
    elif rank(column, "failure"):
        doubt = (
            "was taken for the probability of failure, not for a rate in time. If it counts failures a year, give"
            " --repair-hours; or confirm with --failure-column"
        )
    else:
        return
    columns.warnings.append(f"the column {column!r} {doubt}.")


def _lack_of_repairs(columns: Columns, role: str) -> str:
    column = columns.roles[role]
    lack = (
        f"the column {column!r} is {'a rate' if role == 'rate' else 'a time'}, and gives a probability of failure only"
        " with a time to repair. Add a column 'MTTR (h)', or give --repair-hours; or name a column of probabilities"
        " with --failure-column, or this one with --ignore-columns."
    )
    if suggests_chance(column) or columns.options.settles("failure"):
        raise InputError(lack)
    return lack


def _derived(columns: Columns, role: str, repairs: Values, km: Kilometres) -> tuple[Values, str]:
    """The probabilities that follow from a role's column, and how."""
    if role == "nines":
        nines = _within(columns, role, columns.plain(role), _MAX_NINES, "a count of nines, such as 4 for 99.99%")
        return [None if count is None else 10**-count for count in nines], "10 to the power of minus the nines"
    if role == "downtime":
        shares = [value and value * columns.measure(role).scale for value in columns.plain(role)]
        return _within(columns, role, shares, 1, "a time within the period"), "the downtime's share of the time"
    rates = _hourly_rates(columns, km) if role == "rate" else _inverse_mtbf(columns, km)
    failures = _shares_down(columns, rates, repairs)
    is_assumed = [name for name in (role, "mttr") if "taken as" in columns.sources[name]]
    is_unlikely = any((failure or 0) > _MAX_LIKELY_FAILURE for failure in failures)
    # Two bare times give the same ratio in any unit that they share.
    if is_assumed and (is_unlikely or is_assumed != ["mtbf", "mttr"]):
        assumed = "; ".join(columns.sources[name].replace(", taken as", " is taken as") for name in is_assumed)
        example = f"{columns.roles[is_assumed[0]]}={'1/year' if is_assumed[0] == 'rate' else 'h'}"
        columns.warnings.append(f"{assumed}. Name the unit in the heading, or as in --units {example!r}.")
    return failures, "MTTR / (MTBF + MTTR)" + ", with MTBF = 1 / rate" * (role == "rate")


def _within(columns: Columns, role: str, values: Values, most: float, wanted: str) -> Values:
    for at, value in enumerate(values):
        if value is not None and value > most:
            raise columns.fault(at, role, f"the value is too large. Give {wanted}.")
    return values


def _shares_down(columns: Columns, rates: Values, repairs: Values) -> Values:
    for at, (rate, hours) in enumerate(zip(rates, repairs, strict=True)):
        if rate and hours is None:
            raise columns.fault(at, "mttr", "the time to repair is missing. Fill it in.")
    return [rate and share_down(rate, hours or 0.0) for rate, hours in zip(rates, repairs, strict=True)]


def _hourly_rates(columns: Columns, km: Kilometres) -> Values:
    stated, rates = columns.measure("rate"), columns.plain("rate")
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


def _inverse_mtbf(columns: Columns, km: Kilometres) -> Values:
    """An MTBF in km-years is that of one km."""
    times = _hours(columns, "mtbf")
    if 0 in times:
        raise columns.fault(times.index(0), "mtbf", "the time between failures is 0. Give a positive number.")
    lengths = km() if columns.measure("mtbf").length_power else [1.0] * len(times)
    return [time and length / time for time, length in zip(times, lengths, strict=True)]


def _repair_hours(columns: Columns, *, needed: bool) -> Values:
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
