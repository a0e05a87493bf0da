"""The independent check: networkx's maximum flow in each scenario, in whole numbers so that nothing is rounded."""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache

import networkx as nx

from relinet.instance import SUM_TOLERANCE
from relinet.problems.survivable_flow.definition import SurvivableFlow
from relinet.result import Verdict


def check(instance: SurvivableFlow, links: Sequence[int]) -> Verdict:
    """Find the scenario in which the design carries least."""
    network = instance.network
    built = [network.links[link] for link in links]
    cost = math.fsum(part for link in built for part in (link.cost, link.failure_cost or 0))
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

    flows = [carried(tuple(capacities)) for capacities in instance.capacities[:, list(links)].tolist()]
    least = min(flows)
    if least >= instance.demand * (1 - SUM_TOLERANCE):
        return Verdict(True, cost)
    reason = f"scenarios[{flows.index(least)}] lets only {float(least):.12g} of the demand {instance.demand:.12g} pass"
    return Verdict(False, cost, reason)
