"""The question as the search sees it."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.evaluation.system import System, system_of
from relinet.failures.components import LinkShock
from relinet.failures.model import FailureModel
from relinet.kernels.graph import Graph
from relinet.network import Network
from relinet.problems.planning.requirement import ROUNDING, Requirement
from relinet.tolerances import TINY


@dataclass(frozen=True, eq=False)
class Plan:
    """Choose links within the ``budget`` so that each set of ``terminals`` is apart with at most its ``allowances``.

    Each set has several nodes, and each allowance is below 1.
    """

    network: Network
    system: System
    terminals: list[Ints]
    allowances: Floats
    budget: float = math.inf

    @cached_property
    def graph(self) -> Graph:
        return self.system.graph()

    @cached_property
    def useful(self) -> Mask:
        """The links that can work, and that neither an existing rival nor the budget rules out."""
        network, system = self.network, self.system
        useful = (system.tails != system.heads) & (system.survivals > 0) & (network.costs <= self.budget)
        for rivals in self.choices:
            useful[rivals] &= network.is_existing[rivals] | ~network.is_existing[rivals].any()
        return useful

    @cached_property
    def cheapest_first(self) -> Ints:
        """The useful links. Those that are lifted first get the smaller coefficients."""
        links = np.flatnonzero(self.useful)
        return links[np.argsort(self.network.costs[links], kind="stable")]

    @cached_property
    def choices(self) -> list[Ints]:
        """The sets of links of which at most one is built."""
        named = defaultdict(list)
        for link, choice in self.network.choices.items():
            named[choice].append(link)
        return [self.network.find_links(links) for links in named.values() if len(links) > 1]

    @cached_property
    def weights(self) -> Floats:
        """Minus the logarithm of each link's own failure probability."""
        return -np.log(np.maximum(self.system.failures, TINY))

    @cached_property
    def typical_weight(self) -> float:
        return max(float(np.median(self.weights[self.useful])), TINY) if self.useful.any() else 1.0

    @cached_property
    def members(self) -> Mask:
        """For each node, the requirements of which it is a terminal but not the root."""
        return np.column_stack([flagged(terminals[1:], self.system.size) for terminals in self.terminals])

    @cached_property
    def shocks(self) -> list[LinkShock]:
        """The likeliest first."""
        return sorted(self.system.shocks, key=lambda shock: -shock.failure)

    @cached_property
    def scenarios(self) -> tuple[Mask, Floats]:
        """Disjoint events, as the links that each strikes and its probability: no shock, and each being the first."""
        shocks, size = self.shocks, len(self.network.links)
        struck = np.array(
            [np.zeros(size, dtype=np.bool_), *(flagged(np.array(s.links, np.int64), size) for s in shocks)]
        )
        none_before = np.cumprod([1.0, *(shock.survival for shock in shocks)])
        return struck, np.append(none_before[-1], none_before[:-1] * [shock.failure for shock in shocks])

    @cached_property
    def several_shocks(self) -> float:
        """At least the probability that two shocks strike. The scenarios leave the second one out."""
        failures = np.array([shock.failure for shock in self.system.shocks])
        return float(failures[1:] @ failures.cumsum()[:-1])

    def allows(self, design: Mask) -> bool:
        """Whether a design keeps to the choices and the budget."""
        within_budget = self.budget == math.inf or math.fsum(self.network.costs[design].tolist()) <= self.budget
        return within_budget and all(design[rivals].sum() <= 1 for rivals in self.choices)


def plan_of(network: Network, model: FailureModel | None, requirements: Sequence[Requirement]) -> Plan | None:
    """Index a question, or return None if every design answers it."""
    binding = [each for each in requirements if len(each.terminals) > 1 and each.allowance < 1]
    if not binding:
        return None
    # A little stricter than the check, so that rounding lets no design through that it would refuse.
    allowances = np.array([each.allowance * (1 - ROUNDING) for each in binding])
    return Plan(
        network, system_of(network, binding[0].terminals, model), [each.terminals for each in binding], allowances
    )
