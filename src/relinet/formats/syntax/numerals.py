"""Numbers as people write them: with decimal commas, grouped thousands, currency signs and percent signs."""

import math
import re
import reprlib
from collections.abc import Iterable
from decimal import Decimal
from numbers import Real

from relinet.errors import InputError

_CURRENCY = r"(?:[$€£¥₹]|US\$|USD|EUR|GBP|CHF)"
_DRESSED = re.compile(rf"{_CURRENCY}? ?([+-]?[\d.,][\d.,' ]{{0,60}}?(?:[eE][+-]?\d{{1,3}})?) ?(%|{_CURRENCY})?", re.A)
_PLAIN = re.compile(r"-?\d{1,30}(\.(\d\d?|\d{4,30}))?", re.A)
_LOOKALIKES = str.maketrans({"\u2212": "-", "\u2019": "'", "\xa0": " ", "\u202f": " ", "\u2009": " "})
_BLANKS = {"", "-", "\u2013", "\u2014", "na", "n/a", "#n/a", "nan", "null", "none"}


def _spelling(mark: str, group: str) -> re.Pattern[str]:
    # The last form is the Indian grouping, as in 12,34,567.
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{group}' ]\d{{3}})+|[1-9]\d?(?:[{group}]\d\d)+[{group}]\d{{3}}"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][+-]?\d+)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}
_DROPPED = {".": str.maketrans("", "", ",' "), ",": str.maketrans(",", ".", ".' ")}


class Share(float):
    """A number that a spreadsheet shows as a percentage, and already holds as a fraction."""


def is_blank(cell: object) -> bool:
    """Whether a cell that should hold a number says that there is none."""
    return cell is None or (isinstance(cell, str) and cell.strip().lower() in _BLANKS)


def is_number(cell: object) -> bool:
    return bool(readings(cell))


def shown_marks(cells: Iterable[object]) -> set[str]:
    """The decimal marks for which there is a cell that can be read in no other way."""
    found = map(readings, {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()})
    return {mark for values in found if len(values) == 1 for mark in values}


def to_decimal(cell: object, mark: str | None = None, *, percent: bool = False) -> Decimal:
    """Read a number exactly. With ``percent``, one without a percent sign is in hundredths too.

    >>> float(to_decimal("1.234,5 €")), float(to_decimal("0,5 %")), float(to_decimal("1,234", "."))
    (1234.5, 0.005, 1234.0)
    """
    values = readings(cell)
    if not values:
        raise InputError(f"{reprlib.repr(cell)} is not a finite number. Correct it.")
    if mark is not None and mark not in values:
        raise InputError(f"{cell!r} does not have the decimal mark {mark!r}. Use one mark, and name it with --decimal.")
    if mark is None and len(set(values.values())) > 1:
        remedy = "Name the decimal mark with --decimal . or --decimal ,"
        raise InputError(f"{cell!r} may mean {values['.']} or {values[',']}. {remedy}")
    value = values[mark or next(iter(values))]
    return value.scaleb(-2) if (percent and not isinstance(cell, Share)) or has_percent_sign(cell) else value


def has_percent_sign(cell: object) -> bool:
    return isinstance(cell, str) and "%" in cell


def whole_number(word: str, meaning: str) -> int:
    """Read a count or an index of a machine-written format."""
    if not (word.isascii() and word.isdigit() and len(word) < 19):
        raise InputError(f"{meaning} is {reprlib.repr(word)}. Give a whole number.")
    return int(word)


def node_number(word: str, count: int) -> str:
    """Read the name of a node in a format that numbers them from 1 to ``count``."""
    if not 1 <= (number := whole_number(word, "a node")) <= count:
        raise InputError(f"node {number} is not among the nodes 1 to {count}. Correct it, or the count of nodes.")
    return str(number)


def readings(cell: object) -> dict[str, Decimal]:
    """The cell's value under each decimal mark that gives it one."""
    if not isinstance(cell, str):
        if isinstance(cell, bool) or not isinstance(cell, Real | Decimal):
            return {}
        value = Decimal(cell) if isinstance(cell, int | Decimal) else Decimal(repr(float(cell)))
        return dict.fromkeys(_SPELLINGS, value) if value.is_finite() and math.isfinite(value) else {}
    if _PLAIN.fullmatch(cell):
        return {".": Decimal(cell)} if "." in cell else dict.fromkeys(_SPELLINGS, Decimal(cell))
    dressed = _DRESSED.fullmatch(cell.translate(_LOOKALIKES).strip())
    digits = dressed[1] if dressed else ""
    values = {m: Decimal(digits.translate(_DROPPED[m])) for m, form in _SPELLINGS.items() if form.fullmatch(digits)}
    return {mark: value for mark, value in values.items() if math.isfinite(value)}
