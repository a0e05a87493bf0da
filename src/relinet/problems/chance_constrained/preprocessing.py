"""What every method does first: settle the easy instances, and keep only the scenarios that a design decides."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.failures.scenarios import ScenarioSet, distinct_rows, pack, unpack
from relinet.kernels.bits import weigh_bits
from relinet.kernels.graph import Graph, graph_of
from relinet.kernels.reach import connected_scenarios, reachable
from relinet.kernels.transposition import transpose_bits
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.search import Search


@dataclass(frozen=True, eq=False)
class ReducedInstance:
    """An instance in which building everything is feasible and building nothing is not.

    The scenarios are distinct, weigh something, and are connected if everything is built. A design is feasible
    if those that it leaves disconnected weigh at most ``allowance``. That is the risk less the weight of the others,
    since no design connects a scenario that the whole network does not.
    """

    graph: Graph
    costs: Floats
    terminals: Ints
    scenarios: ScenarioSet
    allowance: float

    @cached_property
    def heavy(self) -> Mask:
        """The scenarios that alone outweigh the allowance, and so must be connected."""
        return self.scenarios.weights > self.allowance

    def failing(self, design: Mask) -> Words:
        """The scenarios that a design leaves disconnected."""
        everything = self.scenarios.everything
        return everything & ~connected_scenarios(self.graph, self.scenarios.alive, design, self.terminals, everything)

    def outweighs(self, scenarios: Words) -> bool:
        """Whether no feasible design leaves all of these scenarios disconnected."""
        return weigh_bits(scenarios, self.scenarios.weights) > self.allowance

    def feasible(self, design: Mask) -> bool:
        return not self.outweighs(self.failing(design))


def preprocess(instance: ChanceConstrained, search: Search) -> ReducedInstance | None:
    """Offer a first design and return what is left to solve, or None if the search is already complete."""
    network, given = instance.network, instance.scenarios
    graph = graph_of(network)
    allowance = given.allowance(instance.risk)
    everything = np.ones(len(network.links), dtype=np.bool_)
    search.prove(0.0)
    if len(instance.terminals) < 2 or given.total <= allowance:
        search.offer(~everything)
        return None
    connectable = unpack(
        connected_scenarios(graph, given.alive, everything, instance.terminals, given.everything), len(given)
    )
    always_failing = math.fsum(given.weights[~connectable])
    if always_failing > allowance:
        search.infeasible(_why_infeasible(instance, graph, always_failing / given.total))
        return None
    search.offer(everything)
    scenarios = _distinct(given, connectable & (given.weights > 0))
    search.details.update(distinct_scenarios=len(scenarios), hopeless_scenarios=int((~connectable).sum()))
    return ReducedInstance(graph, network.costs, instance.terminals, scenarios, allowance - always_failing)


def _distinct(scenarios: ScenarioSet, kept: Mask) -> ScenarioSet:
    """The same as ``select(kept).merged()``, in time that grows with the failures and not with links × scenarios."""
    patterns = transpose_bits(~scenarios.alive & scenarios.everything, len(scenarios))[kept]
    first, weights = distinct_rows(patterns, scenarios.weights[kept])
    if len(first) == len(scenarios):
        return scenarios
    failed = transpose_bits(patterns[first], len(scenarios.alive))
    return ScenarioSet(~failed & pack(np.ones(len(first), dtype=np.bool_)), weights)


def _why_infeasible(instance: ChanceConstrained, graph: Graph, share: float) -> str:
    nodes = instance.network.nodes
    root, *others = instance.terminals.tolist()
    seen = reachable(graph, np.ones(len(graph.tails), dtype=np.bool_), root)
    if unreached := [terminal for terminal in others if not seen[terminal]]:
        return f"no path leads from {nodes[root]!r} to {nodes[unreached[0]]!r}, even if no link fails"
    return (
        f"even with every link built, scenarios of weight {share:.6g} are disconnected, "
        f"above the risk {instance.risk:g}"
    )
