"""Text with one row a line, whose cells are separated by commas, semicolons, tabs, bars or spaces."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice

from relinet.errors import InputError
from relinet.formats.limits import MAX_LINE, MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.text import numbered_lines
from relinet.formats.tables.grid import HEADER_WITHIN, Line, tidy
from relinet.formats.tables.link_list import find_link_header, link_table
from relinet.formats.tables.listing import Listing, Table
from relinet.formats.tables.node_list import find_any_node_header, node_table

HeaderFinder = Callable[[Sequence[Line], ReadOptions], int | None]

_DELIMITERS = {"\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space"}
_EXCEL_HINT = re.compile(r'\s*"?sep=(.)"?[,;\t]*(?=\n)', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')
_SPACED_WITH_COMMAS = re.compile(r"[^\s,;|]+ +[^\s,;|]+( +\d+(,\d+)?)+")
_FILLED_LINE = re.compile(r"\w.*")
# What the files of Repetita and TNTP have above their list of links.
_PREAMBLE = re.compile(r"\s*(?:NODES \d+\n.*?\nEDGES \d+|<NUMBER OF .*?<END OF METADATA>)", re.DOTALL)


def read(text: str, options: ReadOptions) -> Listing:
    """Read a list of links, or a matrix."""
    if preamble := _PREAMBLE.match(text):
        text = "\n" * preamble[0].count("\n") + text[preamble.end() :]
    lines, delimiter = split(text, options, find_link_header)
    listing = link_table(lines, options, aligned=delimiter != " ")
    how = {"delimiter": _DELIMITERS.get(delimiter, delimiter), **listing.how}
    return replace(
        listing, links=_with_decimal(listing.links, delimiter), nodes=_with_decimal(listing.nodes, delimiter), how=how
    )


def read_nodes(text: str, options: ReadOptions, ends: set[str]) -> Table:
    """Read a table of nodes. Its delimiter need not be that of the links."""
    lines, delimiter = split(text, options.model_copy(update={"delimiter": None}), find_any_node_header)
    return _with_decimal(node_table(lines, options, ends), delimiter)


def split(text: str, options: ReadOptions, find_header: HeaderFinder) -> tuple[list[Line], str]:
    """Split text into tidy lines, by the delimiter that is given or announced, or else that reveals a header."""
    _check_size(text)
    given = {"tab": "\t", "space": " ", None: None}.get(options.delimiter, options.delimiter)
    if hint := _EXCEL_HINT.match(text):
        text = "\n" * hint[0].count("\n") + text[hint.end() :]
        given = given or hint[1]
    delimiter = given or _find_delimiter(text, options, find_header)
    return tidy(_lines(text, delimiter)), delimiter


def _with_decimal(table: Table, delimiter: str) -> Table:
    # Spreadsheets write semicolons where the comma is the decimal mark, and there 1.234 is above a thousand.
    return replace(table, decimal=None) if delimiter == ";" else table


def _check_size(text: str) -> None:
    check_limit(breaks := text.count("\n"), 3 * MAX_LINKS, "lines")
    if breaks > MAX_LINKS:
        check_limit(sum(1 for _ in _FILLED_LINE.finditer(text)) - HEADER_WITHIN, MAX_LINKS, "rows")
    check_limit(max(map(len, text.split("\n"))), MAX_LINE, "characters in a line")


def _find_delimiter(text: str, options: ReadOptions, find_header: HeaderFinder) -> str:
    sample = [line for _, line in islice(numbered_lines(text), 2 * HEADER_WITHIN)]
    data = [line for line in sample if not line.startswith(("#", "%"))]
    for delimiter in _DELIMITERS:
        with suppress(InputError):
            if find_header(tidy(_lines("\n".join(sample), delimiter, whole=False)), options) is not None:
                return delimiter
    if all(map(_SPACED_WITH_COMMAS.fullmatch, data)):
        return " "
    counts = {delimiter: sum(delimiter in line for line in data) for delimiter in _DELIMITERS}
    counts[" "] = sum(len(line.split()) > 1 for line in data)
    return next(delimiter for delimiter, count in counts.items() if count >= 0.8 * max(counts.values()))


def _lines(text: str, delimiter: str, *, whole: bool = True) -> Iterator[Line]:
    if delimiter == " ":
        for number, line in numbered_lines(text):
            yield Line(f"line {number}", [quoted or word for quoted, word in _WORD.findall(line)])
        return
    # A quote that is never closed swallows all later rows, and with them this marker.
    end = "\uffff"
    reader = csv.reader(chain(io.StringIO(text), [end]), delimiter=delimiter, skipinitialspace=True)
    start = 1
    with suppress(csv.Error):
        for cells in reader:
            if cells and cells[-1].endswith(end):
                if cells == [end] and next(reader, None) is None:
                    return
                break
            yield Line(f"line {start}", cells)
            start = reader.line_num + 1
    if whole:
        raise InputError(f"line {start}: a quote is never closed. Close it, or remove it.")
