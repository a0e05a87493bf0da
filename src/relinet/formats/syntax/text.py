"""The one place where a file's bytes are read and become text."""

import codecs
import gzip
import io
import re
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.limits import MAX_BYTES, check_limit

# UTF-32's little-endian mark starts with UTF-16's, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding=["']([\w.-]{1,40})["']""")
_UTF8_LETTER = re.compile(rb"[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}")


class Decoded(NamedTuple):
    text: str
    encoding: str
    warnings: tuple[str, ...] = ()


def read_bytes(path: Path) -> bytes:
    """Read a file or a pipe, unpacking gzip."""
    try:
        check_limit(path.stat().st_size, MAX_BYTES, "bytes")
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{error.strerror}. Check the path.") from None
    if content.startswith(b"\x1f\x8b"):
        try:
            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error):
            raise InputError("the gzip archive is damaged. Check that the file is whole.") from None
    check_limit(len(content), MAX_BYTES, "bytes")
    return content


def decode(content: bytes, encoding: str | None = None, *, has_flag: bool = False) -> Decoded:
    """Decode by the file's own mark, else as told or declared, else as UTF-8, else as Windows-1252 with a warning.

    ``has_flag`` tells that --encoding applies to this file.

    >>> decode("Köln\\r\\n".encode("utf-16")).text
    'Köln\\n'
    """
    chosen = _marked(content) or encoding or _unmarked(content)
    try:
        text = content.decode(chosen)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        remedy = f"Save the file as UTF-8{', or name its encoding with --encoding' * has_flag}."
        raise InputError(f"line {line}: this is not {chosen} text. {remedy}") from None
    except LookupError:
        raise InputError(f"unknown encoding {chosen!r}. Give --encoding one such as utf-8 or cp1250.") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: there is a NUL character, which text has not. Save the file as UTF-8 text.")
    text = text.replace("\ufeff", "").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if not text.strip():
        raise InputError("the file is empty. Check that it was saved.")
    if chosen != "cp1252" or encoding:
        return Decoded(text, chosen)
    word = next((word for word in re.findall(r"[^\s,;\"]+", text) if not word.isascii()), "")[:40]
    doubt = f"the file is not UTF-8 and was read as Windows-1252. If {word!r} is misspelt, give --encoding."
    return Decoded(text, chosen, (doubt,))


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the lines that are not blank, trimmed, with their numbers."""
    for number, line in enumerate(io.StringIO(text), 1):
        if trimmed := line.strip():
            yield number, trimmed


def _marked(content: bytes) -> str | None:
    return next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)


def _unmarked(content: bytes) -> str:
    start = content[:400]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > len(start) / 4:
            return name
    try:
        content.decode()
    except UnicodeDecodeError:
        if declared := _DECLARED.match(content):
            return declared[1].decode()
        # In a file that is partly UTF-8, a code page would spell one name in two ways.
        return "utf-8" if _UTF8_LETTER.search(content) else "cp1252"
    return "utf-8"
