"""What a method hands to branch-and-cut."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from relinet.arrays import Floats, Ints
from relinet.mip.model import Model, Row
from relinet.search import Search

Solver = Annotated[
    Literal["scip", "highs"],
    Field(description="scip: one branch-and-cut tree; highs: solve, separate and solve again"),
]


@dataclass(frozen=True, slots=True)
class Node:
    """Where in the search a point was found.

    At an ``integral`` point the integer columns are exact. ``number`` counts nodes from 1, ``round`` counts
    the earlier points of this node, and ``bound`` is the point's objective. ``reduced_costs()`` fetches those
    of a fractional point.
    """

    integral: bool
    depth: int
    number: int
    round: int
    bound: float
    reduced_costs: Callable[[], Floats]


def outside_tree(model: Model, point: Floats, number: int = 0) -> Node:
    """The node for an integral point that is no LP solution of the tree."""
    return Node(True, 0, number, 0, model.value(point), lambda: np.zeros(len(point)))


Separator = Callable[[Floats, Node], Iterable[Row]]


LIGHT_STRONG_BRANCHING = {"branching/relpscost/maxreliable": 1.0, "branching/relpscost/initcand": 10}
"""SCIP's parameters for trees in which its usual strong branching would take most of the time."""
PSEUDO_COSTS = {"branching/pscost/priority": 100_000}
"""SCIP's parameters for no strong branching at all."""
POOL_AT_EVERY_NODE = {"separating/poolfreq": 1}
"""SCIP's parameters for trying known rows first. The separator would otherwise find them again in each subtree."""


@dataclass(frozen=True)
class Tuning:
    """How the solvers search. What SCIP has off by default rarely pays when most rows are unknown to the solver."""

    presolve: bool = False
    solver_cuts: bool = False
    """Whether SCIP adds its general cuts, such as Gomory and zero-half cuts."""
    solver_heuristics: bool = False
    removable_columns: bool = False
    """Whether columns that stay at zero leave SCIP's LP until they price out. It pays where designs use few links."""
    priorities: Ints | None = None
    """A branching priority for each column; higher goes first."""
    parameters: Mapping[str, bool | int | float | str] = field(default_factory=dict)
    """SCIP's own parameters, set last."""
    highs: Mapping[str, bool | int | float | str] = field(default_factory=dict)
    """HiGHS's own options."""


@dataclass(frozen=True)
class Formulation:
    """A model with the lazy constraints and valid inequalities that are too many to list.

    ``separate`` returns violated rows. At an integral point it must return one unless the point is feasible;
    at a fractional one it may return none. A row may cut off designs that are no better than the search's best.
    ``feasible`` answers for an integral point without building rows, where that is faster.
    ``heuristic`` sees each LP point before ``separate`` and offers designs to the search, whose best
    objective prunes the tree.
    ``links`` gives the link for which each of the first columns stands; by default there is one for every link.
    """

    model: Model
    separate: Separator | None = None
    feasible: Callable[[Floats], bool] | None = None
    heuristic: Callable[[Floats, Node], None] | None = None
    links: Ints | None = None
    tuning: Tuning = field(default_factory=Tuning)

    def rows_at(self, point: Floats, node: Node, search: Search) -> list[Row]:
        """Call the separator, timing it."""
        if self.separate is None:
            return []
        with search.separating():
            return list(self.separate(point, node))

    def accepts(self, point: Floats, node: Node, search: Search) -> bool:
        """Whether an integral point that meets the model's rows meets the others too."""
        if self.feasible is None:
            return not self.rows_at(point, node, search)
        with search.separating():
            return self.feasible(point)

    def offer(self, point: Floats, search: Search) -> None:
        """Offer the design of a feasible, integral point."""
        design = np.zeros(len(search.network.links), dtype=np.bool_)
        links = np.arange(len(design)) if self.links is None else self.links
        design[links[point[: len(links)] > 0.5]] = True
        search.offer(design, self.model.value(point))
