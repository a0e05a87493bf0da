"""A method that is a program of its own, and the placeholders in the words that start it."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from relinet.study.keys import canonical, digest

RESERVED = ("instance", "seed", "time_limit")
"""The placeholders that are no options."""

_NAME = r"[A-Za-z_][\w-]*"
_PLACEHOLDER = re.compile(rf"\{{(\{{{_NAME}\}})\}}|(?<!\$)\{{({_NAME})\}}")
"""``{name}``, or ``{{name}}`` for that very text. Other braces, as in JSON or a shell's ``${HOME}``, are left alone."""


class Command(NamedTuple):
    """The words are as written, and start in ``folder``.

    ``code`` has the hash of each of the program's files, by its path as written or as found in a folder of ``files``.
    """

    words: tuple[str, ...]
    folder: str
    code: dict[str, str]
    executables: frozenset[str]
    """The absolute paths of those files that may be executed."""

    @property
    def digest(self) -> str:
        return digest(canonical(self.code))

    def asks_for(self, name: str) -> bool:
        return any(name in placeholders(word) for word in self.words)


def placeholders(text: str) -> list[str]:
    return [name for _, name in _PLACEHOLDER.findall(text) if name]


def fill(text: str, values: Mapping[str, Any]) -> str:
    """Replace the placeholders that have values.

    >>> fill("--depth={depth} {{depth}} {fast} {other}", {"depth": 2.0, "fast": True})
    '--depth=2 {depth} true {other}'
    """
    return _PLACEHOLDER.sub(lambda m: m[1] or (spell(values[m[2]]) if m[2] in values else m[0]), text)


def spell(value: Any) -> str:
    """Write a value as a word: a whole number without a point, and what is no text as JSON."""
    return value if isinstance(value, str) else canonical(value)
