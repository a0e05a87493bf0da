"""Tables as LaTeX that pdflatex compiles with the package booktabs."""

import math
import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from itertools import accumulate

from relinet.analysis.tables.fitting import Fit, fit, heading_lines, text_lines
from relinet.analysis.tables.grid import Cell, Grid, Heading, inline

_UPRIGHT, _TURNED = (345.0, 40), (530.0, 24)
"""The points in a line and the lines on a page of LaTeX's article class, less those of a caption."""
_REMARK_LENGTH = 100
"""The characters of a note that take about as much height as a line of the table."""
# Widths are estimates, and a document's lines may be shorter than was assumed.
_FIT = r"\providecommand{\resizebox}[3]{#3}\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"

_MATH = {
    "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "±": r"\pm", "×": r"\times", "·": r"\cdot",
    "−": "-", "∞": r"\infty", "→": r"\rightarrow", "∈": r"\in", "λ": r"\lambda", "Λ": r"\Lambda",
    "ε": r"\varepsilon", "ϵ": r"\epsilon", "ℓ": r"\ell", "†": r"\dagger", "‡": r"\ddagger",
    "°": r"^\circ", "<": "<", ">": ">", "|": "|",
    **{letter: "\\" + unicodedata.name(letter).split()[-1].lower() for letter in "αβγδζηθικμνξπρστυφχψω"},
    **{letter: "\\" + unicodedata.name(letter).split()[-1].title() for letter in "ΓΔΘΞΠΣΦΨΩ"},
}  # fmt: skip
_SYMBOLS = {
    **{character: rf"\ensuremath{{{command}}}" for character, command in _MATH.items()},
    **{character: "\\" + character for character in "#$%&_{}"},
    # After a line break, a bracket or a star would be taken for its argument.
    **{character: f"{{{character}}}" for character in "[]*"},
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", '"': r'\texttt{"}',
    "`": r"\textasciigrave{}", "—": "---{}", "–": "--{}", "…": r"\dots{}", "‘": "{`}", "’": "{'}", "“": "{``}",
    "”": "{''}", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}", "Ł": r"\L{}", "æ": r"\ae{}", "Æ": r"\AE{}",
    "œ": r"\oe{}", "ı": r"\i{}", "§": r"\S{}",
}  # fmt: skip
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)
_SCRIPTS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}


def escape(text: str) -> str:
    r"""Make text print as itself. A character that the standard fonts lack prints as its code point.

    >>> print(escape("a_b% Köln"))
    a\_b\% K\"{o}ln
    """
    parts = re.split("(?<=-)(?=-)", inline(unicodedata.normalize("NFC", text)))  # No ligature of hyphens.
    return "{}".join("".join(map(_character, part)) for part in parts)


