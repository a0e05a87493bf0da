"""Reading a network from whatever holds one."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from importlib import import_module
from os import PathLike, fsdecode
from pathlib import Path
from typing import Any, Unpack

from pydantic import BaseModel

from relinet.errors import InputError, located, unknown
from relinet.formats.foreign import refuse_foreign_bytes
from relinet.formats.instance_file import anchored, from_document
from relinet.formats.options import ReadKeywords, ReadOptions
from relinet.formats.readers import delimited
from relinet.formats.readers.geojson import from_geojson
from relinet.formats.readers.in_memory import from_draft, from_frame, from_graph
from relinet.formats.readers.node_link import from_node_link, unwrapped
from relinet.formats.readers.records import from_records
from relinet.formats.readers.topologies import PREFIX, read_topology
from relinet.formats.recognition import is_workbook, recognise
from relinet.formats.syntax.json_text import parse_json, parse_json_lines
from relinet.formats.syntax.text import decode, read_bytes
from relinet.formats.tables.assembly import Reading, assemble
from relinet.formats.tables.headers import rank, same_name
from relinet.formats.tables.listing import Listing, Table
from relinet.formats.tables.places import read_places
from relinet.formats.tables.units import measure
from relinet.instance import Draft
from relinet.network import Network
from relinet.validation import validate

__all__ = ["ReadOptions", "Reading", "read", "read_network", "read_with_model"]

_INSTANCE_KEYS = {"format", "problem", "terminals"}
_JSON_READERS = {"node-link": from_node_link, "geojson": from_geojson, "records": from_records}


def read_network(source: Any, **options: Unpack[ReadKeywords]) -> Draft:
    """Read a network, and whatever its source says of the question. What had to be assumed is issued as a warning.

    Args:
        source: A path, a name such as ``topohub:sndlib/geant``, a networkx graph, a pandas frame, a network or a draft.
        **options: The reading options of ``docs/formats.md``, such as ``directed``, ``failure`` or ``cost_column``.

    >>> read_network("topohub:sndlib/geant", failure=0.01).network
    <Network: 22 nodes, 36 edges>
    """
    return _read_aloud(source, None, options)


def read_with_model(source: Any, failure_model: Any, /, **options: Unpack[ReadKeywords]) -> Draft:
    """Read a network for a caller that may bring a failure model, which then becomes the draft's.

    The model replaces an instance file's own. Of what columns say, it replaces only the parts that it has itself.
    """
    return _read_aloud(source, failure_model, options)


def read(source: Any, options: ReadOptions, failure_model: Any = None) -> Reading:
    """Read a network, and tell how."""
    if not isinstance(source, str | PathLike):
        return _complete(_list_object(source, options), options, failure_model)
    with located(name := fsdecode(source)):
        if name.startswith(PREFIX):
            listing = _in_format("topohub", read_topology(name.removeprefix(PREFIX), options))
        else:
            listing = _list_file(Path(name), options)
        reading = _complete(listing, options, failure_model)
    return replace(reading, warnings=[f"{name}: {warning}" for warning in reading.warnings])


def _read_aloud(source: Any, failure_model: Any, options: ReadKeywords) -> Draft:
    if isinstance(source, Network | Draft) and not options:
        return _with_model(source if isinstance(source, Draft) else Draft(source), failure_model, {})
    reading = read(source, validate(ReadOptions, options, key="option"), failure_model)
    for warning in reading.warnings:
        warnings.warn(warning, stacklevel=3)
    return reading.draft


def _with_model(draft: Draft, model: Any, tabled: Mapping[str, Any]) -> Draft:
    if model is None:
        return draft
    if tabled and isinstance(model, BaseModel | Mapping):
        own = model.model_dump(exclude_unset=True) if isinstance(model, BaseModel) else model
        replaced = {*own, "node_repair_hours"} if "nodes" in own else set(own)
        model = {**{key: part for key, part in tabled.items() if key not in replaced}, **own}
    return replace(draft, fields={**draft.fields, "failure_model": model})


def _list_object(source: Any, options: ReadOptions) -> Listing:
    if isinstance(source, Network | Draft):
        return from_draft(source if isinstance(source, Draft) else Draft(source))
    if isinstance(source, Mapping | list):
        return _list_document(source, options, Path())
    if hasattr(source, "itertuples"):
        return from_frame(source, options)
    if hasattr(source, "is_directed"):
        return from_graph(source, options)
    wanted = "a path, a topohub name, a networkx graph, a pandas frame or a relinet.Network"
    raise InputError(f"a {type(source).__name__} is not a network. Give {wanted}.")


def _list_file(path: Path, options: ReadOptions) -> Listing:
    content = read_bytes(path)
    refuse_foreign_bytes(content)
    if options.format == "xlsx" or is_workbook(content):
        return _in_format("xlsx", _reader("xlsx").read(content, options))
    text, encoding, doubts = decode(content, options.encoding, has_flag=True)
    name = options.format or recognise(text, path)
    if name == "json-lines":
        listing = _list_document(parse_json_lines(text), options, path.parent)
    elif name in ("json", "instance", "node-link", "geojson", "records"):
        listing = _list_document(parse_json(text), options, path.parent)
    else:
        listing = _in_format(name, _reader(name).read(text, options))
    return replace(listing, how={**listing.how, "encoding": encoding}, warnings=[*doubts, *listing.warnings])


def _list_document(document: object, options: ReadOptions, folder: Path) -> Listing:
    name = options.format if options.format in _JSON_READERS or options.format == "instance" else _layout(document)
    if name == "instance":
        listing = from_draft(anchored(from_document(document), folder))
        return _in_format("instance", replace(listing, is_deliberate=bool(listing.directed)))
    return _in_format(name, _JSON_READERS[name](document, options))


def _layout(document: object) -> str:
    if not isinstance(document, Mapping):
        return "records"
    if document.get("type") in ("FeatureCollection", "Feature"):
        return "geojson"
    if not _INSTANCE_KEYS.isdisjoint(document):
        return "instance"
    return "records" if unwrapped(document) is None else "node-link"


def _reader(name: str) -> Any:
    """A format's module. It is imported on use, since some need a slow library."""
    return (
        delimited if name in ("csv", "matrix") else import_module(f"relinet.formats.readers.{name.replace('-', '_')}")
    )


