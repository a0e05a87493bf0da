"""The designs that no other beats in both cost and reliability, by the ε-constraint method."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from threading import Event as Flag
from typing import Any, NamedTuple, Unpack

import numpy as np

from relinet import clock
from relinet.costs import OPTIMALITY_TOLERANCE, ROUNDING
from relinet.errors import InputError
from relinet.failures.model import FailureModel
from relinet.formats.options import ReadKeywords
from relinet.formats.reading import read_with_model
from relinet.instance import PRODUCT_TOLERANCE
from relinet.problems.min_cost_reliable.assess import unreliabilities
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
    requirements: Sequence[Mapping[str, Any]] | None = None,
    failure_model: Mapping[str, Any] | FailureModel | None = None,
    most_risk: float = 0.1,
    least_risk: float = 1e-6,
    time_limit: float | None = None,
    observer: Callable[[Point], None] | None = None,
    stop: Flag | None = None,
    **reading: Unpack[ReadKeywords],
) -> Frontier:
    """Find the cheapest design for every risk in a range.

    Args:
        network: Anything that ``read_network`` reads.
        terminals: The nodes' names. By default the file's own terminals, or else all nodes.
        requirements: In place of the terminals, several ``{terminals, risk}``. Their risks keep their ratios, and the
            front is over the largest. By default the file's own.
        failure_model: Failing nodes, shared risks and correlations. By default the file's own, or else none.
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
    draft = read_with_model(network, failure_model, **reading)
    fields: dict[str, Any] = {"failure_model": draft.fields.get("failure_model")}
    if listed := requirements or (terminals is None and draft.fields.get("requirements")):
        fields |= {"requirements": list(listed), "terminals": terminals}
    else:
        names = draft.fields.get("terminals") if terminals is None else list(map(str, terminals))
        fields |= {"terminals": names, "risk": most_risk}
    instance = build(draft.network, validate(Fields, fields))
    walk = _Walk(least_risk, math.inf if time_limit is None else time_limit, observer, stop)
    complete, message = walk.descend(instance, most_risk)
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

    def descend(self, question: MinCostReliable, risk: float) -> tuple[bool, str]:
        """Collect the points, and return whether they are all, and why they end early."""
        while risk > 0:
            instance = question.at_risk(risk)
            remaining = self.started + self.time_limit - clock.now()
            if remaining <= 0 or (self.stop is not None and self.stop.is_set()):
                return False, f"the search ended before the risk {risk:.4g}"
            try:
                result = solve(instance, time_limit=remaining, observer=self._end_if_dearer, stop=self.stop)
            except _Dearer:
                break
            if result.status == "infeasible":
                return True, "" if self.arrived else self._exhausted(result)
            if result.status != "optimal" or (point := point_of(question, result)) is None:
                return False, result.message or f"the search ended at the risk {risk:.4g}"
            if self.points and not self._dearer(point.cost):
                self.points.pop()
            elif self.arrived:
                break
            self.points.append(point)
            if self.observer is not None:
                self.observer(point)
            risk = point.unreliability * (1 - 2 * PRODUCT_TOLERANCE)
        return True, ""

    def _dearer(self, cost: float) -> bool:
        return cost > self.points[-1].cost * (1 + ROUNDING)

    def _end_if_dearer(self, search: Search) -> None:
        if self.arrived and self._dearer(search.bound * (1 - OPTIMALITY_TOLERANCE)):
            raise _Dearer

    def _exhausted(self, result: Result) -> str:
        return "no design is more reliable than the last" if self.points else result.message


def point_of(instance: MinCostReliable, result: Result) -> Point | None:
    """The result's design with all free links that have no rival, which can only help; None if it is too wide.

    Its unreliability is the least value that the largest of the instance's risks could have.
    """
    network = instance.network
    design = network.costs == 0
    design[network.find_links(network.choices)] = False
    design[network.find_links(result.links)] = True
    risks = np.array([requirement.risk for requirement in instance.requirements])
    unreliability = float(np.max(unreliabilities(instance, design) * (risks.max() / risks)))
    return (
        None
        if math.isnan(unreliability)
        else Point(math.fsum(network.costs[design]), unreliability, network.ids(design))
    )
