"""An unreliability in planners' units: nines, minutes of downtime a year, and outages."""

import math
from contextlib import suppress
from decimal import Decimal

from relinet.errors import InputError
from relinet.formats.tables.units import HOURS_A_YEAR

MINUTES_A_YEAR = 60 * HOURS_A_YEAR

_SPANS = (("days", 1440.0, 3), ("hours", 60.0, 3), ("minutes", 1.0, 1))
"""Each unit of time with its minutes, and the least number of it that is worth its name."""


def nines(unreliability: float) -> float:
    """Minus the decimal logarithm, which is 5 for an availability of 99.999%, and infinite for one of 100%."""
    return -math.log10(unreliability) + 0.0 if unreliability else math.inf


def downtime_minutes(unreliability: float) -> float:
    """The minutes of a year of 365 days for which the terminals are separated, on average."""
    return unreliability * MINUTES_A_YEAR


class InPlannersUnits:
    """Gives an answer the properties that follow from its unreliability and its outages."""

    unreliability: float
    outages_a_year: float | None

    @property
    def nines(self) -> float:
        """Minus the decimal logarithm of the unreliability."""
        return nines(self.unreliability)

    @property
    def downtime_minutes(self) -> float:
        """The minutes a year without a connection."""
        return downtime_minutes(self.unreliability)

    @property
    def outage_hours(self) -> float | None:
        """The mean length of an outage, if there are any."""
        return self.unreliability * HOURS_A_YEAR / self.outages_a_year if self.outages_a_year else None


def duration(minutes: float) -> str:
    """Write a time in the unit that suits it.

    >>> duration(17.2075), duration(5256), duration(0.05)
    ('17.2 minutes', '3.65 days', '3 seconds')
    """
    unit, size = next(((unit, size) for unit, size, least in _SPANS if minutes >= least * size), ("seconds", 1 / 60))
    return f"{minutes / size:.3g} {unit}"


def in_words(unreliability: float) -> str:
    """Describe an unreliability as a planner would. Nines are rounded down, so that none is claimed that is missed.

    >>> in_words(3.27389e-5)
    '4.48 nines, down 17.2 minutes a year'
    """
    if not unreliability:
        return "never down"
    return f"{written_nines(unreliability)} nines, down {duration(downtime_minutes(unreliability))} a year"


def written_nines(unreliability: float) -> str:
    """The nines, rounded down to two decimals."""
    return f"{math.floor(round(100 * nines(unreliability), 7)) / 100:.2f}" if unreliability else "all"


def risk_of(availability: str) -> float:
    """The unreliability that an availability allows, without the rounding error of taking it from 1.

    >>> risk_of("99.999%"), risk_of("0.99999")
    (1e-05, 1e-05)
    """
    text = availability.strip()
    with suppress(ArithmeticError):
        share = Decimal(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if 0 <= share <= 1:
            return float(1 - share)
    raise InputError(f"{availability!r} is no availability. Write it as 0.99999 or as 99.999%.")
