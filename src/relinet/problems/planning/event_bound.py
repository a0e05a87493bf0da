"""A lower bound on the unreliability from the events in which one design, the base, fails.

The events are disjoint, and each says which shock strikes first and which links of the base fail. No other link of the
base enters the shore that it cuts off. So any design fails in that event if its further links into that shore all fail,
and those do so independently of it. The bound is tight at the base, and nearly so wherever links are added to it.
"""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.problems.planning.estimate import WHOLE_RISK, Estimate
from relinet.problems.planning.judge import Judge
from relinet.problems.planning.kernels.envelope import Cutsets, bound_cutsets
from relinet.problems.planning.kernels.shores import entering_links


class EventBound:
    """The bound of one base, for some of the requirements."""

    def __init__(self, judge: Judge, base: Mask, requirements: Ints, steps: int) -> None:
        self.plan = plan = judge.plan
        found = [judge.events(base, at, steps) for at in requirements.tolist()]
        owners = np.repeat(requirements, [len(events.chances) for events in found])
        chances, scenarios, shores = (np.concatenate(parts) for parts in zip(*(e[-3:] for e in found), strict=True))
        further = plan.cheapest_first[~base[plan.cheapest_first]]
        struck = plan.scenarios[0]
        # Events with the same shore are one, unless their shocks strike further links.
        scenarios = np.where(struck[:, further].sum(axis=1)[scenarios] > 0, scenarios, 0)
        keys = np.column_stack([np.packbits(shores, axis=1), scenarios[:, None].view(np.uint8)])
        _, first, twins = np.unique(keys.view(f"V{keys.shape[1]}").ravel(), return_index=True, return_inverse=True)
        self.weights = np.zeros((len(first), len(plan.terminals)))
        np.add.at(self.weights, (twins, owners), chances / plan.allowances[owners])
        none = np.zeros_like(base)
        lists = entering_links(plan.graph, shores[first], struck, scenarios[first], further, none, plan.system.failures)
        limits = WHOLE_RISK / np.maximum(self.weights.max(axis=1), 0.5)
        self.cutsets = Cutsets(*lists, limits, *np.zeros((3, len(first))))

    def estimate(self, point: Floats) -> Estimate:
        estimate = Estimate.empty(self.plan)
        estimate.add(self.cutsets, bound_cutsets(self.cutsets, self.plan.system.failures, point), self.weights)
        return estimate
