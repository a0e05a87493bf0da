"""GraphML, with parallel links, loops, defaults, nested graphs and yEd's labels."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.syntax.xml_text import parse_xml, text_of
from relinet.formats.tables.listing import Listing, TableRow, graph_tables


def read(text: str, options: ReadOptions) -> Listing:
    root = parse_xml(text)
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise InputError(f"there are {len(graphs)} graphs. Keep exactly one in the file.")
    [graph] = graphs
    if graph.find(".//hyperedge") is not None:
        raise InputError("there is a hyperedge. Replace it by a node with ordinary edges.")
    keys = {key.get("id", ""): key for key in root.findall("key")}
    nodes, links = (_rows(graph, tag, keys) for tag in ("node", "edge"))
    default = "true" if graph.get("edgedefault", "").lower() == "directed" else "false"
    directions = {edge.get("directed", default).lower() in ("true", "1") for edge in graph.iter("edge")}
    if len(directions) > 1 and options.directed is None:
        raise InputError("some edges are directed and some are not. Choose with --directed or --undirected.")
    directed = any(directions) if directions else default == "true"
    return Listing(*graph_tables(nodes, links, options.name_column), directed=directed)


def _rows(graph: Element, tag: str, keys: Mapping[str, Element]) -> list[TableRow]:
    names = {name: key.get("attr.name", name) for name, key in keys.items()}
    own = {name: key for name, key in keys.items() if key.get("for", "all") in (tag, "all")}
    defaults = {names[name]: text_of(key.find("default")) for name, key in own.items()}
    rows = []
    for at, element in enumerate(graph.iter(tag), 1):
        cells = dict(defaults)
        for data in element.findall("data"):
            if len(data) == 0:
                cells[names.get(key := data.get("key", ""), key)] = text_of(data)
            elif tag == "node" and not cells.get("label"):
                cells["label"] = text_of(data.find(".//NodeLabel"))
        # networkx writes a link's key as its id, so an id among the data is the better one.
        marks = ("source", "target") if tag == "edge" and cells.get("id") else ("id", "source", "target")
        cells |= {key: element.get(key, "") for key in marks if key in element.attrib}
        rows.append(TableRow(f"{tag} {at}", {key: cell for key, cell in cells.items() if cell}))
    return rows
