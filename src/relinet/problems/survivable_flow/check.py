"""The independent check: networkx's maximum flow in each scenario, in whole numbers so that nothing is rounded."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import networkx as nx
import numpy as np

from relinet.arrays import Floats
from relinet.instance import SUM_TOLERANCE
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.result import Verdict

_FEW_LINKS = 50
_STEPS = 2**20
"""The demand, in the whole units of the quick test."""


def check(instance: SurvivableFlow, links: Sequence[int]) -> Verdict:
    """Find the scenario in which the design carries least."""
    network = instance.network
    built = [network.links[link] for link in links]
    cost = math.fsum(
        part for link in built if link.id not in network.existing for part in (link.cost, link.failure_cost or 0)
    )
    source, sink = network.nodes[instance.source], network.nodes[instance.sink]

    @cache
    def carried(capacities: tuple[float, ...]) -> Fraction:
        exact = [Fraction(capacity) for capacity in capacities]
        denominator = math.lcm(*(capacity.denominator for capacity in exact))
        bundles = nx.DiGraph() if network.directed else nx.Graph()
        bundles.add_nodes_from((source, sink))
        for link, capacity in zip(built, exact, strict=True):
            parallel = bundles.get_edge_data(link.tail, link.head, {"capacity": 0})["capacity"]
            bundles.add_edge(link.tail, link.head, capacity=parallel + int(capacity * denominator))
        return Fraction(nx.maximum_flow_value(bundles, source, sink, flow_func=nx.flow.edmonds_karp), denominator)

    flows = {
        scenario: carried(tuple(capacities.tolist()))
        for scenario, capacities in enumerate(instance.capacities[:, list(links)])
        if len(links) <= _FEW_LINKS or not _carries_rounded_down(instance, links, capacities)
    }
    weakest = min(flows, key=flows.__getitem__, default=None)
    if weakest is None or flows[weakest] >= instance.demand * (1 - SUM_TOLERANCE):
        return Verdict(True, cost)
    reason = f"scenarios[{weakest}] lets only {float(flows[weakest]):.12g} of the demand {instance.demand:.12g} pass"
    return Verdict(False, cost, reason)


def _carries_rounded_down(instance: SurvivableFlow, links: Sequence[int], capacities: Floats) -> bool:
    """Whether the demand passes even if capacities are rounded down to the 32-bit integers that scipy takes."""
    # Importing scipy's graphs takes longer than checking a small design.
    from scipy.sparse import csgraph, csr_array

    network = instance.network
    size = len(instance.network.nodes)
    tails, heads = network.tails[list(links)], network.heads[list(links)]
    shares = csr_array((capacities / (instance.demand or 1), (tails, heads)), shape=(size, size))
    shares = shares if network.directed else shares + shares.T
    shares.data = np.floor(np.minimum(shares.data, 2) * _STEPS)
    return bool(csgraph.maximum_flow(shares.astype(np.int32), instance.source, instance.sink).flow_value > _STEPS)
