import csv
import io
import shutil
import subprocess
from dataclasses import replace

import pytest

from relinet.analysis.tables.grid import MISSING, Cell, Grid, number_cell
from relinet.analysis.tables.table_files import to_csv, to_markdown, to_text, write_table
from relinet.errors import InputError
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


@pytest.mark.skipif(not (shutil.which("pdflatex") and shutil.which("pdftotext")), reason="needs pdflatex and pdftotext")
def test_latex_compiles_fits_the_page_and_prints_names_as_they_are(tmp_path):
    symbols = "".join(map(chr, [*range(33, 0x180), *range(0x391, 0x3D0), *range(0x2010, 0x20A0)]))
    long = Grid(
        [("Symbols",)], [[Cell(symbols[at::90])] for at in range(90)], [(f"row{at}",) for at in range(90)], ("",)
    )
    grids = {"nested": NESTED, "a_b.c": NAMES, "long": long, "empty": Grid([], [], notes=["Nothing"])}
    for name, grid in grids.items():
        write_table(grid, tmp_path / f"{name}.tex")
    body = "".join(rf"\input{{{name}.tex}}" for name in grids)
    preamble = r"\documentclass{article}\usepackage{booktabs,graphicx}"
    (tmp_path / "main.tex").write_text(rf"{preamble}\begin{{document}}{body}\end{{document}}")
    command = ["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "main.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert log.returncode == 0, log.stdout
    assert "Overfull" not in log.stdout
    assert "too large" not in log.stdout
    printed = subprocess.check_output(["pdftotext", "main.pdf", "-"], cwd=tmp_path, encoding="utf-8").replace(" ", "")
    for text in ("<script>alert(1)</script>", "=1+1", "$x$", "b%", "[U+6771]", "row0", "row89", "(continued)"):
        assert text in printed
