"""Everything that a study shows, from its ``runs.parquet`` alone: tables, plots and the report."""

import logging
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from relinet.analysis.data.findings import Finding, find_faults, grave_lines, read_claims
from relinet.analysis.data.runs import Runs, open_runs
from relinet.analysis.products import record_products
from relinet.analysis.report.appendix import provenance, run_list
from relinet.analysis.report.page import Page, Picture, Section, write_page
from relinet.analysis.report.standard import SUMMARY, paired_tests, standard_plots
from relinet.analysis.tables.grid import Grid
from relinet.analysis.tables.table_files import TABLE_SUFFIXES, write_table
from relinet.analysis.tables.tabulation import tabulate
from relinet.study.spec.outputs import Plot, Table

_log = logging.getLogger(__name__)


def publish(runs: Path, folder: Path) -> list[str]:
    """Write ``tables/``, ``plots/`` and ``report.html`` in ``folder``, and return the grave findings.

    A table or plot that the study declares takes the place of a standard one of the same name.
    """
    study = open_runs(runs)
    about = study.about
    press = _Press(study, folder)
    declared = [Section("Tables", press.tables(about.tables)), Section("Plots", pictures=press.plots(about.plots))]
    tables = press.tables({} if "summary" in about.tables else {"summary": SUMMARY})
    if "paired-tests" not in about.tables and (tests := paired_tests(study)):
        tables["paired-tests"] = press.write("paired-tests", tests)
    pictures = press.plots({name: plot for name, plot in standard_plots(study).items() if name not in about.plots})
    drawings = {name: pictures.pop(name) for name in pictures.keys() & {"designs"}}
    sections = [
        *declared,
        Section("Methods", tables, pictures),
        Section("Designs", pictures=drawings),
        Section("Runs", {"runs": run_list(study)} if len(study.frame) else {}, sortable=True),
        Section("Provenance", facts=provenance(study.frame)),
    ]
    findings = [*find_faults(read_claims(runs)), *press.findings()]
    write_page(_page(study, findings, sections), folder / "report.html")
    (folder / "plots").mkdir(exist_ok=True)
    record_products(folder, [*press.written, "report.html"])
    return grave_lines(findings)


def _page(runs: Runs, findings: list[Finding], sections: list[Section]) -> Page:
    frame = runs.frame
    counts = {"runs": len(frame), "instances": frame["instance"].nunique(), **frame["status"].value_counts().to_dict()}
    checked = (frame["check"] == "passed").sum()
    all_clear = f"No errors, stale runs or contradictions. Designs that passed the independent check: {checked:,}."
    return Page(runs.about.study, runs.about.description, counts, runs.caveat, findings, all_clear, sections)


class _Press:
    """Writes a study's tables and plots, and keeps track of the files and of the mistakes."""

    def __init__(self, runs: Runs, folder: Path) -> None:
        self._runs, self._folder = runs, folder
        self.written: list[str] = []
        self._mistakes: list[str] = []

    def tables(self, tables: Mapping[str, Table]) -> dict[str, Grid]:
        grids = {}
        for name, table in tables.items():
            grid, mistakes = tabulate(self._runs, table)
            self._note(f"tables.{name}", mistakes)
            grids[name] = self.write(name, replace(grid, title=grid.title or name))
        return grids

    def write(self, name: str, grid: Grid) -> Grid:
        for suffix in TABLE_SUFFIXES:
            write_table(grid, self._claim(f"tables/{name}{suffix}"))
        return grid

    def plots(self, plots: Mapping[str, Plot]) -> dict[str, Picture]:
        if not plots:
            return {}
        # Importing matplotlib takes longer than all the tables of a small study.
        from relinet.analysis.plots.plotting import draw_plot

        pictures = {}
        for name, plot in plots.items():
            png, pdf = self._claim(f"plots/{name}.png"), self._claim(f"plots/{name}.pdf")
            self._note(f"plots.{name}", draw_plot(self._runs, plot, [png, pdf]))
            pictures[name] = Picture(png.read_bytes(), plot.title, plot.notes)
        return pictures

    def findings(self) -> list[Finding]:
        advice = "Correct the study file and run it again, which solves nothing anew."
        cases = [(mistake, "") for mistake in self._mistakes]
        return [Finding("Mistakes in tables and plots", advice, len(cases), cases)] if cases else []

    def _claim(self, name: str) -> Path:
        self.written.append(name)
        return self._folder / name

    def _note(self, place: str, mistakes: list[str]) -> None:
        for mistake in mistakes:
            self._mistakes.append(f"{place}: {mistake}")
            _log.warning("warning: %s: %s", place, mistake)
