"""A quick sketch of cost against risk around one answer. The whole frontier may hold thousands of designs."""

from threading import Event as Flag
from typing import NamedTuple

import numpy as np

from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.problems.min_cost_reliable.frontier import Point, point_of
from relinet.problems.solving import solve
from relinet.result import Result

_LEVELS = 12
_BEYOND = 4
"""The curve goes on to this many times less than the answer's risk."""
_MAX_SPAN = 1e3
_SECONDS_A_LEVEL = 2.0


class Level(NamedTuple):
    point: Point
    is_optimal: bool
    """Whether no cheaper design is as reliable."""


def curve(instance: MinCostReliable, answer: Result, stop: Flag | None = None) -> list[Level]:
    """The existing links, the answer and the cheapest designs for a dozen risks, less those that another beats."""
    if (chosen := point_of(instance, answer)) is None:
        return []
    levels = [Level(chosen, answer.status == "optimal")]
    start = point_of(instance, Result("feasible", links=tuple(instance.network.existing)))
    if start is not None and start.unreliability < 1:
        levels.append(Level(start, is_optimal=True))
    target = chosen.unreliability or instance.risk
    loosest = min(1.0 if start is None else start.unreliability, _MAX_SPAN * target, 0.5)
    for risk in np.geomspace(max(loosest, target), target / _BEYOND, _LEVELS + 1)[1:].tolist():
        result = solve(instance.at_risk(risk), time_limit=_SECONDS_A_LEVEL, stop=stop)
        if result.check != "passed" or (point := point_of(instance, result)) is None:
            break
        levels.append(Level(point, result.status == "optimal"))
    front: list[Level] = []
    for level in sorted(levels, key=lambda level: (*level.point[:2], not level.is_optimal)):
        if not front or level.point.unreliability < front[-1].point.unreliability:
            front.append(level)
    return front
