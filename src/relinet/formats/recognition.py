"""Telling a file's format from its content, and from its name where the content leaves it open."""

import re
from itertools import islice
from pathlib import Path

from relinet.errors import InputError
from relinet.formats.foreign import refuse_foreign_text
from relinet.formats.syntax.text import numbered_lines

_ENDINGS = {
    ".json": "json",
    ".geojson": "json",
    ".gml": "gml",
    ".graphml": "graphml",
    ".xml": "sndlib-xml",
    ".stp": "steinlib",
    ".dimacs": "dimacs",
}
_GML = re.compile(r"(?:(?:#|creator\b|version\b|comment\b).*\n\s*+)*+graph\s*\[", re.IGNORECASE)
_DIMACS = re.compile(r"(?:(?:c\b|#|%).*\n\s*+)*+p[ \t]+(?:g[ \t]*\n|[a-z]+[ \t]+\d+[ \t]+\d+)", re.IGNORECASE)
_STEINLIB = re.compile(r"(?:#.*\n\s*+)*+(?:33d32945|section\s+(?:graph|comment))", re.IGNORECASE)
_JSON_LINES = re.compile(r"\{.*\}[ \t]*\n\s*\{")
_EDGE_LIST = re.compile(r"(?:#.*\n\s*+)*+[^{\n]+[\s,;]\{(?:['\"].*)?\}[ \t]*(?:\n|$)")
_SNDLIB = re.compile(r"\?SNDlib|(?:#.*\n\s*+)*+(?:META|NODES)\s*\(", re.IGNORECASE)


def is_workbook(content: bytes) -> bool:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted Office file. Save it as xlsx or CSV, without a password.")
    return content.startswith(b"PK\x03\x04")


def recognise(text: str, path: Path) -> str:
    """Name the format of a text. "json" and "json-lines" stand for all that are written so."""
    refuse_foreign_text(text, path)
    start = text[:200_000].lstrip()
    if _JSON_LINES.match(start):
        return "json-lines"
    if re.match(r'\{\s*["}]|\[\s*[\[{]', start):
        return "json"
    if re.match(r"<(\?xml|!--|!DOCTYPE|([\w.-]+:)?(graphml|network)\b)", start):
        return "graphml" if re.search(r"<([\w.-]+:)?graphml\b", start) else "sndlib-xml"
    patterns = {"sndlib": _SNDLIB, "gml": _GML, "steinlib": _STEINLIB, "dimacs": _DIMACS, "edge-list": _EDGE_LIST}
    for name, pattern in patterns.items():
        if pattern.match(start):
            return name
    name = path.name.lower().removesuffix(".gz")
    if _is_rcsp(text.lstrip()) or re.fullmatch(r"rcsp\d+(\.txt)?", name):
        return "rcsp"
    return _ENDINGS.get(Path(name).suffix, "csv")


def _is_rcsp(text: str) -> bool:
    """Three counts, then a lower limit for each resource, where a list of links would have three numbers again."""
    lines = [line.split() for _, line in islice(numbered_lines(text[:200_000]), 2)]
    if len(lines) < 2 or len(lines[0]) != 3 or not all(word.isdecimal() for line in lines for word in line):
        return False
    # A sparse matrix starts with its size twice, and the number of lines that follow.
    if lines[0][0] == lines[0][1] and lines[0][2] == str(sum(1 for _ in numbered_lines(text)) - 1):
        return False
    return len(lines[1]) != 3 or lines[1] == ["0"] * 3
