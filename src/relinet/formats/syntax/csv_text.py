"""Keeping users' text from being run as a formula when a CSV file is opened in a spreadsheet."""

import re

_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+\-@])")
_COMMENT = re.compile(r"'*#")
_NUMBER = re.compile(r"[+-]?\d+(?:\.\d*)?(?:[eE][+-]?\d+)?")


def safe_cell(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would evaluate. Numbers stay as they are.

    >>> [safe_cell(text) for text in ("=1+1", "-2.5", "Paris")]
    ["'=1+1", '-2.5', 'Paris']
    """
    return f"'{text}" if _FORMULA.match(text) and not _NUMBER.fullmatch(text) else text


def safe_name(text: str) -> str:
    """Make a safe cell that is not taken for a comment when the file is read again."""
    return f"'{text}" if _COMMENT.match(text) else safe_cell(text)


def plain_name(text: str) -> str:
    """Undo :func:`safe_name`."""
    return text[1:] if text.startswith("'") and (_FORMULA.match(text) or _COMMENT.match(text)) else text
