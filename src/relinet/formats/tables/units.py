"""The units in which planners state lengths, times and rates, and what a column with such a unit measures."""

import re
import unicodedata
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

HOURS_A_YEAR = 8760.0
KILOMETRES = {"km": 1.0, "m": 0.001, "mi": 1.609344, "ft": 0.0003048}


def _spelt(units: dict[str, float]) -> dict[str, float]:
    return {word: size for words, size in units.items() for word in words.split()}


_LENGTHS = _spelt(
    {
        "km kms kilometre kilometres kilometer kilometers": KILOMETRES["km"],
        "m metre metres meter meters": KILOMETRES["m"],
        "mi mile miles": KILOMETRES["mi"],
        "ft foot feet": KILOMETRES["ft"],
        "kft": 1000 * KILOMETRES["ft"],
        "yd yard yards": 3 * KILOMETRES["ft"],
        "nmi": 1.852,
    }
)
_TIMES = _spelt(
    {
        "s sec secs second seconds": 1 / 3600,
        "min mins minute minutes minuten": 1 / 60,
        "h hr hrs hour hours std stunden heures horas": 1.0,
        "d day days tage jours dias": 24.0,
        "wk week weeks": 168.0,
        "mo month months": HOURS_A_YEAR / 12,
        "y yr yrs year years annum jahr jahre ans": HOURS_A_YEAR,
    }
)
_MULTIPLES = {"%": 0.01, "percent": 0.01, "hundred": 1e2, "thousand": 1e3, "million": 1e6, "billion": 1e9}
# Each is rewritten, in this order, in words that the tables above hold.
_IDIOMS = {
    r"\b[km]? ?[$€£¥]|[$€£¥][km]?\b|[$€£¥]|\b[km]?(?:eur|euro|usd|gbp|chf)\b": " currency ",
    r"/|\bpro\b|\bpar\b": " per ",
    r"(?<=\d)(?<!\b0)[,.' ](?=\d{3}(?!\d))": "",
    r"x?(?<!\d)10 ?(?:\^|\*\*) ?(-?\d\d?)": r" 1e\1 ",
    # Plain text loses a superscript.
    r"x?(?<!\d)10(-[3-9]|[69](?= ?h))(?!\d)": r" 1e\1 ",
    r"\b([a-z]+) ?\^?-1\b": r" per \1 ",
    r"(\bper\W+(?:\d+ *)?(?:km\W+)?)an?\b(?! +\w)": r"\1year",
    r"\bp\.a\b": " per year ",
    r"\b(?:annual(?:i[sz]ed)?|yearly)\b": " (per year) ",
    r"\bmonthly\b": " (per month) ",
    r"\bafr\b": "failures (per year)",
    r"\bfpmh\b": "failures (per 1e6 h)",
    r"\bfits?\b": "failures (per 1e9 h)",
}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(r"1e[+-]?\d\d?|9s\b|\d+(?:[.,]\d+)?|[^\W\d_]+|[%()\[\]]")
_POWER_OF_TEN = re.compile(r"1e[+-]?\d\d?|10{0,12}")
_NUMBER = re.compile(r"\d{1,12}([.,]\d{1,12})?")

_EVENT = r"(fail(ure)?s?|faults?|cuts?|breaks?|outages?|interruptions?|incidents?|ausfalle?)"
_MTBF = re.compile(rf"\b(mtbf|mttf|mtbo|mtbc|time (between|to) {_EVENT})\b")
_MTTR = re.compile(
    r"\b(mttr|mdt|mean down ?time|outage duration|reparatur(zeit|dauer)|time to (repair|restor|recover)\w*"
    r"|(repair|restor\w+|recovery) ?(time|duration))\b"
)
_DOWNTIME = re.compile(r"\b(down|downtime|outages?|unavailab\w+|interruptions?|ausfallzeit)\b")
_RATE = re.compile(rf"\b({_EVENT} ?(rate|frequency)|hazard rate|lambda|λ)\b")
_COUNTED = re.compile(rf"\b{_EVENT}\b")
_NO_OUTAGE = re.compile(r"\b(costs?|price|currency|penalty|prob\w*|forced|traffic|flow|data|bit|interest|discount)\b")


