"""Plain text for the terminal, in which users' names are neither markup nor control codes."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

_HEADINGS = ("id", "from", "to", "cost", "failure", "capacity", "failure cost")
_MAX_NAMED = 6


def printable(value: object) -> str:
    """Write a value on one line: numbers briefly, control characters as escapes."""
    if isinstance(value, float):
        return f"{value:.12g}"
    text = "" if value is None else str(value)
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def brief(value: object) -> str:
    """Write a problem's field in a few words."""
    if isinstance(value, dict):
        return f"with {', '.join(map(str, value))}"
    if isinstance(value, list):
        named = len(value) <= _MAX_NAMED and not any(isinstance(entry, dict) for entry in value)
        return ", ".join(map(str, value)) if named else f"({len(value):,} listed)"
    return printable(value)


def print_rows(rows: Iterable[Sequence[object]], indent: str = "  ") -> None:
    """Print rows of equal length with their columns aligned."""
    texts = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*texts, strict=True)]
    for row in texts:
        say(indent + "  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip())


def print_links(links: Sequence[Sequence[object]]) -> None:
    """Print a table of links, without the columns that none of them has."""
    columns = [column for column in zip(_HEADINGS, *links, strict=True) if any(c is not None for c in column[1:])]
    if columns:
        say()
        print_rows(zip(*columns, strict=True))


def say(line: str = "") -> None:
    """Print a line, with escapes for any letters that the terminal's encoding lacks."""
    encoding = sys.stdout.encoding or "utf-8"
    print(line.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def warn(message: str) -> None:
    print(f"warning: {printable(message)}", file=sys.stderr)


def print_json(document: Mapping[str, Any]) -> None:
    """Print one line of JSON, with null for any number that JSON lacks."""
    print(json.dumps(finite(document), default=str), flush=True)


def finite(value: Any) -> Any:
    """Copy nested values with None for NaN and the infinities."""
    if isinstance(value, Mapping):
        return {key: finite(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [finite(entry) for entry in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
