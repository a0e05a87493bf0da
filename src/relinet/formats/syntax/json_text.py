"""Parsing JSON strictly: no repeated keys, no endless nesting, no half characters."""

import json
import re
from collections import Counter
from typing import Any

import numpy as np

from relinet.errors import InputError
from relinet.formats.limits import MAX_DEPTH, too_deep

_ESCAPE = re.compile(rb"\\.")
_SURROGATE = re.compile(r"\\u[dD][89a-fA-F]")
_PLAIN_BYTES = bytes(set(range(256)) - set(b'[]{}"'))


def parse_json(text: str) -> Any:
    """Parse a document. NaN and Infinity pass, so that the field which holds one can be named."""
    if _depth(text) > MAX_DEPTH:
        raise too_deep()
    try:
        document = json.loads(text, object_pairs_hook=_without_repeats)
        if _SURROGATE.search(text):
            json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        ended = error.pos >= len(text.rstrip()) or error.msg.startswith("Unterminated")
        fault = "the JSON ends early. Check that the file is whole" if ended else f"{error.msg}. Correct the JSON"
        raise InputError(f"line {error.lineno}, column {error.colno}: {fault}.") from None
    except UnicodeEncodeError:
        raise InputError("a string holds half of a \\u surrogate pair. Complete it or remove it.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("a number has thousands of digits. Shorten it.") from None
    return document


def parse_json_lines(text: str) -> list[Any]:
    """Parse a document on each line."""
    return parse_json("[" + re.sub(r"\}[ \t]*(?=\n\s*\{)", "},", text) + "]")


def _depth(text: str) -> int:
    """How deep brackets nest outside strings."""
    marks = np.frombuffer(_ESCAPE.sub(b"", text.encode()).translate(None, _PLAIN_BYTES), dtype=np.uint8)
    outside = marks[~np.logical_xor.accumulate(marks == ord('"'))]
    opens, closes = (np.isin(outside, list(pair)).view(np.int8) for pair in (b"[{", b"]}"))
    return int(np.cumsum(opens - closes, dtype=np.int32).max(initial=0))


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entries = dict(pairs)
    if len(entries) < len(pairs):
        [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"the key {key!r} occurs twice in one object. Keep one.")
    return entries
