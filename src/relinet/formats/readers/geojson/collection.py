"""A collection of features as tables of links and nodes."""

import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from relinet.errors import InputError, located, unknown
from relinet.formats.geometry import Point
from relinet.formats.link_records import COLUMNS, GEOJSON_FORMAT
from relinet.formats.options import ReadOptions
from relinet.formats.readers.dialects import names_degrees
from relinet.formats.readers.geojson.features import Feature, features
from relinet.formats.readers.geojson.junctions import SNAP_KM, coordinates_name, join_lines, place_ends
from relinet.formats.tables.headers import rank, same_name
from relinet.formats.tables.listing import Listing, Table, TableRow
from relinet.formats.tables.roles import Roles, find_ends, named_column
from relinet.validation import Schema, validate

_DRAWN_ENDS = {"from": "first point", "to": "last point"}


class _Member(Schema):
    """What relinet's own files say beside their features."""

    format: int = 0
    directed: bool | None = None
    geographic: bool | None = None
    terminals: list[str] = []


def from_geojson(document: Any, options: ReadOptions) -> Listing:
    """Lines join the nodes that their properties name, or else meet where their ends do."""
    found = list(features(document))
    own = _own_member(document)
    geographic = own.geographic if own.geographic is not None else _is_geographic(document, found, options)
    lines = [feature for feature in found if feature.kind == "line"]
    roles = _end_roles(lines or [feature for feature in found if feature.kind == "none"], options)
    lines = [f for f in found if f.kind == "line" or (f.kind == "none" and roles and roles["from"] in f.cells)]
    taken = {feature.place for feature in lines}
    points = [f for f in found if f.kind == "point" or (f.kind == "none" and own.format and f.place not in taken)]
    ends = [_named_ends(line, roles) for line in lines] if roles else []
    names = _point_names(points, {end for pair in ends for end in pair}, options)
    positions = {name: point.points[0] for name, point in zip(names, points, strict=True) if point.points}
    routes = [line.points for line in lines]
    how = {}
    warnings: list[str] = []
    if roles:
        positions = place_ends(ends, routes, positions)
    else:
        roles = _DRAWN_ENDS
        ends, junctions, snapped, warnings = join_lines(routes, positions, geographic)
        positions |= junctions
        how["ends"] = "where lines meet" + f"; {snapped:,} moved to a point within {SNAP_KM:g} km" * bool(snapped)
    if skipped := len(found) - len(lines) - len(points):
        warnings.append(f"{skipped:,} of the features are neither points nor lines, and were skipped.")
    joined = {end for pair in ends for end in pair}
    if (lonely := [name for name in names if name not in joined]) and not (own.format or options.adds_candidates):
        warnings.append(f"no line ends at {len(lonely):,} of the points, such as {lonely[0]!r}.")
    if not lines and not (own.format or options.adds_candidates):
        raise InputError("there are no lines. Add some, or make links with --candidates-nearest.")
    rows = [
        TableRow(line.place, {**line.cells, roles["from"]: tail, roles["to"]: head})
        for line, (tail, head) in zip(lines, ends, strict=True)
    ]
    return Listing(
        Table.of(rows, {column: column for column in COLUMNS if own.format} | roles),
        _node_table(dict(zip(names, points, strict=True)), positions),
        own.directed,
        geographic,
        fields={"terminals": own.terminals} if own.terminals else {},
        how=how,
        warnings=warnings,
        routes={at: route for at, route in enumerate(routes) if route},
        is_deliberate=bool(own.format),
    )


def _own_member(document: Mapping[str, Any]) -> _Member:
    member = document.get("relinet", {})
    with located("relinet"):
        if (
            isinstance(member, Mapping)
            and isinstance(version := member.get("format"), int)
            and version > GEOJSON_FORMAT
        ):
            raise InputError(f"version {version} is newer than this relinet reads. Upgrade relinet.")
        return validate(_Member, member)


def _is_geographic(document: Mapping[str, Any], found: Sequence[Feature], options: ReadOptions) -> bool:
    if options.coordinates is not None:
        return options.coordinates == "geographic"
    crs = document.get("crs")
    is_off = any(abs(x) > 360 or abs(y) > 90 for feature in found for x, y in feature.points)
    if is_off or (isinstance(crs, Mapping) and "properties" in crs and not names_degrees(str(crs["properties"]))):
        remedy = "Export it in EPSG:4326, or give --coordinates plane and --length-unit."
        raise InputError(f"the coordinates are not longitude and latitude. {remedy}")
    return True


def _end_roles(lines: Sequence[Feature], options: ReadOptions) -> Roles:
    table = Table.of([TableRow(line.place, line.cells) for line in lines], {})
    for role in ("from", "to"):
        named_column(table, options, role)
    return find_ends(table.columns, options)


def _named_ends(line: Feature, roles: Roles) -> tuple[str, str]:
    for column in roles.values():
        if column not in line.cells:
            remedy = "Name a node there; or, to join lines where they meet, name both ends with --ignore-columns."
            raise InputError(f"{line.place}: the property {column!r} is blank. {remedy}")
    return _text(line.cells[roles["from"]]), _text(line.cells[roles["to"]])


def _point_names(points: Sequence[Feature], ends: set[str], options: ReadOptions) -> list[str]:
    """Name the points by the property that has the most of the ``ends``, or else that is called a name."""
    columns = list(dict.fromkeys(column for point in points for column in point.cells))
    if options.name_column is not None:
        if not (chosen := [column for column in columns if same_name(column, options.name_column)]):
            with located("--name-column"):
                raise unknown("property", options.name_column, columns)
        columns = chosen

    def merit(column: str) -> tuple[int, bool, bool]:
        shared = len(ends.intersection(_text(point.cells[column]) for point in points if column in point.cells))
        return shared, rank(column, "name") == 1, rank(column, "name") is not None or bool(options.name_column)

    column = max((column for column in columns if any(merit(column))), key=merit, default="")
    unnamed = (coordinates_name(point.points[0]) if point.points else point.place for point in points)
    names = [_text(point.cells.get(column, default)) for point, default in zip(points, unnamed, strict=True)]
    counts = Counter(names)
    return [f"{name}#{at}" if counts[name] > 1 else name for at, name in enumerate(names, 1)]


def _node_table(points: Mapping[str, Feature], positions: Mapping[str, Point]) -> Table:
    rows = []
    for name in dict.fromkeys((*points, *positions)):
        place, cells = points[name][:2] if name in points else (f"node {name!r}", {})
        rows.append(TableRow(place, {**cells, "node": name, **dict(zip("xy", positions.get(name, ()), strict=False))}))
    return Table.of(rows, {"name": "node", "x": "x", "y": "y"})


def _text(cell: object) -> str:
    """A GIS writes the id 1 as 1.0 if its field is a real number."""
    return unicodedata.normalize("NFC", str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell))
