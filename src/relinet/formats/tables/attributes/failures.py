"""Failure probabilities and repair times, from whatever measure of them a table has.

What is repaired in a mean time r, and fails at the rate λ = 1 / MTBF while it works, is down with the probability
λr / (1 + λr) = MTTR / (MTBF + MTTR).
"""

import math
from decimal import Decimal
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.tables.attributes.columns import Columns, Values, floats
from relinet.formats.tables.attributes.times import Kilometres, hourly_rates, inverse_mtbf, read_repair_hours
from relinet.formats.tables.headers import rank, suggests_chance
from relinet.formats.tables.roles import CHANCES, OUTAGES
from relinet.formats.tables.units import HOURS_A_YEAR

_AGREEMENT = 1e-9
"""How far a failure probability and an availability may be from adding up to 1."""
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
    repairs = read_repair_hours(columns, needed=is_timed)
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
    rates = hourly_rates(columns, km) if role == "rate" else inverse_mtbf(columns, km)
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
