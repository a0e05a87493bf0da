"""Everything that a study shows, from its ``runs.parquet`` alone: tables, plots and the report."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from relinet.analysis.data.findings import Finding, find_faults, grave_lines, read_claims
from relinet.analysis.data.reference import references_for
from relinet.analysis.data.runs import Runs, open_runs
from relinet.analysis.products import record_products
from relinet.analysis.report.page import Page, Picture, Section, write_page
from relinet.analysis.report.paired import paired_tests
from relinet.analysis.report.provenance import provenance
from relinet.analysis.report.run_list import run_list
from relinet.analysis.report.standard import brief_table, standard_plots, standard_tables
from relinet.analysis.tables.grid import Grid
from relinet.analysis.tables.table_files import TABLE_SUFFIXES, to_text, write_table
from relinet.analysis.tables.tabulation import tabulate
from relinet.errors import InputError, located, unknown

_log = logging.getLogger(__name__)
_TESTS = "paired-tests"


def publish(runs: Path, folder: Path, *, reference: Sequence[str] = (), against: Sequence[Path] = ()) -> list[str]:
    """Write ``tables/``, ``plots/`` and ``report.html`` in ``folder``, and return the grave findings.

    A table or plot that the study declares takes the place of a standard one of the same name. ``reference`` replaces
    the study's choice for the paired tests, and the runs in the files ``against`` add to the best designs and bounds,
    as the reference runs do.
    """
    against = [*against, *references_for(runs)]
    study = _with_reference(open_runs(runs, against), reference)
    about = study.about
    press = _Press(study)
    tables, pictures = press.write_tables(folder), press.write_plots(folder)
    drawings = {"designs"} - set(about.plots)
    judges = {"Judged against": ", ".join(path.name for path in against)} if against else {}
    sections = [
        Section("Tables", {name: tables.pop(name) for name in about.tables}),
        Section("Plots", pictures={name: pictures.pop(name) for name in about.plots}),
        Section("Methods", tables, {name: picture for name, picture in pictures.items() if name not in drawings}),
        Section("Designs", pictures={name: picture for name, picture in pictures.items() if name in drawings}),
        Section("Runs", runs=run_list(study) if len(study.frame) else None),
        Section("Provenance", facts=provenance(study.frame) | judges),
    ]
    findings = [*find_faults(read_claims(runs), against), *press.findings()]
    write_page(_page(study, findings, sections), folder / "report.html")
    (folder / "plots").mkdir(exist_ok=True)
    record_products(folder, [*press.written, "report.html"], _brief(study))
    return grave_lines(findings)


def publish_one(runs: Path, target: Path) -> None:
    """Write the one table or plot that ``target`` names: ``.../tables/NAME.tex`` or ``.../plots/NAME.pdf``, say."""
    press = _Press(open_runs(runs, references_for(runs)))
    with located(target):
        if target.parent.name not in ("tables", "plots"):
            raise InputError("this is no table or plot. Name a file in tables/ or in plots/.")
        names = list(press.tables if target.parent.name == "tables" else press.plots)
        if target.stem not in names:
            raise unknown(target.parent.name.removesuffix("s"), target.stem, names)
    if target.parent.name == "tables":
        write_table(press.grid(target.stem), target)
    else:
        press.picture(target.stem, [target])


def _with_reference(runs: Runs, reference: Sequence[str]) -> Runs:
    known = dict.fromkeys([*runs.frame["method"].unique(), *runs.frame["method_label"].unique()])
    if missing := [label for label in reference if label not in known]:
        with located("--reference"):
            raise unknown("method", missing[0], known)
    return replace(runs, about=runs.about.model_copy(update={"reference": list(reference)})) if reference else runs


def _page(runs: Runs, findings: list[Finding], sections: list[Section]) -> Page:
    frame = runs.frame
    counts = {"runs": len(frame), "instances": frame["instance"].nunique(), **frame["status"].value_counts().to_dict()}
    checked = (frame["check"] == "passed").sum()
    all_clear = f"No errors, stale runs or contradictions. Designs that passed the independent check: {checked:,}."
    return Page(runs.about.study, runs.about.description, counts, runs.caveat, findings, all_clear, sections)


def _brief(runs: Runs) -> str:
    """Sum a study up for the terminal. Advice is left to the command, which knows what was typed."""
    grid, _ = tabulate(runs, brief_table(runs))
    return to_text(replace(grid, caveat=runs.caveat, notes=[" ".join(grid.notes)]))


class _Press:
    """Makes a study's tables and plots by name, and keeps track of the files and of the mistakes."""

    def __init__(self, runs: Runs) -> None:
        self._runs = runs
        tests = None if _TESTS in runs.about.tables else paired_tests(runs)
        self.tables = standard_tables(runs) | ({_TESTS: tests} if tests else {}) | runs.about.tables
        self.plots = standard_plots(runs) | runs.about.plots
        self.written: list[str] = []
        self._mistakes: list[str] = []

    def grid(self, name: str) -> Grid:
        if isinstance(table := self.tables[name], Grid):
            return table
        grid, mistakes = tabulate(self._runs, table)
        self._note(f"tables.{name}", mistakes)
        return replace(grid, title=grid.title or name)

    def picture(self, name: str, paths: Sequence[Path]) -> Picture:
        # Importing matplotlib takes longer than all the tables of a small study.
        from relinet.analysis.plots.plotting import draw_plot

        plot = self.plots[name]
        drawn = draw_plot(self._runs, plot, paths)
        self._note(f"plots.{name}", filter(None, [drawn.mistake]))
        return Picture(paths[0].read_bytes(), plot.title, plot.notes, drawn.chart)

    def write_tables(self, folder: Path) -> dict[str, Grid]:
        grids = {name: self.grid(name) for name in self.tables}
        for name, grid in grids.items():
            for path in self._claim(folder, f"tables/{name}", TABLE_SUFFIXES):
                write_table(grid, path)
        return grids

    def write_plots(self, folder: Path) -> dict[str, Picture]:
        return {name: self.picture(name, self._claim(folder, f"plots/{name}", (".png", ".pdf"))) for name in self.plots}

    def findings(self) -> list[Finding]:
        advice = "Correct the study file and run it again, which solves nothing anew."
        cases = [(mistake, "") for mistake in self._mistakes]
        return [Finding("Mistakes in tables and plots", advice, len(cases), cases)] if cases else []

    def _claim(self, folder: Path, stem: str, suffixes: Sequence[str]) -> list[Path]:
        self.written += [stem + suffix for suffix in suffixes]
        return [folder / (stem + suffix) for suffix in suffixes]

    def _note(self, place: str, mistakes: Iterable[str]) -> None:
        for mistake in mistakes:
            self._mistakes.append(f"{place}: {mistake}")
            _log.warning("warning: %s: %s", place, mistake)
