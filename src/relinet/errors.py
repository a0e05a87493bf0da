"""The errors that are addressed to users."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

BAD_INPUT = 2
"""The exit status after an input error."""

_MAX_LISTED = 20


class InputError(ValueError):
    """Bad input. The message gives the place, then the fault, then the remedy."""


class Unsupported(Exception):
    """Raised by a method that does not cover this kind of instance; the message says what would."""


@contextmanager
def located(place: object) -> Iterator[None]:
    """Put ``place``, such as a file or a field, in front of any input error raised in the block."""
    try:
        yield
    except InputError as error:
        if str(error).startswith(f"{place}:"):
            raise
        raise InputError(f"{place}: {error}") from None


def unknown(kind: str, name: object, known: Iterable[str]) -> InputError:
    """Make the error for a name that is not among the ``known`` ones, suggesting the closest.

    >>> print(unknown("method", "bender", ["auto", "benders"]))
    unknown method 'bender'. Did you mean 'benders'? Use one of: auto, benders.
    """
    choices = list(known)
    if not choices:
        return InputError(f"unknown {kind} {name!r}. None is accepted here, so remove it.")
    close = get_close_matches(str(name)[:100], choices[:10_000], n=1)
    guess = f" Did you mean {close[0]!r}?" if close else ""
    return InputError(f"unknown {kind} {name!r}.{guess} Use one of: {first_few(choices, _MAX_LISTED)}.")


def first_few(names: Sequence[str], most: int) -> str:
    """List names for a message.

    >>> first_few("abcd", 2)
    'a, b and 2 more'
    """
    return ", ".join(names[:most]) + (f" and {len(names) - most:,} more" if len(names) > most else "")
