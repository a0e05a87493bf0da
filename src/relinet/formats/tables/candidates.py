"""Candidate links between near nodes, which cost and fail by their length as the network's own links do."""

import math
from collections.abc import Mapping
from dataclasses import replace
from itertools import count
from statistics import fmean
from typing import NamedTuple

from relinet.errors import InputError
from relinet.formats.geometry import chord, distance, on_unit_sphere
from relinet.formats.limits import MAX_LINKS, check_limit
from relinet.formats.options import ReadOptions
from relinet.formats.tables.attributes.columns import some
from relinet.formats.tables.attributes.failures import share_down
from relinet.formats.tables.units import HOURS_A_YEAR
from relinet.network import MAX_COST, Link, Network

_ROUNDING = 1e-12


class Candidates(NamedTuple):
    network: Network
    source: str
    warnings: list[str]


def add_candidates(network: Network, km: Mapping[str, float], scale: float, options: ReadOptions) -> Candidates:
    """Join near nodes that no link joins yet. If no link is marked as existing, all of the network's own are.

    ``km`` holds the lengths that are known of its links, and ``scale`` is the km in a unit of distance.
    """
    if len(network.positions) < 2:
        raise InputError("candidates are made from the nodes' positions, and there are none. Give them with --nodes.")
    if any(abs(axis) > MAX_COST for point in network.positions.values() for axis in point):
        raise InputError(f"a coordinate is past {MAX_COST:g}. Correct it.")
    rates = _Rates(network, km, scale, options)
    joined = {link[1:3] for link in network.links}
    joined |= set() if network.directed else {(head, tail) for tail, head in joined}
    pairs = _near_pairs(network, scale, options)
    pairs = [arc for pair in pairs for arc in (pair, pair[::-1])] if network.directed else pairs
    ids = (name for number in count() if (name := f"c{number}") not in network.link_index)
    added = [rates.link(next(ids), *pair) for pair in pairs if pair not in joined]
    check_limit(len(network.links) + len(added), MAX_LINKS, "links with the candidates")
    repair_hours = dict.fromkeys((link.id for link in added), rates.repair_hours) if rates.repair_hours else {}
    whole = replace(
        network,
        links=[*network.links, *added],
        existing=network.existing or network.link_index,
        repair_hours={**network.repair_hours, **repair_hours},
    )
    warnings = []
    if implied := ", ".join(rates.implied):
        remedy = "Set your own with --cost-per-km, --cuts-per-km-year and --repair-hours."
        warnings.append(f"the {len(added):,} candidates follow the file's links: {implied}. {remedy}")
    if unplaced := [node for node in network.nodes if node not in network.positions]:
        warnings.append(f"no candidate reaches {some(unplaced)}, for lack of a position. Give all with --nodes.")
    reach = [f"to each node's {options.candidates_nearest} nearest"] if options.candidates_nearest else []
    reach += [f"within {options.candidates_within:g} km"] if options.candidates_within else []
    return Candidates(whole, f"{len(added):,} new, {' '.join(reach)}{implied and '; '}{implied}", warnings)


class _Rates:
    """What a km of new link costs and risks: as the options say, or else as the network's links do in total."""

    def __init__(self, network: Network, km: Mapping[str, float], scale: float, options: ReadOptions) -> None:
        self._network, self._scale, self._options = network, scale, options
        self._measured = [(link, km[link.id]) for link in network.links if km.get(link.id)]
        self.implied: list[str] = []
        self._detour = self._implied_detour()
        self._cost = (
            self._implied_cost() if options.cost is None and options.cost_per_km is None else options.cost_per_km
        )
        is_set = any(rate is not None for rate in (options.failure, options.failure_per_km, options.cuts_per_km_year))
        self._hazard = options.failure_per_km if is_set else self._implied_hazard()
        self.repair_hours = options.repair_hours or self._implied_repair()

    def link(self, name: str, tail: str, head: str) -> Link:
        options = self._options
        length = self._detour * self._straight(tail, head)
        cost = (options.cost or 0.0) if self._cost is None else self._cost * length
        failure = options.failure if self._hazard is None else -math.expm1(-self._hazard * length)
        if options.cuts_per_km_year is not None:
            failure = share_down(options.cuts_per_km_year * length / HOURS_A_YEAR, self.repair_hours)
        return Link(name, tail, head, cost, failure, options.capacity, options.failure_cost)

    def _straight(self, tail: str, head: str) -> float:
        positions = self._network.positions
        return self._scale * distance(positions[tail], positions[head], self._network.geographic)

    def _implied_detour(self) -> float:
        placed = [(link, km) for link, km in self._measured if set(link[1:3]) <= self._network.positions.keys()]
        straight = sum(self._straight(link.tail, link.head) for link, _ in placed)
        detour = sum(km for _, km in placed) / straight if straight else 1.0
        if f"{detour:.3g}" != "1":
            self.implied.append(f"a length of {detour:.3g} times the straight line")
        return detour

    def _implied_cost(self) -> float:
        priced = [(link.cost, km) for link, km in self._measured if link.cost]
        if self._network.links and not priced:
            raise InputError("no link has a cost and a length, so the candidates have no cost. Give --cost-per-km.")
        rate = sum(cost for cost, _ in priced) / sum(km for _, km in priced) if priced else 1.0
        self.implied += [f"a cost of {rate:.4g} per km"] if rate != 1 else []
        return rate

    def _implied_hazard(self) -> float | None:
        known = [(link.failure, km) for link, km in self._measured if link.failure is not None and link.failure < 1]
        if not known:
            return None
        rate = -sum(math.log1p(-failure) for failure, _ in known) / sum(km for _, km in known)
        self.implied.append(f"a failure probability of {rate:.4g} per km")
        return rate

    def _implied_repair(self) -> float:
        if not self._network.repair_hours:
            return 0.0
        hours = fmean(self._network.repair_hours.values())
        self.implied.append(f"{hours:.4g} hours to repair")
        return hours


def _near_pairs(network: Network, scale: float, options: ReadOptions) -> list[tuple[str, str]]:
    from scipy.spatial import KDTree

    nodes = [node for node in network.nodes if node in network.positions]
    placed = [network.positions[node] for node in nodes]
    points = on_unit_sphere(placed) if network.geographic else placed
    reach = options.candidates_within or math.inf
    radius = (chord(reach) if network.geographic else reach / scale) * (1 + _ROUNDING)
    tree = KDTree(points)
    if options.candidates_nearest is None:
        check_limit((tree.count_neighbors(tree, radius) - len(nodes)) / 2, MAX_LINKS, "candidates")
        pairs = tree.query_pairs(radius)
    else:
        nearest = min(options.candidates_nearest, len(nodes) - 1)
        check_limit(nearest * len(nodes) / 2, MAX_LINKS, "candidates")
        _, found = tree.query(points, nearest + 1, distance_upper_bound=radius)
        others = ([other for other in row if other not in (at, len(nodes))] for at, row in enumerate(found.tolist()))
        pairs = {(min(at, other), max(at, other)) for at, row in enumerate(others) for other in row[:nearest]}
    return [(nodes[first], nodes[second]) for first, second in sorted(pairs)]
