"""A comparison's files: its table, its plot, and a page with both."""

from pathlib import Path

import numpy as np
import pandas as pd

from relinet.analysis.data.statistics import SHORTEST
from relinet.analysis.plots.style import GREY, log_scale, new_figure, plot_points, shortened
from relinet.analysis.report.appendix import provenance
from relinet.analysis.report.comparison import SIDES, Comparison
from relinet.analysis.report.page import Page, Picture, Section, write_page
from relinet.analysis.tables.table_files import TABLE_SUFFIXES, write_table

_MAX_NAMED = 16


def write_comparison(comparison: Comparison, folder: Path) -> Path:
    """Write ``comparison.*`` in every format, and return the page's path."""
    grid, stem = comparison.grid(), folder / "comparison"
    for suffix in TABLE_SUFFIXES:
        write_table(grid, stem.with_suffix(suffix))
    png = stem.with_suffix(".png")
    _plot_times(comparison.pairs, png, stem.with_suffix(".pdf"))
    picture = Picture(png.read_bytes(), "Each pair's times: below the diagonal, the new run is faster")
    sides = zip(SIDES, (comparison.old, comparison.new), strict=True)
    sections = [
        Section("Methods", {"comparison": grid}, {"comparison": picture}),
        *(Section(f"Provenance of the {side} runs", facts=provenance(runs.frame)) for side, runs in sides),
    ]
    old, new = comparison.unpaired
    counts = {"pairs": len(comparison.pairs), "only old": old, "only new": new}
    all_clear = "No run contradicts another, and whatever was solved still is."
    page = Page(grid.title, "", counts, comparison.caveat, comparison.findings, all_clear, sections)
    write_page(page, stem.with_suffix(".html"))
    return stem.with_suffix(".html")


def _plot_times(pairs: pd.DataFrame, *paths: Path) -> None:
    times = np.maximum(pairs[["time_old", "time_new"]], SHORTEST)
    span = (times.min(axis=None) / 1.5, times.max(axis=None) * 1.5)
    with new_figure(*paths, size=(6.4, 4.4)) as figure:
        axes = figure.subplots()
        axes.plot(span, span, color=GREY, linewidth=0.8)
        legend = {}
        for look, (method, group) in enumerate(times.groupby(pairs["method"], sort=False)):
            legend[shortened(method, 28)] = plot_points(axes, group["time_old"], group["time_new"], look)
        log_scale(axes, "x")
        log_scale(axes, "y")
        axes.set(xlim=span, ylim=span, aspect="equal", xlabel="Old time (s)", ylabel="New time (s)")
        axes.legend([*legend.values()][:_MAX_NAMED], [*legend][:_MAX_NAMED], loc="upper left", bbox_to_anchor=(1, 1))
