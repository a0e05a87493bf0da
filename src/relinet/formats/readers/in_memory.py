"""Networks that are Python objects already: drafts, networkx graphs and pandas frames."""

import math
from typing import Any

from relinet.formats.link_records import COLUMNS, link_records
from relinet.formats.options import ReadOptions
from relinet.formats.readers.dialects import with_map_units
from relinet.formats.tables.grid import Line, plain_cell, tidy
from relinet.formats.tables.link_list import link_table
from relinet.formats.tables.listing import Listing, Table, TableRow, graph_tables, plain_cells
from relinet.instance import Draft


def from_draft(draft: Draft) -> Listing:
    """List a draft again, so that options apply to it as to any file."""
    network = draft.network
    links = [TableRow(f"link {record['id']!r}", record) for record in link_records(network)]
    nodes = [
        TableRow(f"node {node!r}", {"node": node, **dict(zip("xy", network.positions.get(node, ()), strict=False))})
        for node in network.nodes
    ]
    return Listing(
        Table.of(links, {column: column for column in COLUMNS}),
        Table.of(nodes, {"name": "node"}),
        network.directed,
        network.geographic,
        draft.problem,
        draft.fields,
        draft.facts,
        routes={at: network.routes[link.id] for at, link in enumerate(network.links) if link.id in network.routes},
        is_deliberate=True,
    )


def from_graph(graph: Any, options: ReadOptions) -> Listing:
    """List a networkx graph. Its nodes are named by ``str``, whatever labels they have."""
    nodes = [TableRow(f"node {node!r}", {**_cells(data), "id": node}) for node, data in graph.nodes(data=True)]
    links = [
        TableRow(f"edge {tail!r}-{head!r}", {**_cells(data), "source": tail, "target": head})
        for tail, head, data in graph.edges(data=True)
    ]
    listing = Listing(*graph_tables(nodes, links, options.name_column, labels=()), directed=graph.is_directed())
    return with_map_units(listing, graph.graph)


def from_frame(frame: Any, options: ReadOptions) -> Listing:
    """List a pandas frame that has a row for each link, or is a matrix."""
    is_matrix = list(frame.index) == list(frame.columns) != list(range(len(frame)))
    if is_matrix or any(name is not None for name in frame.index.names):
        frame = frame.reset_index(allow_duplicates=True)
    cells = frame.astype(object).where(frame.notna(), "").itertuples(index=False, name=None)
    lines = [Line(f"row {at}", list(map(plain_cell, row))) for at, row in enumerate(cells)]
    unnamed = list(frame.columns) == list(range(frame.shape[1]))
    header = [] if unnamed or options.columns else [Line("the header", [str(column) for column in frame.columns])]
    return link_table(tidy([*header, *lines]), options)


def _cells(attributes: dict[Any, Any]) -> dict[str, Any]:
    return {k: v for k, v in plain_cells(attributes).items() if not (isinstance(v, float) and math.isnan(v))}
