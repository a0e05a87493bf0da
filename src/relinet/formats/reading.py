"""Reading a network from whatever holds one."""

import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from os import PathLike, fspath
from pathlib import Path
from typing import Any

from relinet.errors import InputError, located
from relinet.formats import delimited
from relinet.formats.assembly import Places, Reading, assemble, read_places
from relinet.formats.in_memory import from_draft, from_frame, from_graph
from relinet.formats.instance_file import anchored, from_document
from relinet.formats.json_text import parse_json
from relinet.formats.listing import Listing
from relinet.formats.node_link import from_node_link
from relinet.formats.options import ReadOptions
from relinet.formats.text import decode, read_bytes
from relinet.formats.topologies import PREFIX, read_topology
from relinet.instance import Draft
from relinet.network import Network
from relinet.validation import validate

__all__ = ["ReadOptions", "Reading", "read", "read_network"]

_MODULES = {"csv": "delimited"}


def read_network(source: Any, **options: Any) -> Draft:
    """Read a file, a name such as ``topohub:sndlib/geant``, a networkx graph, a pandas frame, a network or a draft.

    The options are those of :class:`ReadOptions`. Whatever had to be assumed is issued as a warning.

    >>> read_network("topohub:sndlib/geant", failure=0.01).network
    <Network: 22 nodes, 36 edges>
    """
    if isinstance(source, Network | Draft) and not options:
        return source if isinstance(source, Draft) else Draft(source)
    reading = read(source, validate(ReadOptions, options, key="option"))
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=2)
    return reading.draft


def read(source: Any, options: ReadOptions) -> Reading:
    """Read a network, and tell how."""
    if not isinstance(source, str | PathLike):
        return _complete(_list_object(source, options), options)
    with located(name := fspath(source)):
        if name.startswith(PREFIX):
            listing = _told(read_topology(name.removeprefix(PREFIX), options), format="topohub")
        else:
            listing = _list_file(Path(name), options)
        reading = _complete(listing, options)
    return replace(reading, warnings=[f"{name}: {warning}" for warning in reading.warnings])


def _list_object(source: Any, options: ReadOptions) -> Listing:
    if isinstance(source, Network | Draft):
        return from_draft(source if isinstance(source, Draft) else Draft(source))
    if isinstance(source, Mapping):
        return _list_document(source, options)
    if hasattr(source, "is_directed"):
        return from_graph(source, options)
    if hasattr(source, "itertuples"):
        return from_frame(source, options)
    wanted = "a path, a topohub name, a networkx graph, a pandas frame or a relinet.Network"
    raise InputError(f"a {type(source).__name__} is not a network. Give {wanted}.")


def _list_file(path: Path, options: ReadOptions) -> Listing:
    text, encoding, doubts = decode(read_bytes(path), options.encoding)
    name = options.format or _recognise(text)
    if name in ("json", "instance", "node-link"):
        listing = _list_document(parse_json(text), options, path.parent)
    else:
        module = import_module(f"relinet.formats.{_MODULES.get(name, name.replace('-', '_'))}")
        listing = _told(module.read(text, options), format=name)
    return replace(listing, how={**listing.how, "encoding": encoding}, warnings=[*doubts, *listing.warnings])


def _recognise(text: str) -> str:
    if text.lstrip().startswith("{"):
        return "json"
    if text.lstrip().startswith("?SNDlib"):
        return "sndlib"
    return "rcsp" if re.match(r"\s*\d+ +\d+ +(\d+) *\n\s*0( 0)* *\n", text) else "csv"


def _list_document(document: Any, options: ReadOptions, folder: Path = Path()) -> Listing:
    ours = not isinstance(document, Mapping) or bool({"format", "problem"} & document.keys())
    if options.format == "instance" or (ours and options.format is None):
        return _told(from_draft(anchored(from_document(document), folder)), format="instance")
    return _told(from_node_link(document, options), format="node-link")


def _told(listing: Listing, **how: str) -> Listing:
    return replace(listing, how={**how, **listing.how})


def _complete(listing: Listing, options: ReadOptions) -> Reading:
    return assemble(listing, _places(listing, options), options)


def _places(listing: Listing, options: ReadOptions) -> Places:
    if options.nodes is None:
        return read_places(listing.nodes, listing.geographic, options)
    links = listing.links
    ends = {str(row.cells.get(links.roles[role])) for row in links.rows for role in ("from", "to")}
    with located(options.nodes):
        table = delimited.read_nodes(decode(read_bytes(options.nodes), options.encoding).text, options, ends)
        return read_places(table, None, options)
