import csv
import io
import re
import shutil
import subprocess
from dataclasses import replace

import pytest

from relinet.analysis.tables.grid import MISSING, Cell, Grid, number_cell
from relinet.analysis.tables.latex import to_latex
from relinet.analysis.tables.table_files import to_csv, to_markdown, to_text, write_table
from relinet.errors import InputError
from relinet.study.spec.outputs import Latex
from tests.analysis.made_up import AWKWARD

NESTED = Grid(
    columns=[("auto", "T", "here"), ("auto", "T", "paper"), ("auto", "N", "")],
    cells=[
        [number_cell(1 / 3)._replace(bold=True), Cell("1.70"), number_cell(1200)],
        [number_cell(-0.001, ".1f"), MISSING, number_cell(None)],
    ],
    rows=[("g", "1"), ("g", "2")],
    stub=("Graph", "n"),
    title="Times",
)
NAMES = Grid(
    columns=[(name, name) for name in AWKWARD],
    cells=[[Cell(name) for name in AWKWARD] for _ in AWKWARD],
    rows=[(name,) for name in AWKWARD],
    stub=("=name",),
    title=" ".join(AWKWARD),
    notes=[*AWKWARD, "two\n\nlines -- \x1b[31m"],
)
WIDE = Grid(
    columns=[(f"method {at}", label) for at in range(8) for label in ("Solved", "Time in seconds", "Nodes")],
    cells=[[number_cell(10_000 * row + column) for column in range(24)] for row in range(1, 13)],
    rows=[(f"network{row}",) for row in range(12)],
    stub=("Network",),
    title="Wide",
)
needs_latex = pytest.mark.skipif(
    not all(map(shutil.which, ("pdflatex", "pdftotext"))), reason="needs pdflatex, pdftotext"
)


def compiled(folder, grids, *flags):
    """Set tables in an article, and give what pdftotext reads there."""
    for name, grid in grids.items():
        write_table(grid, folder / f"{name}.tex")
    body = "".join(rf"\input{{{name}.tex}}" for name in grids)
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}"
    (folder / "main.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
    log = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    assert log.returncode == 0, log.stdout
    assert "Overfull" not in log.stdout
    assert "too large" not in log.stdout
    return subprocess.check_output(["pdftotext", *flags, "main.pdf", "-"], cwd=folder, encoding="utf-8")


def test_markdown_is_aligned_and_repeats_no_heading():
    assert to_markdown(NESTED).splitlines() == [
        "**Times**",
        "",
        "|         |     |      auto |         |       |",
        "| ------- | --- | --------: | ------: | ----: |",
        "|         |     |       *T* |         |       |",
        "| *Graph* | *n* |    *here* | *paper* |   *N* |",
        "| g       | 1   | **0.333** |    1.70 | 1,200 |",
        "|         | 2   |       0.0 |       — |     — |",
    ]


def test_csv_keeps_every_digit_and_every_heading():
    assert to_csv(NESTED).splitlines() == [
        "Graph,n,auto / T / here,auto / T / paper,auto / N",
        "g,1,0.3333333333333333,1.70,1200",
        "g,2,-0.001,,",
    ]


@pytest.mark.parametrize("grid", [NESTED, Grid([], [])])
@pytest.mark.parametrize("suffix", [".md", ".tex", ".csv"])
def test_every_format_carries_the_caveat(tmp_path, grid, suffix):
    write_table(replace(grid, caveat="Partial: 1 of 2"), tmp_path / f"t{suffix}")
    assert "Partial: 1 of 2" in (tmp_path / f"t{suffix}").read_text(encoding="utf-8")


def test_an_unknown_suffix_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"Use one of: \.md, \.tex, \.csv"):
        write_table(NESTED, tmp_path / "t.xlsx")


def test_no_csv_cell_is_a_formula():
    cells = [cell for line in csv.reader(io.StringIO(to_csv(NAMES))) for cell in line]
    assert "'=1+1" in cells
    assert not any(cell.startswith("=") for cell in cells)


def test_names_stay_text_in_markdown():
    from markdown_it import MarkdownIt

    tokens = MarkdownIt().enable("table").parse(to_markdown(NAMES))
    inlines = [[child for child in token.children if child.content] for token in tokens if token.type == "inline"]
    assert {child.type for children in inlines for child in children} == {"text"}
    texts = ["".join(child.content for child in children) for children in inlines]
    for name in AWKWARD:
        # Two headings, a row's heading, a column of cells and a note.
        assert texts.count(name) == 4 + len(AWKWARD)


def test_the_terminal_gets_no_control_characters():
    assert all(line.isprintable() for line in to_text(NAMES).split("\n"))


def test_a_caption_is_latex_only_when_asked_to_be():
    assert r"\caption{\$x\$}" in to_latex(replace(NESTED, title="$x$"))
    assert r"\caption{$y$}" in to_latex(replace(NESTED, title="$x$", latex=Latex(caption="$y$")))


def test_a_wide_table_is_split_between_its_groups_and_repeats_its_stub():
    text = to_latex(WIDE)
    assert text.count("network11 ") == text.count(r"\toprule") > 1
    assert [text.count(f"method {at}") for at in range(8)] == [1] * 8
    assert to_latex(replace(WIDE, latex=Latex(width=2000))).count(r"\toprule") == 1


@needs_latex
@pytest.mark.parametrize("turn", [False, True])
def test_every_number_of_a_wide_table_is_printed_legibly(tmp_path, turn):
    page = compiled(tmp_path, {"wide": replace(WIDE, latex=Latex(turn=turn))}, "-bbox")
    words = re.findall(r'xMin="(\S+)" yMin="(\S+)" xMax="(\S+)" yMax="(\S+)">(\d+,\d+)<', page)
    assert sorted(word[-1] for word in words) == sorted(cell.text for line in WIDE.cells for cell in line)
    # At 8 points, the five digits and the comma of the shortest number are 23.6 points long.
    lengths = [float(y1) - float(y0) if turn else float(x1) - float(x0) for x0, y0, x1, y1, _ in words]
    assert min(lengths) > 23


@needs_latex
def test_latex_compiles_fits_the_page_and_prints_names_as_they_are(tmp_path):
    symbols = "".join(map(chr, [*range(33, 0x180), *range(0x391, 0x3D0), *range(0x2010, 0x20A0)]))
    long = Grid(
        [("Symbols",)], [[Cell(symbols[at::90])] for at in range(90)], [(f"row{at}",) for at in range(90)], ("",)
    )
    grids = {"nested": NESTED, "a_b.c": NAMES, "long": long, "empty": Grid([], [], notes=["Nothing"])}
    printed = compiled(tmp_path, grids).replace(" ", "")
    for text in ("<script>alert(1)</script>", "=1+1", "$x$", "b%", "[U+6771]", "row0", "row89", "(continued)"):
        assert text in printed
