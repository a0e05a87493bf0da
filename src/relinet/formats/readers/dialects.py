"""What the programs that write graph files mean by them: yEd by its arrows and boxes, OSMnx by its units."""

import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.tables.direction import MIXED
from relinet.formats.tables.listing import Listing, TableRow, graph_tables

Arrows = tuple[bool, bool]
"""Whether an edge is drawn with an arrowhead at its source, and at its target."""


def drawn_listing(
    nodes: Sequence[TableRow],
    links: Sequence[TableRow],
    options: ReadOptions,
    *,
    directed: bool,
    arrows: Sequence[Arrows | None],
    boxes: Collection[str],
) -> Listing:
    """List a graph as it is drawn. yEd calls every graph directed, and every box around a group a node."""
    how = {}
    ends = {row.cells.get(key) for row in links for key in ("source", "target") if boxes}
    kept = [row for row in nodes if str(row.cells.get("id")) not in boxes or row.cells["id"] in ends]
    if len(kept) < len(nodes):
        how["groups"] = f"{len(nodes) - len(kept):,} left out, as boxes without links"
    if directed and any(arrows) and options.directed is not False and not options.merge_both_ways:
        one_way = {heads is None or heads[0] != heads[1] for heads in arrows}
        if len(one_way) > 1 and options.directed is None:
            raise InputError(f"by their arrows, {MIXED}")
        directed = any(one_way)
        links = [_reversed(row) if heads == (True, False) else row for row, heads in zip(links, arrows, strict=True)]
        how["direction"] = "as the arrows are drawn"
    return Listing(*graph_tables(kept, links, options.name_column), directed=directed, how=how)


def with_map_units(listing: Listing, graph: Mapping[Any, Any]) -> Listing:
    """Apply a graph's own attributes: OSMnx measures in metres, and a ``crs`` may say that x and y are degrees."""
    if "osmnx" in str(graph.get("created_with", "")).lower():
        listing = replace(listing, links=replace(listing.links, length_unit="m"))
    return replace(listing, geographic=True) if names_degrees(str(graph.get("crs", ""))) else listing


def names_degrees(crs: str) -> bool:
    """Whether the name of a coordinate reference system is that of WGS 84, ETRS89 or NAD83."""
    return bool(re.search(r"(?i)epsg\W+(4326|4258|4269)\W*$|crs:?84|proj=longlat", crs))


def _reversed(row: TableRow) -> TableRow:
    swapped = {"source": "target", "target": "source"}
    return TableRow(row.place, {swapped.get(key, key): cell for key, cell in row.cells.items()})
