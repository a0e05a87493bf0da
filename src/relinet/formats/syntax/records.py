"""Lines that start with a keyword, of which the SteinLib and DIMACS formats are made."""

from collections.abc import Iterator, Sequence, Sized
from typing import NamedTuple

from relinet.errors import InputError, located
from relinet.formats.limits import MAX_LINKS, MAX_NODES, check_limit
from relinet.formats.syntax.numerals import node_number, whole_number
from relinet.formats.syntax.text import numbered_lines


class Record(NamedTuple):
    place: str
    keyword: str
    """In lower case."""
    words: list[str]

    def number(self, at: int) -> int:
        with located(self.place):
            return whole_number(self._word(at), "a count")

    def node(self, at: int, count: int | None) -> str:
        """A node's name: its number if the nodes are counted, or else any word."""
        with located(self.place):
            return self._word(at) if count is None else node_number(self._word(at), count)

    def cells(self, columns: Sequence[str], count: int | None, *, nodes: int) -> dict[str, str]:
        """Name the words, of which the first few are ``nodes``."""
        if len(self.words) != len(columns):
            raise InputError(f"{self.place}: there are {len(self.words)} values. Give these: {', '.join(columns)}.")
        return dict(zip(columns, (*(self.node(at, count) for at in range(nodes)), *self.words[nodes:]), strict=True))

    def _word(self, at: int) -> str:
        if at >= len(self.words):
            raise InputError("a value is missing. Complete the line.")
        return self.words[at]


def records(text: str) -> Iterator[Record]:
    """Yield the lines that are neither blank nor comments after ``#`` or ``%``."""
    check_limit(text.count("\n"), 2 * (MAX_LINKS + MAX_NODES), "lines")
    for number, line in numbered_lines(text):
        if not line.startswith("%") and (words := line.partition("#")[0].split()):
            yield Record(f"line {number}", words[0].lower(), words[1:])


def announced(found: Sequence[Record], keyword: str) -> int:
    """The number on the one line that has this keyword."""
    if len(found) != 1:
        raise InputError(f"there are {len(found)} lines '{keyword} <count>'. Give exactly one.")
    return found[0].number(0)


def check_count(found: Sized, count: int, things: str) -> None:
    if len(found) != count:
        raise InputError(
            f"there are {len(found):,} {things}, but {count:,} are announced. Check that the file is whole."
        )
