"""A network as GeoJSON (RFC 7946), which a GIS opens as a layer of points and one of lines."""

import json
from collections.abc import Mapping
from typing import Any

from relinet.formats.geometry import route_length, route_of
from relinet.formats.link_records import GEOJSON_FORMAT, link_records
from relinet.instance import Draft

Properties = Mapping[str, Mapping[str, Any]]


def to_geojson(draft: Draft, *, node_properties: Properties | None = None) -> str:
    """Write a feature for each node and each link, with any further properties that are given for the nodes.

    What has no position has no geometry. The member ``relinet`` holds what GeoJSON has no place for.
    """
    network = draft.network
    terminals = [str(terminal) for terminal in draft.fields.get("terminals") or ()]
    marked = set(terminals)
    features = []
    for node in network.nodes:
        properties = {"name": node, **({"terminal": node in marked} if marked else {})}
        features.append(
            _feature("Point", network.positions.get(node), properties | dict((node_properties or {}).get(node, {})))
        )
    for link, record in zip(network.links, link_records(network), strict=True):
        route = route_of(network, link)
        record.setdefault("status", "added")
        if route and network.geographic:
            record["length_km"] = route_length(route, geographic=True)
        features.append(_feature("LineString", route, record))
    own: dict[str, Any] = {"format": GEOJSON_FORMAT, "directed": network.directed, "geographic": network.geographic}
    own |= {"terminals": terminals} if terminals else {}
    lines = ",\n".join(json.dumps(feature, ensure_ascii=False) for feature in features)
    member = json.dumps(own, ensure_ascii=False)
    return f'{{"type": "FeatureCollection", "relinet": {member}, "features": [\n{lines}\n]}}\n'


def _feature(kind: str, coordinates: object, properties: Mapping[str, Any]) -> dict[str, Any]:
    geometry = {"type": kind, "coordinates": coordinates} if coordinates else None
    return {"type": "Feature", "properties": properties, "geometry": geometry}
