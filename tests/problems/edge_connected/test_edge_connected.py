import networkx as nx
import numpy as np
import pytest

import relinet
from relinet.network import Link, Network


def network_of(graph, failure=None):
    costs = np.random.default_rng(0).integers(10, 100, len(graph.edges)).tolist()
    edges = enumerate(zip(graph.edges, costs, strict=True))
    return Network([Link(f"e{at}", str(tail), str(head), cost, failure) for at, ((tail, head), cost) in edges])


def test_one_path_to_all_nodes_is_a_minimum_spanning_tree_and_needs_no_branching():
    network = network_of(nx.grid_2d_graph(7, 7))
    graph = nx.Graph([(link.tail, link.head, {"weight": link.cost}) for link in network.links])
    result = relinet.solve(relinet.pose(network, "edge-connected", paths=1))
    assert result.objective == nx.minimum_spanning_tree(graph).size("weight")
    assert result.nodes == 1


@pytest.mark.parametrize("paths", [2, 3])
def test_both_solvers_agree_on_a_torus(paths):
    instance = relinet.pose(network_of(nx.grid_2d_graph(5, 5, periodic=True)), "edge-connected", paths=paths)
    scip, highs = (relinet.solve(instance, options={"solver": solver}) for solver in ("scip", "highs"))
    assert (scip.status, scip.objective) == ("optimal", highs.objective)


def test_a_design_is_assessed_only_if_links_have_failure_probabilities():
    def details(failure, **fields):
        ring = network_of(nx.cycle_graph(4), failure)
        return relinet.solve(relinet.pose(ring, "edge-connected", paths=2, **fields)).details

    assert details(0.1)["fresh_reliability"] == pytest.approx(0.9**4 + 4 * 0.1 * 0.9**3, abs=1e-3)
    assert "fresh_reliability" not in details(None)
    assert "fresh_reliability" not in details(0.1, fresh_samples=0)