class Measure(NamedTuple):
    """A heading's words and its unit. In cuts per km and year, the powers of time and of length are both -1."""

    words: tuple[str, ...]
    scale: float = 1.0
    """What brings a value to hours and km."""
    time_powers: tuple[int, ...] = ()
    length_power: int = 0
    length_scale: float = 1.0
    """The part of the scale that is due to the length, with any multiple below the line."""
    is_percent: bool = False

    @property
    def time_power(self) -> int:
        return sum(self.time_powers)

    @property
    def has_unit(self) -> bool:
        return bool(self.time_powers or self.length_power)


@lru_cache(maxsize=4096)
def measure(heading: str, unit: str | None = None) -> Measure:
    """Read the unit in a heading, or else the one that is given for it.

    >>> measure("MTTR (days)")[:3]
    (('mttr',), 24.0, (1,))
    >>> round(1 / measure("cuts per 1000 km-year").scale)
    8760000
    """
    if unit is not None:
        return measure(f"({unit})")._replace(words=measure(heading).words)
    words: list[str] = []
    scale = length_scale = 1.0
    time_powers: list[int] = []
    length_power = 0
    power = 1
    tokens = _tokens(heading)
    for token, following in pairwise([*tokens, ""]):
        if token in ("per", "(", ")", "[", "]"):
            # "per (km year)" goes on below the line, and "per year (h)" does not.
            power = -1 if token == "per" or (token in "([" and words[-1:] == ["per"]) else 1
            words += [token]
            continue
        size = _size(token)
        if size is None and power < 0 and _NUMBER.fullmatch(token) and _size(following):
            size = float(token.replace(",", ".")) or None
        words += [token if size is None else ""]
        scale *= (size or 1.0) ** power
        if token in _LENGTHS or (power < 0 and token not in _TIMES):
            length_scale *= (size or 1.0) ** power
        time_powers += [power] * (token in _TIMES)
        length_power += power * (token in _LENGTHS)
    plain = tuple(word for word in words if word.isalnum() and word not in ("per", "in"))
    is_percent = not {"%", "percent"}.isdisjoint(tokens)
    return Measure(plain, scale, tuple(time_powers), length_power, length_scale, is_percent)


def outage_role(found: Measure) -> str | None:
    """Which of mtbf, mttr, nines, downtime and rate a column holds, if any.

    >>> [outage_role(measure(name)) for name in ("MTTF", "repair_hours", "FIT/km", "outage (min/yr)", "failure")]
    ['mtbf', 'mttr', 'rate', 'downtime', None]
    """
    name = " ".join(found.words)
    if _NO_OUTAGE.search(name):
        return None
    if _MTBF.search(name):
        return "mtbf"
    if _MTTR.search(name) or (name in ("repair", "repair rate") and found.time_power):
        return "mttr"
    if "nines" in found.words or "9s" in found.words:
        return "nines"
    if sorted(found.time_powers) == [-1, 1]:
        return "downtime" if _DOWNTIME.search(name) else None
    is_counted = _COUNTED.search(name) and (found.time_power < 0 or found.length_power < 0)
    return "rate" if is_counted or (name == "rate" and found.time_power < 0) or _RATE.search(name) else None


def _size(token: str) -> float | None:
    """Any other number is a size only below the line and before a unit, as in "per 5 years". It may be a date."""
    size = _TIMES.get(token) or _LENGTHS.get(token) or _MULTIPLES.get(token)
    return size or (float(token) if _POWER_OF_TEN.fullmatch(token) else None)


def _tokens(heading: str) -> list[str]:
    text = re.sub("[⁰¹²³⁴-⁹⁻]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), heading[:200])
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z\d])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})|_", " ", text).lower()
    for idiom, plain in _IDIOMS.items():
        text = re.sub(idiom, plain, text)
    return _TOKEN.findall(text)
