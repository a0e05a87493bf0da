"""Branch-and-cut on the cut formulation: every cut between terminals holds ``paths`` built links."""

from collections.abc import Iterator

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.flow import leaving_links, max_flow
from relinet.kernels.graph import graph_of
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Solver
from relinet.mip.model import Model, Row, cover_row
from relinet.problems.edge_connected.definition import EdgeConnected
from relinet.search import Outcome, Search


def auto(instance: EdgeConnected, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Branch-and-cut on minimum cuts."""
    network, graph = instance.network, graph_of(instance.network)
    root, *others = instance.terminals.tolist()

    def thin_cuts(point: Floats) -> Iterator[Row]:
        for terminal in others:
            value, _, side = max_flow(graph, point, root, terminal, float(instance.paths))
            if value < instance.paths - 1e-4:
                yield cover_row(leaving_links(graph, side), instance.paths)

    everything = np.ones(len(network.links))
    if (cut := next(thin_cuts(everything), None)) is not None:
        return search.infeasible(f"the terminals are separated by only {len(cut.columns)} links")
    search.offer(everything > 0)
    model = Model()
    model.add_columns(network.costs)
    return branch_and_cut(Formulation(model, lambda point, _: thin_cuts(point)), search, solver)
