"""Branch-and-cut on the cut formulation: every cut between terminals holds ``paths`` built links (Menger)."""

import numpy as np

from relinet.arrays import Floats, Mask
from relinet.kernels.flow import leaving_links
from relinet.kernels.graph import Graph, graph_of
from relinet.kernels.rooted_cuts import violated_cuts
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver, Tuning
from relinet.mip.model import Model, Row, cover_row
from relinet.mip.orientation import add_orientation
from relinet.problems.edge_connected.definition import EdgeConnected
from relinet.search import Outcome, Search
from relinet.tolerances import LAZY_VIOLATION


def auto(instance: EdgeConnected, search: Search, *, solver: Solver = "scip") -> Outcome:
    """Branch-and-cut on minimum cuts."""
    costs, terminals, paths = instance.network.costs, instance.terminals, instance.paths
    graph, model = graph_of(instance.network), Model()
    built = model.add_columns(costs)
    is_tree = paths == 1 and not graph.directed
    arcs, carried = (graph.bidirected(), add_orientation(model, built)) if is_tree else (graph, built)

    def violated_shores(links: Graph, capacities: Floats) -> Mask:
        return violated_cuts(links.reverse(), capacities, terminals, paths - LAZY_VIOLATION)

    def separate(point: Floats, _: Node) -> list[Row]:
        return [cover_row(carried[leaving_links(arcs, ~side)], paths) for side in violated_shores(arcs, point[carried])]

    def drop_spare_links(point: Floats, node: Node) -> None:
        """Start from all links and drop those that the LP builds least. This is slow, so it runs ever more rarely."""
        if node.round == 0 and node.number.bit_count() == 1:
            design = np.ones(len(costs))
            for link in np.lexsort((-costs, point[built])):
                design[link] = 0.0
                design[link] = search.expired or len(violated_shores(graph, design)) > 0
            search.offer(design > 0)

    if len(shores := violated_shores(graph, np.ones(len(costs)))):
        return search.infeasible(f"the terminals are separated by only {len(leaving_links(graph, ~shores[0]))} links")
    search.offer(np.ones(len(costs), dtype=np.bool_))
    # Where the number of paths is odd, zero-half cuts do the work of partition inequalities.
    formulation = Formulation(model, separate, heuristic=drop_spare_links, tuning=Tuning(solver_cuts=True))
    return branch_and_cut(formulation, search, solver)