def to_latex(grid: Grid, label: str = "") -> str:
    """Write a table as a float. One that is too wide is split, and one that is too long continues in further floats."""
    setting = grid.latex
    points, height = _TURNED if setting.turn else _UPRIGHT
    fitted = fit(grid, setting.width or points)
    remarks = sum(-(-len(remark) // _REMARK_LENGTH) for remark in grid.remarks)
    pages = _pages(fitted, max(height - remarks, height // 2))
    caption = escape(grid.title) if setting.caption is None else setting.caption.strip()
    lines = [f"% Needs the package booktabs{', and graphicx to turn it' if setting.turn else ''}."]
    for number, page in enumerate(pages, 1):
        lines.append(rf"\begin{{table}}[{'p' if setting.turn else 'htbp'}]")
        lines += [r"\centering\rotatebox{90}{\begin{minipage}{0.97\textheight}"] if setting.turn else []
        lines.append(r"\centering")
        if number > 1:
            lines += [r"\addtocounter{table}{-1}", rf"\caption[]{{{caption} (continued)}}"]
        else:
            lines.append(rf"\caption{{{caption}}}")
            lines += [rf"\label{{tab:{re.sub(r'[^A-Za-z0-9.-]', '-', label)}}}"] if label else []
        lines.append(rf"{fitted.type.command}\setlength{{\tabcolsep}}{{{fitted.type.padding}pt}}")
        for part, rows in page:
            lines += [r"\par\medskip", _FIT, *_tabular(part, rows, wrapped=fitted.wrapped)]
        shown = grid.remarks if number == len(pages) else [grid.caveat]
        lines += [rf"\par\smallskip{{\footnotesize\raggedright {escape(remark)}\par}}" for remark in shown if remark]
        lines += [r"\end{minipage}}"] if setting.turn else []
        lines += [r"\end{table}", *([r"\clearpage"] if number < len(pages) else [])]
    return "\n".join(lines) + "\n"


def _pages(fitted: Fit, height: int) -> list[list[tuple[Grid, range]]]:
    """Cut each part into even stretches of rows that fit ``height`` lines, and put as many on a page as fit."""
    pages: list[list[tuple[Grid, range]]] = [[]]
    used = 0.0
    for part in fitted.parts:
        head = len(part.header()) + 2 + fitted.wrapped
        heights = [_height(part, row, wrapped=fitted.wrapped) for row in range(len(part.cells))]
        for rows in _stretches(heights, max(height - head, 1)):
            needed = head + sum(heights[rows.start : rows.stop])
            if used and used + needed > height:
                pages.append([])
                used = 0
            pages[-1].append((part, rows))
            used += needed
    return pages


def _stretches(heights: list[float], room: int) -> list[range]:
    even = min(sum(heights) / max(math.ceil(sum(heights) / room), 1) + max(heights, default=0), room)
    stretches = [range(0)]
    while (start := stretches[-1].stop) < len(heights):
        count = bisect_right(list(accumulate(heights[start : start + room])), even)
        stretches.append(range(start, start + max(count, 1)))
    return stretches[1:] or stretches


def _height(grid: Grid, row: int, *, wrapped: bool) -> float:
    texts = (*grid.trail(row), *(cell.text for cell in grid.cells[row]))
    return max((len(text_lines(text, wrapped=wrapped)) for text in texts), default=1) + grid.opens_group(row) / 2


def _tabular(grid: Grid, rows: range, *, wrapped: bool) -> Iterator[str]:
    def text(words: str, side: str = "l") -> str:
        return _stacked(text_lines(words, wrapped=wrapped), "t", side)

    sides = ["l" if left else "r" for left in grid.flush_left()]
    yield rf"\begin{{tabular}}{{{''.join(sides) or 'l'}}}"
    yield r"\toprule"
    *upper, last = grid.header()
    for line in upper:
        yield _line([rf"\multicolumn{{{span}}}{{c}}{{{text(words, 'c')}}}" for words, span in line])
        yield "".join(_rules(line))
    headings = (heading_lines(heading.text, wrapped=wrapped) for heading in last)
    yield _line([_stacked(lines, "b", side) for lines, side in zip(headings, sides, strict=True)])
    yield r"\midrule"
    for row in rows:
        if row > rows.start and grid.opens_group(row):
            yield r"\midrule" if row in grid.totals else r"\addlinespace"
        labels = grid.trail(row) if row == rows.start else grid.labels(row)
        cells = (rf"\textbf{{{text(_signed(cell))}}}" if cell.bold else text(_signed(cell)) for cell in grid.cells[row])
        yield _line([*map(text, labels), *cells])
    yield r"\bottomrule"
    yield r"\end{tabular}}"


def _stacked(lines: list[str], anchor: str, side: str) -> str:
    """Set lines one above the other, level with their neighbours at the top or the bottom."""
    body = r" \\ ".join(map(escape, lines))
    return rf"\begin{{tabular}}[{anchor}]{{@{{}}{side}@{{}}}}{body}\end{{tabular}}" if len(lines) > 1 else body


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _rules(line: list[Heading]) -> Iterator[str]:
    start = 1
    for text, span in line:
        if text:
            yield rf"\cmidrule(lr){{{start}-{start + span - 1}}}"
        start += span


def _signed(cell: Cell) -> str:
    return cell.text if cell.number is None else re.sub(r"(?<![\de])-", "−", cell.text)


def _character(character: str) -> str:
    if character in _SYMBOLS:
        return _SYMBOLS[character]
    if " " <= character <= "~":
        return character
    parts = unicodedata.normalize("NFD", character)
    if parts[0].isascii() and parts[1:] in _ACCENTS:
        return f"\\{_ACCENTS[parts[1:]]}{{{parts[0]}}}"
    plain = unicodedata.normalize("NFKC", character)
    if script := _SCRIPTS.get(unicodedata.decomposition(character).partition(" ")[0]):
        return f"{script}{{{escape(plain)}}}"
    return escape(plain) if plain != character else f"{{[}}U+{ord(character):04X}{{]}}"
