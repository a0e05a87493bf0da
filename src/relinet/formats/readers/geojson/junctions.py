"""Where lines end: which node is at each end, or where each named end is."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from relinet.formats.geometry import Point, chord, on_unit_sphere

Route = Sequence[Point]

SNAP_KM = 0.1
"""An end that is this near a point ends at it."""
_NEAR_MISS_KM = 0.01
_DECIMALS = 6


class Junctions(NamedTuple):
    ends: list[tuple[str, str]]
    positions: dict[str, Point]
    """The positions of the ends that are at no point."""
    snapped: int
    warnings: list[str]


def join_lines(routes: Sequence[Route], sites: Mapping[str, Point], geographic: bool) -> Junctions:
    """Name each end after the point that it is at, or else after its coordinates."""
    names = {_rounded(point): name for name, point in reversed(list(sites.items()))}
    pairs = [(_rounded(route[0]), _rounded(route[-1])) for route in routes]
    degrees = Counter(end for pair in pairs for end in pair)
    snapped = _snap(pairs, degrees, names) if geographic else {}
    free = {end: coordinates_name(end) for end in degrees if end not in names and end not in snapped}
    names |= snapped | free
    warnings = []
    if missed := _near_misses(routes, [end for end in free if degrees[end] == 1], geographic):
        warnings.append(
            f"{len(missed):,} of the lines' ends touch another line but do not end where it does, as at"
            f" {free[missed[0]]}, and are not joined to it. If they should be, snap the lines and split them there."
        )
    ends = [(names[tail], names[head]) for tail, head in pairs]
    return Junctions(ends, {name: end for end, name in free.items()}, len(snapped), warnings)


def place_ends(
    ends: Sequence[tuple[str, str]], routes: Sequence[Route], sites: Mapping[str, Point]
) -> dict[str, Point]:
    """Find the positions of named ends. A line need not be drawn from its first end to its second."""
    drawn = [(pair, (route[0], route[-1])) for pair, route in zip(ends, routes, strict=True) if route]
    votes: dict[str, Counter[Point]] = defaultdict(Counter)
    for pair, points in drawn:
        for name, own, other in zip(pair, points, points[::-1], strict=True):
            votes[name].update({own: 3, other: 2})
    degrees = Counter(name for pair, _ in drawn for name in pair)
    positions = {name: tally.most_common(1)[0][0] for name, tally in votes.items()} | dict(sites)
    for pair, points in drawn:
        for leaf, inner in (pair, pair[::-1]):
            if degrees[leaf] == 1 and leaf not in sites and (degrees[inner] > 1 or inner in sites):
                positions[leaf] = max(points, key=lambda point: math.dist(point, positions[inner]))
    return positions


def coordinates_name(point: Point) -> str:
    return "{:.12g} {:.12g}".format(*_rounded(point))


def _rounded(point: Point) -> Point:
    return round(point[0], _DECIMALS) + 0.0, round(point[1], _DECIMALS) + 0.0


def _snap(
    pairs: Sequence[tuple[Point, Point]], degrees: Counter[Point], names: Mapping[Point, str]
) -> dict[Point, str]:
    """Move ends to near points. A junction stays apart from a point at which other lines end, and no line is closed."""
    loose = [end for end in degrees if end not in names]
    if not loose or not names:
        return {}
    from scipy.spatial import KDTree

    sites = list(names)
    _, found = KDTree(on_unit_sphere(sites)).query(on_unit_sphere(loose), distance_upper_bound=chord(SNAP_KM))
    near = {end: sites[at] for end, at in zip(loose, found.tolist(), strict=True) if at < len(sites)}
    near = {end: site for end, site in near.items() if degrees[end] == 1 or site not in degrees}
    for tail, head in pairs:
        if tail != head and (site := near.get(tail, tail)) == near.get(head, head):
            del near[max((tail, head), key=lambda end: math.dist(end, site))]
    return {end: names[site] for end, site in near.items()}


def _near_misses(routes: Sequence[Route], dangling: Sequence[Point], geographic: bool) -> list[Point]:
    """The dangling ends that are at or near a vertex of another line."""
    if not dangling:
        return []
    from scipy.spatial import KDTree

    owners = [at for at, route in enumerate(routes) for _ in route]
    vertices = [point for route in routes for point in route]
    tree = KDTree(on_unit_sphere(vertices) if geographic else vertices)
    radius = chord(_NEAR_MISS_KM) if geographic else 10**-_DECIMALS
    near = tree.query_ball_point(on_unit_sphere(dangling) if geographic else dangling, radius)
    return [end for end, found in zip(dangling, near, strict=True) if len({owners[at] for at in found}) > 1]