def _in_format(name: str, listing: Listing) -> Listing:
    return replace(listing, how={"format": name, **listing.how})


def _complete(listing: Listing, options: ReadOptions, failure_model: Any) -> Reading:
    own_options = options
    if options.nodes is None:
        beside = read_places(listing.located, None, options)
    else:
        with located(options.nodes):
            beside = read_places(_list_nodes(options.nodes, options, listing.links.ends), None, options)
        if beside.positions:
            # The options for coordinates are about that table, and the file's own are not needed.
            axes = [
                column
                for column in listing.nodes.columns
                if rank(column, "x") is not None or rank(column, "y") is not None
            ]
            unplaced = {"x_column": None, "y_column": None, "ignore_columns": [*options.ignore_columns, *axes]}
            own_options = options.model_copy(update=unplaced)
    own = read_places(listing.nodes, listing.geographic, own_options)
    _check_units(options, [*listing.links.columns, *own.columns, *beside.columns])
    reading = assemble(listing, own, beside, options, has_model=failure_model is not None)
    return replace(reading, draft=_with_model(reading.draft, failure_model, reading.tabled_model))


def _check_units(options: ReadOptions, columns: list[str]) -> None:
    with located("--units"):
        for name, unit in options.units.items():
            if not any(same_name(name, column) for column in columns):
                raise unknown("column", name, columns)
            if not measure(name, unit).has_unit:
                raise InputError(f"{unit!r} is no unit of time or length. Give one such as h, years, 1/year, FIT or m.")


def _list_nodes(path: Path, options: ReadOptions, ends: set[str]) -> Table:
    if is_workbook(content := read_bytes(path)):
        return _reader("xlsx").read_nodes(content, options, ends)
    return delimited.read_nodes(decode(content, options.encoding, has_flag=True).text, options, ends)
