"""Our own method for two terminals: a search by ears, then branch-and-cut on stronger rows than the paper's."""

from functools import partial

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.kernels.paths import approaches
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.dense.part import Rows, formulate
from relinet.mip.dense.tree import Tree
from relinet.mip.formulation import Solver
from relinet.problems.chance_constrained.auto.st.enumeration import settled_by_ears
from relinet.problems.chance_constrained.auto.st.inequalities import Separator
from relinet.problems.chance_constrained.auto.st.local_search import Designer
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.designs import pair_of
from relinet.problems.chance_constrained.kernels.st.pair import is_feasible
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.search import Outcome, Search


def auto(instance: ChanceConstrained, search: Search, *, solver: Solver | None, enumeration: bool = True) -> Outcome:
    """Search our own tree or, for a second opinion, hand the same inequalities to a solver."""
    if (reduced := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    pair = pair_of(reduced)
    designer = Designer(pair, search)
    least_costs = pair.costs + approaches(pair.graph, pair.costs, pair.source, pair.sink)
    search.prove(least_costs.min())
    designer.start()
    if search.closed or (enumeration and solver is None and settled_by_ears(designer, least_costs)):
        return Outcome.COMPLETE
    designer.improve()
    if search.closed:
        return Outcome.COMPLETE
    links = np.flatnonzero(least_costs < search.objective)
    part_of = partial(PairPart, designer)
    if solver is None:
        return Tree(pair.costs, part_of, search).solve(links)
    formulation = formulate(part_of(links, np.zeros(len(links), dtype=np.bool_)), links, search)
    return branch_and_cut(formulation, search, solver)


class PairPart:
    """The instance at a node of the tree."""

    def __init__(self, designer: Designer, links: Ints, built: Mask) -> None:
        self.designer, self.links = designer, links
        self.pair = pair = designer.pair.restrict(links)
        self.graph, self.costs, self.source, self.sink = pair.graph, pair.costs, pair.source, pair.sink
        self.separator = Separator(pair, built, designer.rng)

    def feasible(self, design: Mask) -> bool:
        return is_feasible(self.pair, design)

    def separate(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        return self.separator(point, reduced_costs, usable)

    def follow(self, point: Floats, depth: int) -> None:
        self.designer.follow(self.links, self.pair, point)
