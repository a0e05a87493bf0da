"""The designs that no other beats in both cost and reliability, by the ε-constraint method."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from threading import Event as Flag
from typing import Any, NamedTuple, Unpack

from relinet import clock
from relinet.costs import OPTIMALITY_TOLERANCE, ROUNDING
from relinet.errors import InputError
from relinet.formats.options import ReadKeywords
from relinet.formats.reading import read_network
from relinet.instance import PRODUCT_TOLERANCE
from relinet.problems.min_cost_reliable.assess import assess
from relinet.problems.min_cost_reliable.definition import Fields, MinCostReliable, build
from relinet.problems.solving import solve
from relinet.result import Result
from relinet.search import Search
from relinet.validation import NonNegative, OpenProbability, Schema, validate


class Point(NamedTuple):
    """A design that is the cheapest for each risk from its own ``unreliability`` up to that of the one before."""

    cost: float
    unreliability: float
    links: tuple[str, ...]


@dataclass(frozen=True)
class Frontier:
    """Designs by rising cost and falling unreliability. If not ``complete``, the reliable end is missing.

    ``message`` says why the front ends above the least risk, if it does.
    """

    points: tuple[Point, ...]
    complete: bool
    seconds: float
    message: str = ""


class _Range(Schema):
    most_risk: OpenProbability
    least_risk: OpenProbability
    time_limit: NonNegative | None


class _Dearer(Exception):
    """Ends a search as soon as it is clear that its design costs more than the last."""


def frontier(
    network: Any,
    terminals: Sequence[Any] | None = None,
    *,
    most_risk: float = 0.1,
    least_risk: float = 1e-6,
    time_limit: float | None = None,
    observer: Callable[[Point], None] | None = None,
    stop: Flag | None = None,
    **reading: Unpack[ReadKeywords],
) -> Frontier:
    """Find the cheapest design for every risk in a range, with independent links.

    Args:
        network: Anything that ``read_network`` reads.
        terminals: The nodes' names. By default the file's own terminals, or else all nodes.
        most_risk: The risk at the cheap end.
        least_risk: The risk at the reliable end.
        time_limit: The seconds for the whole front.
        observer: Called with each design as it is found. One of equal cost replaces the one before.
        stop: An event that ends the search like a time limit.
        **reading: Options of ``read_network``.

    >>> from relinet import Link, Network
    >>> network = Network([Link("a", "s", "t", 2, 0.1), Link("b", "s", "t", 3, 0.01)])
    >>> [point.links for point in frontier(network).points]
    [('a',), ('b',), ('a', 'b')]
    """
    validate(_Range, {"most_risk": most_risk, "least_risk": least_risk, "time_limit": time_limit})
    if least_risk > most_risk:
        raise InputError(f"the least risk, {least_risk:g}, is above the most, {most_risk:g}. Lower it.")
    draft = read_network(network, **reading)
    if draft.fields.get("failure_model"):
        raise InputError("the frontier needs links that fail independently. Remove the failure model.")
    names = draft.fields.get("terminals") if terminals is None else list(map(str, terminals))
    instance = build(draft.network, validate(Fields, {"terminals": names, "risk": most_risk}))
    walk = _Walk(least_risk, math.inf if time_limit is None else time_limit, observer, stop)
    complete, message = walk.descend(instance)
    return Frontier(tuple(walk.points), complete, clock.now() - walk.started, message)


class _Walk:
    """Solves for a risk just below the last design's unreliability, again and again."""

    def __init__(
        self, least_risk: float, time_limit: float, observer: Callable[[Point], None] | None, stop: Flag | None
    ) -> None:
        self.least_risk, self.time_limit, self.observer, self.stop = least_risk, time_limit, observer, stop
        self.points: list[Point] = []
        self.started = clock.now()

    @property
    def arrived(self) -> bool:
        """Whether the last design meets the least risk, so that only one of equal cost could still replace it."""
        return bool(self.points) and self.points[-1].unreliability <= self.least_risk * (1 + PRODUCT_TOLERANCE)

    def descend(self, instance: MinCostReliable) -> tuple[bool, str]:
        """Collect the points, and return whether they are all, and why they end early."""
        while instance.risk > 0:
            remaining = self.started + self.time_limit - clock.now()
            if remaining <= 0 or (self.stop is not None and self.stop.is_set()):
                return False, f"the search ended before the risk {instance.risk:.4g}"
            try:
                result = solve(instance, time_limit=remaining, observer=self._end_if_dearer, stop=self.stop)
            except _Dearer:
                break
            if result.status == "infeasible":
                return True, "" if self.arrived else self._exhausted(result)
            if result.status != "optimal" or (point := _point(instance, result)) is None:
                return False, result.message or f"the search ended at the risk {instance.risk:.4g}"
            if self.points and not self._dearer(point.cost):
                self.points.pop()
            elif self.arrived:
                break
            self.points.append(point)
            if self.observer is not None:
                self.observer(point)
            instance = replace(instance, risk=point.unreliability * (1 - 2 * PRODUCT_TOLERANCE))
        return True, ""

    def _dearer(self, cost: float) -> bool:
        return cost > self.points[-1].cost * (1 + ROUNDING)

    def _end_if_dearer(self, search: Search) -> None:
        if self.arrived and self._dearer(search.bound * (1 - OPTIMALITY_TOLERANCE)):
            raise _Dearer

    def _exhausted(self, result: Result) -> str:
        return "no design is more reliable than the last" if self.points else result.message


def _point(instance: MinCostReliable, result: Result) -> Point | None:
    """The result's design with all free links, which can only help; None if it cannot be evaluated exactly."""
    network = instance.network
    design = network.costs == 0
    design[network.find_links(result.links)] = True
    details = result.details if design.sum() == len(result.links) else assess(instance, design)
    if "unreliability" not in details:
        return None
    return Point(math.fsum(network.costs[design]), details["unreliability"], network.ids(design))
