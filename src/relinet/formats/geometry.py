"""Distances between nodes, on the globe and in the plane."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from relinet.arrays import Floats
from relinet.network import Link, Network

Point = tuple[float, float]

EARTH_RADIUS_KM = 6371.0088


def great_circle(first: Point, second: Point) -> float:
    """The kilometres between two points given as (longitude, latitude) in degrees.

    >>> round(great_circle((0, 0), (90, 0)))
    10008
    """
    east, north, other_east, other_north = map(math.radians, (*first, *second))
    across = math.cos(north) * math.cos(other_north) * math.sin((other_east - east) / 2) ** 2
    haversine = math.sin((other_north - north) / 2) ** 2 + across
    return 2 * EARTH_RADIUS_KM * math.asin(math.sqrt(min(max(haversine, 0.0), 1.0)))


def distance(first: Point, second: Point, geographic: bool) -> float:
    """Kilometres on the globe, or the coordinates' own unit in the plane."""
    return great_circle(first, second) if geographic else math.dist(first, second)


def on_unit_sphere(points: Sequence[Point] | Floats) -> Floats:
    """Points in space whose straight distances order pairs as the great circles do."""
    east, north = np.radians(points).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def chord(km: float) -> float:
    """The straight distance on the unit sphere between points that are this far apart on the globe."""
    return 2 * math.sin(min(km / EARTH_RADIUS_KM, math.pi) / 2)


def route_of(network: Network, link: Link) -> Sequence[Point]:
    """The points that a link passes: its own route, or else its two ends, or none if one has no position."""
    places = network.positions
    ends = [places[link.tail], places[link.head]] if link.tail in places and link.head in places else []
    return network.routes.get(link.id, ends)


def route_length(route: Sequence[Point], geographic: bool) -> float:
    return sum(distance(*step, geographic) for step in pairwise(route))


def look_geographic(points: Sequence[Point]) -> bool:
    """Tell degrees from pixels where a format does not: degrees fit the globe, and some have a fraction."""
    return all(abs(x) <= 180 and abs(y) <= 90 for x, y in points) and any(x % 1 or y % 1 for x, y in points)
