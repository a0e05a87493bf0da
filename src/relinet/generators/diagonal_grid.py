"""Square grids with both diagonals, and demands: look-alikes of Gouveia and Leitner's sets C and D."""

from itertools import combinations
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from relinet.arrays import Ints
from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.validation import Count, Natural, Schema

_STRAIGHT_COSTS, _DIAGONAL_COSTS = (1, 10), (10, 50)


class Parameters(Schema):
    side: Annotated[Count, Field(ge=2, le=300)]
    """The number of nodes in a row and in a column."""
    demands: Annotated[Count, Field(le=10_000)] | None = None
    """How many pairs of nearby nodes to connect, as in set C."""
    reach: Annotated[Count, Field(ge=2)] = 5
    """The ends of such a pair are from 2 to this many straight links apart."""
    terminals: Annotated[Count, Field(ge=2, le=300)] | None = None
    """How many nodes to connect in pairs, as in set D."""
    seed: Natural = 1

    @model_validator(mode="after")
    def _demands_fit(self) -> Self:
        if (self.demands is None) == (self.terminals is None):
            raise ValueError("give exactly one of: demands, terminals.")
        # There are side² - 2 or more pairs at distance 2.
        if max(self.terminals or 0, (self.demands or 0) + 2) > self.side**2:
            raise ValueError("the grid is too small for so many demands or terminals. Raise 'side'.")
        return self


def generate(parameters: Parameters) -> Draft:
    """Draw whole costs, 1 to 10 for straight links and 10 to 50 for diagonals, and then the demands."""
    side = parameters.side
    rng = seeded_rng("diagonal-grid", *(value or 0 for _, value in parameters))
    grid = np.arange(side * side).reshape(side, side)
    directions = [
        (grid[:, :-1], grid[:, 1:], _STRAIGHT_COSTS),
        (grid[:-1, :], grid[1:, :], _STRAIGHT_COSTS),
        (grid[:-1, :-1], grid[1:, 1:], _DIAGONAL_COSTS),
        (grid[:-1, 1:], grid[1:, :-1], _DIAGONAL_COSTS),
    ]
    names = [str(node) for node in range(grid.size)]
    edges = sorted(
        edge
        for tails, heads, costs in directions
        for edge in zip(*(a.ravel().tolist() for a in (tails, heads, _draw(rng, costs, tails))), strict=True)
    )
    links = [Link(f"{tail}-{head}", names[tail], names[head], float(cost)) for tail, head, cost in edges]
    positions = {name: (float(node % side), float(node // side)) for node, name in enumerate(names)}
    if parameters.terminals is None:
        pairs = _nearby_pairs(rng, side, parameters.demands or 0, parameters.reach)
    else:
        pairs = list(combinations(rng.choice(grid.size, parameters.terminals, replace=False).tolist(), 2))
    demands = [{"from": names[source], "to": names[sink]} for source, sink in pairs]
    network = Network(links, nodes=names, positions=positions)
    return Draft(network, "hop-resilient", {"demands": demands}, {"origin": "look-alike"})


def _draw(rng: np.random.Generator, limits: tuple[int, int], like: Ints) -> Ints:
    return rng.integers(*limits, like.shape, endpoint=True)


def _nearby_pairs(rng: np.random.Generator, side: int, count: int, reach: int) -> list[tuple[int, int]]:
    rows, columns = np.divmod(np.arange(side * side), side)
    pairs: dict[tuple[int, int], None] = {}
    while len(pairs) < count:
        source = int(rng.integers(side * side))
        apart = np.abs(rows - rows[source]) + np.abs(columns - columns[source])
        sink = int(rng.choice(np.flatnonzero((apart >= 2) & (apart <= reach))))
        pairs[min(source, sink), max(source, sink)] = None
    return list(pairs)
