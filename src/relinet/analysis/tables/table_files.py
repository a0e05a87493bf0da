"""Writing a table as Markdown, LaTeX or CSV."""

import csv
import io
import re
from itertools import islice
from pathlib import Path
from textwrap import fill

from relinet.analysis.tables.grid import MISSING, Cell, Grid, inline
from relinet.analysis.tables.latex import to_latex
from relinet.errors import located, unknown
from relinet.formats.syntax.csv_text import safe_cell
from relinet.study.files import write_text

TABLE_SUFFIXES = (".md", ".tex", ".csv")

# An underscore inside a word is never emphasis, and is left readable.
_MARKUP = re.compile(r"[\\`*\[\]|$~]|(?<![^\W_])_|_(?![^\W_])")


def write_table(grid: Grid, path: Path) -> None:
    """Write a table in the format that the path's suffix names."""
    match path.suffix.lower():
        case ".md":
            write_text(path, to_markdown(grid))
        case ".tex":
            write_text(path, to_latex(grid, path.stem))
        case ".csv":
            write_text(path, to_csv(grid))
        case other:
            with located(path):
                raise unknown("kind of table", other, TABLE_SUFFIXES)


def to_markdown(grid: Grid) -> str:
    """Write a table that also reads well as plain text. Markdown has one header line, so inner ones are in italics."""
    top, *inner = [
        [part for text, span in line for part in (_escape(text), *[""] * (span - 1))] for line in grid.header()
    ]
    lines = [top, *([text and f"*{text}*" for text in line] for line in inner)]
    for row, cells in enumerate(grid.cells):
        texts = [f"**{_escape(cell.text)}**" if cell.bold else _escape(cell.text) for cell in cells]
        lines.append([*map(_escape, grid.labels(row)), *texts])
    top, *body = _aligned(grid, lines)
    rule = ["-" * (len(text) - 1) + ("-" if left else ":") for text, left in zip(top, grid.flush_left(), strict=True)]
    title = f"**{_escape(grid.title)}**" if grid.title.strip() else ""
    table = "\n".join(f"| {' | '.join(line)} |" for line in (top, rule, *body)) if top else ""
    remarks = [re.sub(r"^(?=[#+=-])", r"\\", _escape(remark)) for remark in grid.remarks]
    return "\n\n".join(filter(None, [title, table, *remarks])) + "\n"


def to_text(grid: Grid) -> str:
    """Write a table for the terminal, without control characters."""
    *upper, last = grid.header()
    lines = [[heading.text for heading in last]]
    lines += [[*grid.labels(row), *(cell.text for cell in cells)] for row, cells in enumerate(grid.cells)]
    padded = _aligned(grid, [list(map(inline, line)) for line in lines])
    spanning = []
    for line in upper:
        widths = iter(len(text) + 2 for text in padded[0])
        spanning.append([inline(text).rjust(sum(islice(widths, span)) - 2) for text, span in line])
    table = "\n".join("  ".join(line).rstrip() for line in (*spanning, *padded))
    return "\n\n".join(filter(None, [inline(grid.title), table, *(fill(inline(text), 100) for text in grid.remarks)]))


def to_csv(grid: Grid) -> str:
    """Write a table with every digit. Numbers stay numbers: what else a cell says gets a column after the others.

    So does a caveat, since a line of its own would break readers.
    """
    caveat = [grid.caveat] if grid.caveat else []
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    marks = ((at, name) for cells in grid.cells for at, cell in enumerate(cells) for name, _ in cell.extras)
    extras = sorted(dict.fromkeys(marks), key=lambda extra: extra[0])
    trails = [*grid.columns, *((*grid.columns[at], name) for at, name in extras)]
    header = [*grid.stub, *(" / ".join(filter(None, trail)) for trail in trails)]
    writer.writerow(map(safe_cell, [*header, *(["caveat"] if caveat else [])]))
    for row, cells in enumerate(grid.cells):
        more = [dict(cells[at].extras).get(name, "") for at, name in extras]
        writer.writerow(map(_exact, [*grid.trail(row), *map(_content, cells), *more, *caveat]))
    if caveat and not grid.cells:
        writer.writerow([*([""] * len(header)), safe_cell(grid.caveat)])
    return text.getvalue()


def _aligned(grid: Grid, lines: list[list[str]]) -> list[list[str]]:
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.ljust if left else str.rjust for left in grid.flush_left()]
    return [[pad(text, width) for text, width, pad in zip(line, widths, pads, strict=True)] for line in lines]


def _content(cell: Cell) -> str | float:
    if cell.number is not None:
        return cell.number
    return "" if cell == MISSING or cell.extras else cell.text


def _exact(content: str | float) -> str:
    return safe_cell(content) if isinstance(content, str) else repr(float(content)).removesuffix(".0")


def _escape(text: str) -> str:
    inert = inline(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return _MARKUP.sub(r"\\\g<0>", inert)
