"""A network as GraphML."""

import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from relinet.errors import InputError
from relinet.formats.link_records import COLUMNS, link_records
from relinet.network import Link, Network

_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_graphml(network: Network) -> str:
    """Write a network, with its names as ids."""
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    axes = ("longitude", "latitude") if network.geographic else ("x", "y")
    records = link_records(network)
    columns = [name for name in COLUMNS[3:] if name in Link._fields or any(name in record for record in records)]
    for owner, names in (("node", axes), ("edge", columns)):
        for name in names:
            kind = "string" if name in ("status", "choice") else "double"
            SubElement(root, "key", {"id": name, "for": owner, "attr.name": name, "attr.type": kind})
    graph = SubElement(root, "graph", edgedefault="directed" if network.directed else "undirected")
    for node in network.nodes:
        _add_data(SubElement(graph, "node", id=node), dict(zip(axes, network.positions.get(node, ()), strict=False)))
    for link, record in zip(network.links, records, strict=True):
        edge = SubElement(graph, "edge", id=link.id, source=link.tail, target=link.head)
        _add_data(edge, {name: record.get(name) for name in columns})
    indent(root)
    text = tostring(root, encoding="unicode")
    if found := _NOT_XML.search(text):
        raise InputError(f"a name holds the character {found[0]!r}, which XML cannot. Write JSON instead.")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{text}\n'


def _add_data(element: Element, values: Mapping[str, float | str | None]) -> None:
    for key, value in values.items():
        if value is not None:
            SubElement(element, "data", key=key).text = value if isinstance(value, str) else repr(float(value))
