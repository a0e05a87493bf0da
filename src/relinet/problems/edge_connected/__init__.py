"""The cheapest design with a number of link-disjoint paths: the deterministic baseline."""

from relinet.problems.edge_connected.definition import EdgeConnected, Fields, build
from relinet.problems.problem import Problem

PROBLEM = Problem(
    name=EdgeConnected.problem,
    summary="the cheapest design with a number of link-disjoint paths between the terminals",
    fields=Fields,
    build=build,
    methods={"auto": "auto:auto"},
    assess="assess:assess",
)
