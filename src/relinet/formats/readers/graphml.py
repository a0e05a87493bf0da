"""GraphML, with parallel links, loops, defaults, nested graphs and yEd's labels and arrows."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.readers.dialects import Arrows, drawn_listing, with_map_units
from relinet.formats.syntax.xml_text import parse_xml, text_of
from relinet.formats.tables.listing import Listing, TableRow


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
    arrows = list(map(_arrows, graph.iter("edge")))
    boxes = {node.get("id", "") for node in graph.iter("node") if node.find("graph") is not None}
    listing = drawn_listing(nodes, links, options, directed=directed, arrows=arrows, boxes=boxes)
    names = {name: key.get("attr.name") for name, key in keys.items()}
    return with_map_units(listing, {names.get(data.get("key", "")): text_of(data) for data in graph.findall("data")})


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
            elif not cells.get("label"):
                cells["label"] = _label(data)
        # networkx writes a link's key as its id, so an id among the data is the better one.
        marks = ("source", "target") if tag == "edge" and cells.get("id") else ("id", "source", "target")
        cells |= {key: element.get(key, "") for key in marks if key in element.attrib}
        rows.append(TableRow(f"{tag} {at}", {key: cell for key, cell in cells.items() if cell}))
    return rows


def _label(data: Element) -> str:
    """The first label that has a text, as yEd or yEd Live draws it."""
    drawn = (element for element in data.iter() if element.tag in ("NodeLabel", "EdgeLabel", "Label.Text", "Label"))
    texts = (element.get("Text", "") if element.tag == "Label" else text_of(element) for element in drawn)
    return next(filter(None, texts), "")


def _arrows(edge: Element) -> Arrows | None:
    if (arrows := next(edge.iter("Arrows"), None)) is None:
        return None
    return arrows.get("source", "none") != "none", arrows.get("target", "none") != "none"
