"""SNDlib's XML format, which gives the same network as the native one."""

from collections.abc import Mapping
from xml.etree.ElementTree import Element

from relinet.errors import InputError
from relinet.formats.options import ReadOptions
from relinet.formats.readers.sndlib import sndlib_listing
from relinet.formats.syntax.xml_text import parse_xml, text_of
from relinet.formats.tables.listing import Listing, TableRow

_NODE = {"x": "coordinates/x", "y": "coordinates/y"}
_LINK = {
    "source": "source",
    "target": "target",
    "pre-installed capacity": "preInstalledModule/capacity",
    "pre-installed capacity cost": "preInstalledModule/cost",
    "routing cost": "routingCost",
    "setup cost": "setupCost",
    "first module capacity": "additionalModules/addModule[1]/capacity",
    "first module cost": "additionalModules/addModule[1]/cost",
}
# Where the native format has a zero, this one has nothing.
_ZEROS = dict.fromkeys(("pre-installed capacity", "pre-installed capacity cost", "routing cost", "setup cost"), "0")


def read(text: str, options: ReadOptions) -> Listing:
    root = parse_xml(text)
    nodes, links = root.find("networkStructure/nodes"), root.find("networkStructure/links")
    if nodes is None or links is None:
        raise InputError("this XML has neither SNDlib's nodes and links nor GraphML's graph. Save it as one of them.")
    geographic = nodes.get("coordinatesType") == "geographical"
    return sndlib_listing(_rows(nodes, "node", _NODE, {}), _rows(links, "link", _LINK, _ZEROS), geographic)


def _rows(parent: Element, tag: str, paths: Mapping[str, str], defaults: Mapping[str, str]) -> list[TableRow]:
    rows = []
    for at, element in enumerate(parent.findall(tag), 1):
        cells = {"id": element.get("id"), **{column: text_of(element.find(path)) for column, path in paths.items()}}
        rows.append(TableRow(f"{tag} {at}", {**defaults, **{column: cell for column, cell in cells.items() if cell}}))
    return rows
