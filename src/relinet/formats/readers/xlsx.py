"""Excel workbooks: a sheet of links, and perhaps a sheet of nodes."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import openpyxl
from openpyxl.utils import column_index_from_string

from relinet.errors import InputError, located, unknown
from relinet.formats.limits import MAX_BYTES, MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.numerals import Share
from relinet.formats.tables.grid import Line, tidy
from relinet.formats.tables.headers import same_name
from relinet.formats.tables.link_list import find_link_header, link_table
from relinet.formats.tables.listing import Listing, Table
from relinet.formats.tables.node_list import find_any_node_header, find_node_header, node_table

_MAX_CELLS = 20 * MAX_LINKS
_MERGED = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_LINK_SHEETS = ("links", "edges", "arcs")
_NODE_SHEETS = ("nodes", "sites", "stations", "buses", "vertices")


def read(content: bytes, options: ReadOptions) -> Listing:
    """Read the sheet that has links, with the nodes of another sheet if exactly one has any."""
    sheets = _sheets(content, options.sheet)
    name = _link_sheet(sheets, options)
    with located(f"sheet {name!r}"):
        listing = link_table(sheets.pop(name), options)
    listing = replace(listing, how={"sheet": name, **listing.how})
    placing = [name for name, lines in sheets.items() if find_node_header(lines, options) is not None]
    placing = placing or [name for name, lines in sheets.items() if _lists_nodes(name, lines, options)]
    if len(placing) != 1 or options.nodes is not None:
        return listing
    with located(f"sheet {placing[0]!r}"):
        nodes = node_table(sheets[placing[0]], options, listing.links.ends)
    return replace(listing, located=nodes, how={**listing.how, "nodes": f"sheet {placing[0]!r}"})


def read_nodes(content: bytes, options: ReadOptions, ends: set[str]) -> Table:
    """Read the first sheet that has coordinates, or else availabilities."""
    sheets = _sheets(content, None).values()
    found = (s for find in (find_node_header, find_any_node_header) for s in sheets if find(s, options) is not None)
    return node_table(next(found, []), options, ends)


def _lists_nodes(name: str, lines: list[Line], options: ReadOptions) -> bool:
    return name.strip().lower() in _NODE_SHEETS and find_any_node_header(lines, options) is not None


def _link_sheet(sheets: dict[str, list[Line]], options: ReadOptions) -> str:
    if options.sheet is not None:
        for name in sheets:
            if same_name(name, options.sheet):
                return name
        raise unknown("sheet", options.sheet, sheets)
    filled = [name for name, lines in sheets.items() if lines]
    if not filled:
        raise InputError("the workbook is empty. Check that it was saved.")
    headed = [name for name in filled if find_link_header(sheets[name], options) is not None] or filled
    best = [name for name in headed if name.strip().lower() in _LINK_SHEETS] or headed
    if len(best) > 1:
        raise InputError(f"the links may be on any of the sheets {', '.join(map(repr, best))}. Choose with --sheet.")
    return best[0]


def _sheets(content: bytes, wanted: str | None) -> dict[str, list[Line]]:
    """Read the values of all sheets that are visible or ``wanted``."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_limit(sum(member.file_size for member in archive.infolist()), MAX_BYTES, "bytes once unpacked")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl warns of the styles and extensions that it drops.
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True, keep_links=False)
            shown = (s for s in book.worksheets if s.sheet_state == "visible" or same_name(s.title, wanted or ""))
            return {sheet.title: tidy(_lines(sheet)) for sheet in shown}
    except (InputError, MemoryError):
        raise
    except Exception:  # A damaged archive raises nearly any kind of exception somewhere in openpyxl.
        raise InputError("this is not a whole xlsx workbook. Save it again as xlsx or CSV.") from None


def _lines(sheet: Any) -> Iterator[Line]:
    # The stated size of a sheet is often wrong, in either direction.
    sheet.reset_dimensions()
    merges = _merges(sheet)
    carried: dict[int, tuple[object, int]] = {}
    count = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        check_limit(count := count + len(row) + 10, _MAX_CELLS, "cells")
        cells = [_value(cell) for cell in row]
        # A cell that is merged downwards holds for each of its rows, unless the row has nothing else.
        carried = {at: (value, last) for at, (value, last) in carried.items() if last >= number}
        if carried and any(cell != "" for cell in cells):
            cells += [""] * (max(carried) + 1 - len(cells))
            cells = [carried[at][0] if at in carried else cell for at, cell in enumerate(cells)]
        carried |= {at: (cells[at], last) for at, last in merges.get(number, ()) if at < len(cells)}
        yield Line(f"row {number}", cells, padded=True)


def _merges(sheet: Any) -> dict[int, list[tuple[int, int]]]:
    """The first column and the last row of merged ranges, by their first row. Read-only sheets do not list them."""
    merges: dict[int, list[tuple[int, int]]] = {}
    with sheet._get_source() as source:
        for column, first, last in _MERGED.findall(source.read()):
            merges.setdefault(int(first), []).append((column_index_from_string(column.decode()) - 1, int(last)))
    return merges


def _value(cell: Any) -> object:
    if cell.value is None:
        return ""
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return str(cell.value)
    is_share = "%" in cell.number_format.replace('"%"', "").replace('" %"', "").replace("\\%", "")
    return Share(cell.value) if is_share else cell.value
