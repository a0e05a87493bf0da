"""A document's points and lines, with their properties as cells."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from relinet.errors import InputError, located
from relinet.formats.geometry import Point
from relinet.formats.limits import MAX_COLUMNS, MAX_LINKS, MAX_NODES, check_limit
from relinet.formats.tables.listing import plain_cells

_GAP = 1e-6
"""Parts of a line that end within this, about 10 cm in degrees, meet."""


class Feature(NamedTuple):
    place: str
    cells: dict[str, Any]
    kind: str
    """One of "point", "line", "none" for a feature with no geometry, and "other"."""
    points: list[Point]


def features(document: object) -> Iterator[Feature]:
    entries = document.get("features") if isinstance(document, Mapping) else None
    entries = [document] if isinstance(document, Mapping) and document.get("type") == "Feature" else entries
    if not isinstance(entries, list):
        raise InputError("GeoJSON is an object with a list of 'features'. Write it so.")
    check_limit(len(entries), MAX_LINKS + MAX_NODES, "features")
    for at, entry in enumerate(entries):
        with located(place := f"features[{at}]"):
            parts = [entry.get(key) or {} for key in ("properties", "geometry")] if isinstance(entry, Mapping) else []
            if not parts or not all(isinstance(part, Mapping) for part in parts):
                raise InputError("this is not an object with 'properties' and a 'geometry'. Write it so.")
            cells = {key: cell for key, cell in plain_cells(parts[0]).items() if cell != ""}
            if entry.get("id") is not None and "id" not in map(str.lower, cells):
                cells["id"] = entry["id"]
            yield Feature(place, cells, *_shape(parts[1]))


def _shape(geometry: Mapping[str, Any]) -> tuple[str, list[Point]]:
    kind, coordinates = geometry.get("type"), geometry.get("coordinates")
    if not geometry or coordinates == []:
        return "none", []
    if kind == "Point" or (kind == "MultiPoint" and len(_listed(coordinates)) == 1):
        return "point", [_point(coordinates if kind == "Point" else _listed(coordinates)[0])]
    if kind not in ("LineString", "MultiLineString"):
        return "other", []
    parts = [
        list(map(_point, _listed(part))) for part in ([coordinates] if kind == "LineString" else _listed(coordinates))
    ]
    if any(len(part) < 2 for part in parts):
        raise InputError("a line has fewer than two points. Complete it, or remove it.")
    return "line", _chained(parts)


def _listed(value: object) -> list[Any]:
    if not isinstance(value, list | tuple) or not value:
        raise InputError("the coordinates are not a list. Correct them.")
    return list(value)


def _point(value: object) -> Point:
    axes = _listed(value)[:2]
    if len(axes) < 2 or not all(type(axis) in (int, float) and abs(axis) < 1e12 for axis in axes):
        raise InputError("a position is not two finite numbers. Correct it.")
    return float(axes[0]), float(axes[1])


def _chained(parts: list[list[Point]]) -> list[Point]:
    """Join the parts of a line end to end, in whichever order and direction they were drawn."""
    check_limit(len(parts), MAX_COLUMNS, "parts of one line")
    route, *others = parts
    is_turned = False
    while others:
        at = next((at for at, part in enumerate(others) if _meet(route[-1], part[0]) or _meet(route[-1], part[-1])), -1)
        if at >= 0:
            part = others.pop(at)
            route += part if _meet(route[-1], part[0]) else part[::-1]
        elif is_turned:
            raise InputError("the parts of this line do not join end to end. Split it into single parts.")
        else:
            route.reverse()
            is_turned = True
    return route[::-1] if is_turned else route


def _meet(first: Point, second: Point) -> bool:
    """A line that crosses the antimeridian is cut there, at 180 and -180."""
    across = abs(first[0]) == abs(second[0]) == 180
    return math.hypot(0 if across else first[0] - second[0], first[1] - second[1]) <= _GAP
