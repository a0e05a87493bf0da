"""A column for the charge of each cutset that matters, so that the LP can trade one cutset against another.

The sum alone is one dense inequality a round, and needs hundreds of rounds. The columns are made at the start, and
given to shores as they turn up. In a feasible design each can take its shore's true charge.
"""

import numpy as np

from relinet.arrays import Floats
from relinet.mip.model import Model, Row
from relinet.problems.planning.cutset_bound import Charges
from relinet.problems.planning.estimate import WHOLE_RISK, Estimate
from relinet.problems.planning.plan import Plan

_COLUMNS_A_NODE, _MAX_COLUMNS = 12, 1500
_MIN_SHARE = 0.1
"""A shore gets a column if it uses this many times the share of an average node."""
_MIN_VIOLATION = 0.03
_MAX_ROWS = 40
_NOISE = 1e-7


class ChargeColumns:
    """For a plan with one requirement. The columns are in shares of its allowance."""

    def __init__(self, model: Model, plan: Plan) -> None:
        self.unit = 1 / plan.system.size
        count = min(_COLUMNS_A_NODE * plan.system.size, _MAX_COLUMNS)
        self.columns = model.add_columns(np.zeros(count), upper=WHOLE_RISK, integer=False)
        self.places: dict[bytes, int] = {}
        model.add_rows([Row(self.columns, np.ones(count), upper=WHOLE_RISK)])

    def inequalities(self, estimate: Estimate, charges: Charges, point: Floats) -> list[Row]:
        """The violated bounds on single columns, and the sum with the rest of the estimate spelt out in links."""
        shores, (start, links, *_), bounds, weights = charges
        shares = weights[:, 0] * bounds.values * ~bounds.is_cover
        constant, slopes = float(estimate.constants[0]), estimate.slopes[0].copy()
        found = []
        for at in np.argsort(-shares)[: np.count_nonzero(shares > 0)].tolist():
            key = shores[at].tobytes()
            if key not in self.places:
                if shares[at] < _MIN_SHARE * self.unit or len(self.places) == len(self.columns):
                    continue
                self.places[key] = int(self.columns[len(self.places)])
            slots, side = slice(start[at], start[at + 1]), weights[at, 0] * bounds.constants[at]
            own = weights[at, 0] * bounds.slopes[slots]
            constant -= side
            slopes[links[slots]] -= own
            if (violation := shares[at] - point[self.places[key]]) > _MIN_VIOLATION * self.unit:
                found.append((violation, self.places[key], links[slots], np.minimum(own, side), side))
        found.sort(key=lambda entry: -entry[0])
        rows = [
            Row(np.append(cut[own > 0], column), np.append(own[own > 0].clip(_NOISE), 1.0), lower=side, family="charge")
            for _, column, cut, own, side in found[:_MAX_ROWS]
        ]
        used = np.flatnonzero(slopes > _NOISE)
        constant -= _NOISE * len(slopes)
        # A column that is still free may go to a shore that is spelt out here, which must not count twice.
        given = self.columns[: len(self.places)]
        coefficients = np.append(-np.minimum(slopes[used], max(constant, 0.0)), np.ones(len(given)))
        if constant - slopes[used] @ point[used] > _MIN_VIOLATION * self.unit:
            rows.append(Row(np.append(used, given), coefficients, upper=WHOLE_RISK - constant, family="risk"))
        return rows
