"""The availability of sites as a table, a JSON document, a CSV file and a map."""

import csv
import io
import json
import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from relinet.cli.printing import finite, print_rows
from relinet.evaluation import units
from relinet.evaluation.availability import Availability, Connection
from relinet.formats.syntax.csv_text import safe_cell
from relinet.formats.writers.geojson import to_geojson
from relinet.instance import Draft
from relinet.study.files import write_text

SUFFIXES = (".csv", ".json", ".geojson", ".png", ".svg", ".pdf")
FORMAT = 1

_FIGURES = ("availability", "unreliability", "nines", "downtime_minutes", "outages_a_year", "outage_hours")
_ENDS = ("unreliability_low", "unreliability_high")
_MAX_DECIMALS = 12


def document(found: Availability, shown: Sequence[Connection]) -> dict[str, Any]:
    rows = [{"site": each.site, "peer": each.peer, **_figures(each)} for each in shown]
    facts = {"exact": found.exact, "seconds": found.seconds, "message": found.message}
    counts = {"links": len(found.links), "left_out": found.left_out}
    return {"format": FORMAT, "hubs": found.hubs, **facts, **counts, "connections": rows}


def print_table(shown: Sequence[Connection]) -> None:
    """Print the columns that some row has."""
    headings = "site", "to", "availability", "unreliability", "95% interval", "nines", "minutes a year"
    rows = [(*headings, "outages a year", "hours each"), *map(_cells, shown)]
    print_rows(zip(*(column for column in zip(*rows, strict=True) if any(column[1:])), strict=True))


def write_connections(path: Path, draft: Draft, found: Availability, shown: Sequence[Connection], title: str) -> None:
    """Write the rows that are ``shown``, or a map of all sites, each with its worst connection."""
    suffix = path.suffix.lower()
    if suffix == ".csv":
        return write_text(path, _to_csv(shown, pairs=not found.hubs))
    if suffix == ".json":
        return write_text(path, json.dumps(finite(document(found, shown)), indent=1, ensure_ascii=False) + "\n")
    worst = {end: each for each in reversed(found.connections) for end in (each.site, each.peer) if end is not None}
    network = draft.network.keeping(found.links)
    if suffix == ".geojson":
        properties = {site: finite(_flat_figures(each)) for site, each in worst.items()}
        mapped = replace(draft, network=network, fields={"terminals": list(found.hubs)})
        return write_text(path, to_geojson(mapped, node_properties=properties))
    # matplotlib takes a second to load.
    from relinet.analysis.plots.drawing import node_map_figure
    from relinet.analysis.plots.style import save_figure

    minutes = {site: each.downtime_minutes for site, each in worst.items()}
    label = "Minutes a year cut off" + ("" if found.hubs else ", in the worst pair")
    path.parent.mkdir(parents=True, exist_ok=True)
    return save_figure(node_map_figure(network, minutes, label=label, terminals=found.hubs, title=title), path)


def _figures(each: Connection) -> dict[str, Any]:
    interval = each.unreliability_interval
    return {name: getattr(each, name) for name in _FIGURES} | {
        "exact": not interval,
        "unreliability_interval": interval,
    }


def _flat_figures(each: Connection) -> dict[str, Any]:
    figures = _figures(each)
    ends = figures.pop("unreliability_interval") or (None, None)
    return figures | dict(zip(_ENDS, ends, strict=True))


def _to_csv(shown: Sequence[Connection], *, pairs: bool) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, ["site", *["peer"] * pairs, *_FIGURES, "exact", *_ENDS], extrasaction="ignore")
    writer.writeheader()
    for each in shown:
        writer.writerow(
            {"site": safe_cell(each.site), "peer": safe_cell(each.peer or ""), **finite(_flat_figures(each))}
        )
    return text.getvalue()


def _cells(each: Connection) -> tuple[str | None, ...]:
    interval = each.unreliability_interval
    return (
        each.site,
        each.peer,
        _percent(each.unreliability),
        f"{each.unreliability:.5e}",
        "{:.4g} to {:.4g}".format(*interval) if interval else None,
        units.written_nines(each.unreliability),
        *(_brief(figure) for figure in (each.downtime_minutes, each.outages_a_year, each.outage_hours)),
    )


def _percent(unreliability: float) -> str:
    """Write an availability with three digits past its nines, rounded down so that none is claimed that is missed."""
    decimals = min(int(units.nines(unreliability)) + 1, _MAX_DECIMALS) if unreliability else 0
    missing = math.ceil(float(f"{100 * unreliability * 10**decimals:.10g}"))
    return f"{100 - missing / 10**decimals:.{decimals}f}%"


def _brief(figure: float | None) -> str | None:
    return None if figure is None else f"{figure:,.0f}" if figure >= 100 else f"{figure:.3g}"
