"""Our own method for two terminals: local search, then branch-and-cut on rows that are stronger than the paper's."""

import numpy as np

from relinet.arrays import Floats
from relinet.kernels.st.pair import is_feasible
from relinet.mip.branch_and_cut import branch_and_cut
from relinet.mip.formulation import Formulation, Node, Solver
from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.chance_constrained.preprocessing import preprocess
from relinet.problems.chance_constrained.st.local_search import Designer
from relinet.problems.chance_constrained.st.pairing import pair_of
from relinet.problems.chance_constrained.st.reduction import detours
from relinet.problems.chance_constrained.st.rows import Separator
from relinet.problems.chance_constrained.st.tree import Tree
from relinet.search import Outcome, Search

_ROOT_ROUNDS = 100
_ROUNDS = 5


def auto(instance: ChanceConstrained, search: Search, *, solver: Solver | None) -> Outcome:
    """Search our own tree or, for a second opinion, hand the same rows to a solver."""
    if (core := preprocess(instance, search)) is None:
        return Outcome.COMPLETE
    designer = Designer(pair_of(core), search)
    search.prove(detours(designer.pair, core.costs).min())
    designer.start()
    if search.closed:
        return Outcome.COMPLETE
    return Tree(designer).solve() if solver is None else branch_and_cut(_formulate(designer), search, solver)


def _formulate(designer: Designer) -> Formulation:
    links = np.flatnonzero(detours(designer.pair, designer.pair.costs) < designer.search.objective)
    pair, everything = designer.pair.restrict(links), np.ones(len(links), dtype=np.bool_)
    separator = Separator(pair, ~everything, designer.rng)

    def feasible(point: Floats) -> bool:
        return is_feasible(pair, point > 0.5)

    def separate(point: Floats, node: Node) -> list[Row]:
        enough = feasible(point) if node.integral else node.round >= (_ROUNDS if node.depth else _ROOT_ROUNDS)
        if enough:
            return []
        reduced_costs = pair.costs if node.integral else node.reduced_costs()
        rows = separator(point, reduced_costs / (designer.search.objective or 1.0), everything)
        return [
            Row(np.flatnonzero(row), row[row != 0].astype(np.float64), lower=side, family=family)
            for row, side, family in zip(rows.coefficients, rows.sides, rows.families(), strict=True)
        ]

    def heuristic(point: Floats, node: Node) -> None:
        if not node.round:
            designer.follow(links, pair, np.clip(point, 0.0, 1.0))

    model = Model()
    model.add_columns(pair.costs)
    return Formulation(model, separate, feasible, heuristic, links)
