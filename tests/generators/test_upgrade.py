"""The generators of the study `availability`. Their digests are pinned, since one key must mean one instance."""

from hashlib import sha256

import networkx as nx

import relinet
from relinet.generators import complete_graph, upgrade
from relinet.study.keys import canonical


def test_an_upgrade_has_a_ring_ducts_and_a_requirement_for_each_site():
    draft = upgrade.generate(upgrade.Parameters(sites=50))
    network, instance = draft.network, relinet.pose(draft)
    assert (len(network.links), len(network.existing), len(instance.requirements)) == (200, 70, 49)
    assert nx.edge_connectivity(nx.Graph(link[1:3] for link in network.links if link.id in network.existing)) >= 2
    assert len(instance.failure_model.shocks) == 20
    assert (network.digest, sha256(canonical(dict(draft.fields)).encode()).hexdigest()[:16]) == (
        "686b99436a2b9ff6172f3b1e3564da3b",
        "4373668c2cd3a60c",
    )


def test_a_complete_graph_keeps_its_costs_at_any_failure_probability():
    first, second = (
        complete_graph.generate(complete_graph.Parameters(nodes=15, failure=q)).network for q in (0.1, 0.05)
    )
    assert list(first.costs) == list(second.costs)
    assert (len(first.links), first.digest) == (105, "9e31b56fcf82823de85608065f802483")
