"""Tables as LaTeX that pdflatex compiles with the package booktabs."""

import re
import unicodedata
from collections.abc import Iterator

from relinet.analysis.tables.grid import Cell, Grid, Heading, inline

_ROWS_A_PAGE = 33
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
    """Write a table as a float, shrunk to the line if too wide, and continued in further floats if too long."""
    lines = [r"% Needs the package booktabs. With graphicx, a table that is too wide shrinks to fit."]
    count = len(grid.cells)
    pages = max(-(-count // _ROWS_A_PAGE), 1)
    for page in range(pages):
        lines += [r"\begin{table}[htbp]", r"\centering"]
        if page:
            lines += [r"\addtocounter{table}{-1}", rf"\caption[]{{{escape(grid.title)} (continued)}}"]
        else:
            lines.append(rf"\caption{{{escape(grid.title)}}}")
            lines += [rf"\label{{tab:{re.sub(r'[^A-Za-z0-9.-]', '-', label)}}}"] if label else []
        lines += [r"\smallskip", _FIT, *_tabular(grid, range(page * count // pages, (page + 1) * count // pages))]
        remarks = grid.remarks if page == pages - 1 else [grid.caveat]
        lines += [rf"\par\smallskip{{\footnotesize {escape(remark)}\par}}" for remark in remarks if remark]
        lines += [r"\end{table}", *([r"\clearpage"] if page < pages - 1 else [])]
    return "\n".join(lines) + "\n"


def _tabular(grid: Grid, rows: range) -> Iterator[str]:
    alignment = "".join("l" if left else "r" for left in grid.flush_left())
    yield rf"\begin{{tabular}}{{{alignment or 'l'}}}"
    yield r"\toprule"
    *upper, last = grid.header()
    for line in upper:
        yield _line([rf"\multicolumn{{{span}}}{{c}}{{{escape(text)}}}" for text, span in line])
        yield "".join(_rules(line))
    yield _line([escape(heading.text) for heading in last])
    yield r"\midrule"
    for row in rows:
        if row > rows.start and grid.opens_group(row):
            yield r"\midrule" if row in grid.totals else r"\addlinespace"
        labels = grid.trail(row) if row == rows.start else grid.labels(row)
        yield _line([*map(escape, labels), *map(_cell, grid.cells[row])])
    yield r"\bottomrule"
    yield r"\end{tabular}}"


def _line(cells: list[str]) -> str:
    return " & ".join(cells) + r" \\"


def _rules(line: list[Heading]) -> Iterator[str]:
    start = 1
    for text, span in line:
        if text:
            yield rf"\cmidrule(lr){{{start}-{start + span - 1}}}"
        start += span


def _cell(cell: Cell) -> str:
    text = escape(cell.text if cell.number is None else re.sub("^-", "−", cell.text))
    return rf"\textbf{{{text}}}" if cell.bold else text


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
