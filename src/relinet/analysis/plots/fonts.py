"""Fonts for names in scripts that matplotlib's own font lacks."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FAMILY = "DejaVu Sans"


def families_for(text: str) -> tuple[list[str], bool]:
    """List the font families in which to set a text, and tell whether they have all its characters."""
    found = [] if text.isascii() else [_family_of(character) for character in text if character.isprintable()]
    return list(dict.fromkeys([FAMILY, *filter(None, found)])), None not in found


@cache
def _family_of(character: str) -> str | None:
    for path in _font_files():
        if ord(character) in _characters(path):
            return _register(path)
    return None


def _font_files() -> Iterator[str]:
    yield font_manager.findfont(FAMILY)
    yield from _installed()


@cache
def _installed() -> list[str]:
    """Ask the system, since matplotlib's list misses the fonts that were installed after its first use."""
    return sorted(font_manager.findSystemFonts(), key=lambda path: ("sans" not in path.lower(), len(path), path))


@cache
def _characters(path: str) -> frozenset[int]:
    with suppress(OSError, RuntimeError):
        font = FT2Font(path)
        # A font of bitmaps cannot be scaled, and Last Resort has a box for every character.
        if font.scalable and "last resort" not in font.family_name.lower():
            return frozenset(font.get_charmap())
    return frozenset()


@cache
def _register(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return FT2Font(path).family_name
