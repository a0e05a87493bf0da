"""A comparison's files: its table, its plot, and a page with both."""

from pathlib import Path

import numpy as np

from relinet.analysis.data.statistics import SHORTEST
from relinet.analysis.plots.chart import MAX_SERIES, Chart, Panel, Scale, Trace
from relinet.analysis.plots.rendering import render
from relinet.analysis.report.comparison import SIDES, Comparison
from relinet.analysis.report.page import Page, Picture, Section, write_page
from relinet.analysis.report.provenance import provenance
from relinet.analysis.tables.table_files import TABLE_SUFFIXES, write_table


def write_comparison(comparison: Comparison, folder: Path) -> Path:
    """Write ``comparison.*`` in every format, and return the page's path."""
    grid, stem = comparison.grid(), folder / "comparison"
    for suffix in TABLE_SUFFIXES:
        write_table(grid, stem.with_suffix(suffix))
    png = stem.with_suffix(".png")
    chart = _times(comparison)
    render(chart, [png, stem.with_suffix(".pdf")])
    picture = Picture(png.read_bytes(), "Each pair's times: below the diagonal, the new run is faster", chart=chart)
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


def _times(comparison: Comparison) -> Chart:
    pairs = comparison.pairs.dropna(subset=["time_old", "time_new"])
    times = np.maximum(pairs[["time_old", "time_new"]], SHORTEST)
    span = (times.min(axis=None) / 1.5, times.max(axis=None) * 1.5) if len(times) else (0.1, 10.0)
    traces = []
    for look, (method, group) in enumerate(times.groupby(pairs["method"], sort=False)):
        texts = [f"{run.time_new:.3g} on {run.network_new}" for run in pairs.loc[group.index].itertuples()]
        traces.append(
            Trace(method, look, "points", group["time_old"].to_numpy(), group["time_new"].to_numpy(), texts=texts)
        )
    remarks = [f"The first {MAX_SERIES} of {len(traces)} methods"] if len(traces) > MAX_SERIES else []
    if cut := (pairs["hit_limit_old"] | pairs["hit_limit_new"]).sum():
        remarks.append(f"Pairs in which a time is the limit: {cut:,}")
    x, y = (Scale(f"{side.title()} time (s)", log=True, limits=span) for side in SIDES)
    return Chart([Panel(x, y, traces[:MAX_SERIES], remarks, diagonal=True)], caveat=comparison.caveat)
