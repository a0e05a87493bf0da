"""Distances between nodes, on the globe and in the plane."""

import math
from collections.abc import Sequence

import numpy as np

from relinet.arrays import Floats
from relinet.errors import InputError
from relinet.network import Network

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


def link_lengths(network: Network) -> Floats:
    """The distance between each link's ends; an input error if one has no position."""
    places = network.positions
    for link in network.links:
        for node in (link.tail, link.head):
            if node not in places:
                remedy = "Give a table of coordinates with --nodes, or a column of lengths with --length-column."
                raise InputError(f"node {node!r} has no position, so link {link.id!r} has no length. {remedy}")
    lengths = [distance(places[link.tail], places[link.head], network.geographic) for link in network.links]
    return np.array(lengths, dtype=np.float64)


def look_geographic(points: Sequence[Point]) -> bool:
    """Tell degrees from pixels where a format does not: degrees fit the globe, and some have a fraction."""
    return all(abs(x) <= 180 and abs(y) <= 90 for x, y in points) and any(x % 1 or y % 1 for x, y in points)
