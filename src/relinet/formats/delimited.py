"""Text with one row a line, whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice

from relinet.errors import InputError
from relinet.formats.limits import MOST_LINKS, check_limit
from relinet.formats.link_list import (
    HEADER_WITHIN,
    Line,
    find_header,
    is_link_header,
    is_node_header,
    link_table,
    node_table,
)
from relinet.formats.listing import Listing, Table
from relinet.formats.options import ReadOptions
from relinet.formats.text import numbered_lines

_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}
_EXCEL_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_LONGEST_LINE = 1_000_000


def read(text: str, options: ReadOptions) -> Listing:
    """Read a list of links."""
    lines, delimiter = _split(text, options, lambda names: is_link_header(names, options))
    listing = link_table(lines, options, aligned=delimiter != " ")
    how = {"delimiter": _DELIMITERS.get(delimiter, delimiter), **listing.how}
    return replace(listing, links=_with_decimal(listing.links, delimiter), how=how)


def read_nodes(text: str, options: ReadOptions, ends: set[str]) -> Table:
    """Read a table of nodes. Its delimiter need not be that of the links."""
    lines, delimiter = _split(text, ReadOptions(), lambda names: is_node_header(names, options))
    return _with_decimal(node_table(lines, options, ends), delimiter)


def _with_decimal(table: Table, delimiter: str) -> Table:
    # Spreadsheets write semicolons where the comma is the decimal mark, and there 1.234 is above a thousand.
    return replace(table, decimal=None) if delimiter == ";" else table


def _split(text: str, options: ReadOptions, is_header: Callable[[list[str]], bool]) -> tuple[list[Line], str]:
    check_limit(text.count("\n"), 2 * MOST_LINKS, "lines")
    check_limit(max(map(len, io.StringIO(text))), _LONGEST_LINE, "characters in a line")
    given = {"tab": "\t", "space": " ", None: None}.get(options.delimiter, options.delimiter)
    if hint := _EXCEL_HINT.match(text):
        text, given = "\n" * hint[0].count("\n") + text[hint.end() :], given or hint[1]
    delimiter = given or _find_delimiter(text, is_header)
    return list(_lines(text, delimiter)), delimiter


def _find_delimiter(text: str, is_header: Callable[[list[str]], bool]) -> str:
    """Take the delimiter that reveals a header, or else the first that splits every line of data."""
    sample = [line for _, line in islice(numbered_lines(text), 2 * HEADER_WITHIN)]
    for delimiter in _DELIMITERS:
        lines = (next(_lines(line, delimiter, strict=False), Line("", [])) for line in sample)
        if find_header([line for line in lines if any(line.cells)], is_header) is not None:
            return delimiter
    data = [line for line in sample if not line.startswith(("#", "%"))]
    counts = {delimiter: sum(delimiter in line for line in data) for delimiter in _DELIMITERS}
    return next(delimiter for delimiter, count in counts.items() if count >= 0.8 * max(counts.values()))


def _lines(text: str, delimiter: str, *, strict: bool = True) -> Iterator[Line]:
    if delimiter == " ":
        for number, line in numbered_lines(text):
            yield Line(f"line {number}", [quoted or word for quoted, word in _WORD.findall(line)])
        return
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            yield Line(f"line {start}", cells)
            start = reader.line_num + 1
    except csv.Error:
        if strict:
            raise InputError(f"line {start}: a cell is too long, or its quote is never closed. Correct it.") from None
