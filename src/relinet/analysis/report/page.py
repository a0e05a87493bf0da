"""A self-contained HTML page of findings, tables and plots."""

import base64
import struct
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from relinet import __version__
from relinet.analysis.data.findings import Finding
from relinet.analysis.plots.chart import Chart
from relinet.analysis.report.content import MAX_ROWS, Content
from relinet.analysis.report.packing import plotting_library
from relinet.analysis.report.run_list import RunList
from relinet.analysis.report.templating import template
from relinet.analysis.tables.grid import Grid
from relinet.study.files import write_text


@dataclass(frozen=True)
class Picture:
    """A PNG file's content with its caption. In a browser, its ``chart`` takes its place."""

    png: bytes
    title: str
    notes: Sequence[str] = ()
    chart: Chart | None = None

    @property
    def address(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}"

    @property
    def width(self) -> int:
        """The width on the page, at which its lettering is the size of the page's."""
        return round(0.66 * struct.unpack(">I", self.png[16:20])[0])


@dataclass(frozen=True)
class Section:
    """Tables and pictures by name, facts by label, and the list of runs. A section without any is left out."""

    title: str
    tables: Mapping[str, Grid] = field(default_factory=dict)
    pictures: Mapping[str, Picture] = field(default_factory=dict)
    facts: Mapping[str, str] = field(default_factory=dict)
    runs: RunList | None = None


@dataclass(frozen=True)
class Page:
    """``counts`` stand under the title, and ``all_clear`` in place of the findings if there are none."""

    title: str
    description: str
    counts: Mapping[str, int]
    caveat: str
    findings: Sequence[Finding]
    all_clear: str
    sections: Sequence[Section]


def write_page(page: Page, path: Path) -> None:
    """Write a page. It carries scripts and their library only if it has a chart or the list of runs."""
    sections = [part for part in page.sections if part.tables or part.pictures or part.facts or part.runs]
    content = Content(next((section.runs for section in sections if section.runs), None))
    constants = {"version": __version__, "most_rows": MAX_ROWS, "library": plotting_library}
    write_text(path, template("page.html").render(page=page, sections=sections, content=content, **constants))
