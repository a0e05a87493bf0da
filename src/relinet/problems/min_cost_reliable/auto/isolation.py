"""Many terminals: the chances that each is cut off by its own links must together fit in the risk.

The links into different nodes fail independently. That holds for undirected links too: a search from the root tries
each link in one direction only, so two opposite, independent arcs in its place leave the reliability as it is. The
design works only if no terminal is isolated, so the *hazards* ``-log(1 - chance)`` add up to at most that of the risk.
"""

import math
from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.mip.model import Model, Row
from relinet.problems.min_cost_reliable.auto.rounding import WHOLE_RISK
from relinet.problems.min_cost_reliable.candidates import Candidates
from relinet.tolerances import INTEGRALITY, TINY

_SLACK = 1e-6
"""Keeps rounding error in a secant from cutting off a design that lies on it."""
_VIOLATED = 1e-3
_NEGLIGIBLE = 1e-4
_FRACTIONS = np.array([1, 1 / 2, 1 / 16])


class IsolationInequalities:
    """Adds to a model each terminal's share of the allowed hazard, and separates cuts that bound it from below."""

    def __init__(self, candidates: Candidates, model: Model) -> None:
        graph = candidates.graph
        others = candidates.system.terminals[1:].tolist()
        self.stars = [graph.entering(node) for node in others]
        self.weights = -np.log(np.maximum(candidates.system.failures, TINY))
        self.allowed, self.budget = -math.log1p(-candidates.allowance), candidates.budget
        self.shares = model.add_columns(np.zeros(len(others)), integer=False)
        model.add_rows([Row(self.shares, np.ones(len(others)), upper=WHOLE_RISK)])

    def separate(self, point: Floats) -> Iterator[Row]:
        """Yield violated inequalities, if the point's terminals need more than there is to share."""
        rows = [self._secant(star, share, point[star]) for star, share in zip(self.stars, self.shares, strict=True)]
        violations = np.array([row.violation(point) for row in rows])
        if np.maximum(violations + point[self.shares], 0).sum() > 1 + _VIOLATED:
            yield from (
                row for row, violation in zip(rows, violations, strict=True) if violation > _VIOLATED / len(rows)
            )

    def _secant(self, star: Ints, share: int, built: Floats) -> Row:
        """Round weights up to whole multiples of a unit. The hazard is convex in their sum, so secants bound it.

        Rounding up only lowers the hazard, and makes the sum of the built links a whole number. At whole numbers a
        convex function lies on or above the secant through any two neighbours.
        """
        units = np.outer(_FRACTIONS, self.weights[star[np.argsort(-built)[:3]]]).ravel()
        multiples = np.ceil(self.weights[star] / units[:, None])
        sums = multiples @ built
        below = np.maximum(np.floor(sums + INTEGRALITY), np.floor(self.budget / units) + 1)
        at_below, at_above = -np.log1p(-np.exp(-units * [below, below + 1])) / self.allowed
        slopes = at_below - at_above
        best = int((at_below - slopes * (sums - below)).argmax())
        least = at_below[best] + slopes[best] * below[best]
        if at_below[best] < _NEGLIGIBLE:
            return Row(np.array([share]), np.ones(1), lower=0)
        values = np.minimum(slopes[best] * multiples[best], least)
        return Row(np.append(star, share), np.append(values, 1), lower=least - _SLACK, family="isolation")
