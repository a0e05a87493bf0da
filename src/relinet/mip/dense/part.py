"""What a method hands to our own tree, and the same as a formulation for SCIP or HiGHS."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, Protocol

import numpy as np

from relinet.arrays import Coefficients, Floats, Ints, Mask
from relinet.kernels.paths import approaches
from relinet.mip.formulation import Formulation, Node
from relinet.mip.model import Model, Row
from relinet.search import Search

_ROOT_ROUNDS = 100
_ROUNDS = 5
_ROUNDS_A_DESIGN = 10


class Rows(NamedTuple):
    """``coefficients @ x >= sides``, with the family of each row."""

    coefficients: Coefficients | Floats
    sides: Floats
    families: Sequence[str]


class Part(Protocol):
    """An instance cut down to some of its links, of which some are built. Its arrays have an entry for each.

    A design stays feasible when links are added. A part has either a ``graph``, ``source`` and ``sink``, such that a
    minimal design has a simple path between the two through each of its links, or a method ``detours(lengths)``. That
    bounds, for each link, the length of the other links in a minimal design that builds it.
    """

    costs: Floats

    def feasible(self, design: Mask) -> bool:
        """The exact test."""

    def separate(self, point: Floats, reduced_costs: Floats, usable: Mask) -> Rows:
        """Violated rows that hold for every minimal feasible design that contains the built links.

        There is one if the point is an infeasible design. The reduced costs are shares of a design's cost.
        """

    def follow(self, point: Floats, depth: int) -> None:
        """Offer the search designs near an LP point."""


def detours_of(part: Any) -> Callable[[Floats], Floats]:
    """The part's own bound on the rest of a design with each link, or that of a path from its source to its sink."""
    return getattr(part, "detours", lambda lengths: approaches(part.graph, lengths, part.source, part.sink))


def formulate(part: Part, links: Ints, search: Search) -> Formulation:
    """Give a solver the rows of a part in which nothing is built, for a second opinion."""
    everything = np.ones(len(links), dtype=np.bool_)

    def feasible(point: Floats) -> bool:
        return part.feasible(point > 0.5)

    def separate(point: Floats, node: Node) -> list[Row]:
        enough = feasible(point) if node.integral else node.round >= (_ROUNDS if node.depth else _ROOT_ROUNDS)
        if enough:
            return []
        reduced_costs = part.costs if node.integral else node.reduced_costs()
        rows = part.separate(np.clip(point, 0.0, 1.0), reduced_costs / (search.objective or 1.0), everything)
        return [
            Row(np.flatnonzero(row), row[row != 0].astype(np.float64), lower=side, family=family)
            for row, side, family in zip(*rows, strict=True)
        ]

    def heuristic(point: Floats, node: Node) -> None:
        if node.round % _ROUNDS_A_DESIGN == 0:
            part.follow(np.clip(point, 0.0, 1.0), node.depth)

    model = Model()
    model.add_columns(part.costs)
    return Formulation(model, separate, feasible, heuristic, links)
