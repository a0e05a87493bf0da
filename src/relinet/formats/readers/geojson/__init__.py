"""GeoJSON, in which lines are links and points are nodes."""

from relinet.formats.readers.geojson.collection import from_geojson

__all__ = ["from_geojson"]
