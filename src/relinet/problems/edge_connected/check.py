"""The independent check: networkx's maximum flow to each terminal."""

from collections.abc import Sequence

import networkx as nx

from relinet.problems.checking import design_cost, design_graph
from relinet.problems.edge_connected.definition import EdgeConnected
from relinet.result import Verdict


def check(instance: EdgeConnected, links: Sequence[int]) -> Verdict:
    """Count the link-disjoint paths from the first terminal to each other."""
    network, cost = instance.network, design_cost(instance.network, links)
    design = design_graph(network, links)
    bundles = nx.DiGraph() if network.directed else nx.Graph()
    bundles.add_nodes_from(design)
    bundles.add_edges_from((u, v, {"capacity": design.number_of_edges(u, v)}) for u, v in design.edges())
    root, *others = instance.terminals.tolist()
    for terminal in others:
        if (paths := nx.maximum_flow_value(bundles, root, terminal)) < instance.paths:
            ends = f"from {network.nodes[root]!r} to {network.nodes[terminal]!r}"
            return Verdict(False, cost, f"only {paths} of {instance.paths} link-disjoint paths lead {ends}")
    return Verdict(True, cost)
