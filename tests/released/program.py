"""A user's program, written against commit e749d18. It is never edited to suit a later relinet."""

from pathlib import Path

import numpy as np

import relinet
from relinet.evaluation.monte_carlo import estimate_reliability, wilson_interval
from relinet.failures.model import FailureModel, build_model
from relinet.generators.family import find_family, seeded_rng
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.dense.cutoff import cost_step, cutoff_below
from relinet.mip.dense.part import Part, Rows, formulate
from relinet.mip.dense.tree import Tree
from relinet.mip.formulation import Formulation, Node, Tuning
from relinet.mip.model import Model, Row, cover_row


def cheapest_path(instance, search, *, solver: str = "scip"):
    model = Model()
    model.add_columns(instance.network.costs)

    def separate(point: np.ndarray, node: Node) -> list[Row]:
        if not node.integral or relinet.check(instance, instance.network.ids(point > 0.5)).feasible:
            return []
        return [cover_row(np.flatnonzero(point < 0.5))]

    return branch_and_cut(Formulation(model, separate, tuning=Tuning()), search, solver)


def main():
    links, ends = Path(__file__).with_name("five-links.csv"), ["Depot", "Hospital"]
    instance = relinet.pose(links, "min-cost-reliable", terminals=ends, risk=0.01)
    for result in relinet.solve(instance), relinet.solve(instance, cheapest_path, options={"solver": "highs"}):
        assert (result.status, result.objective, result.check) == ("optimal", 12, "passed")
    assert [point.cost for point in relinet.frontier(links, ends, least_risk=0.01).points][-1] == 12

    network = relinet.read_network(links).network
    model = build_model(network, FailureModel())
    estimate = estimate_reliability(network, network.find_terminals(ends), model, 100_000, seeded_rng("released"))
    low, high = wilson_interval(estimate.samples - estimate.disconnected, estimate.samples, 0.999)
    assert low < relinet.reliability(links, ends).reliability < high

    family = find_family("generator", "rudakov")
    assert len(family.generate(family.Parameters(nodes=8, density=0.75)).network.links) == 42
    assert 9 <= cutoff_below(12, cost_step(np.array([3.0, 6.0]))) < 12
    assert all(map(callable, (Part, Rows, Tree, formulate)))
    assert relinet.Link("a", "s", "t", 1, 0.1, None, None)._replace(cost=2).cost == 2
