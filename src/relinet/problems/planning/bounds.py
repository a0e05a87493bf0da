"""The quick lower bounds of a plan, which the separator and the heuristic share."""

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.reach import reachable
from relinet.mip.model import Row
from relinet.problems.planning.cutset_bound import Charges, CutsetBound
from relinet.problems.planning.estimate import Estimate
from relinet.problems.planning.event_bound import EventBound
from relinet.problems.planning.judge import Judge

_EXISTING_STEPS = 30_000_000
"""The events of the existing links are listed once, so that may take longer."""


class RiskBounds:
    """The sum over cutsets for each root, and the events of the ``existing`` links if those connect any terminals."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.plan = plan = judge.plan
        roots = np.array([terminals[0] for terminals in plan.terminals])
        self.groups = [CutsetBound(plan, np.flatnonzero(roots == root)) for root in np.unique(roots)]
        self.has_one_sum = len(roots) == 1 and 2 * len(plan.terminals[0]) > plan.system.size
        """Whether one requirement shares its risk among the cutsets of most nodes."""
        base = plan.network.is_existing & plan.useful
        reached = {root: reachable(plan.graph, base, root) for root in set(roots.tolist())}
        connected = np.flatnonzero([reached[terminals[0]][terminals].all() for terminals in plan.terminals])
        self.existing = (
            EventBound(judge, base, connected, _EXISTING_STEPS // len(connected)) if len(connected) else None
        )

    def rounded_cutsets(self, point: Floats) -> list[Row]:
        return [row for group in self.groups for row in group.rounded_cutsets(point)]

    def by_cutsets(self, point: Floats) -> tuple[Estimate, Charges]:
        """The estimate at a point, and the sum of the last root as it entered."""
        estimate = Estimate.empty(self.plan)
        for group in self.groups:
            charges = group.charges(point)
            charges.weights[:, group.add_likeliest(estimate, point, charges)] = 0.0
            estimate.add(charges.cutsets, charges.bounds, charges.weights)
        return estimate, charges
