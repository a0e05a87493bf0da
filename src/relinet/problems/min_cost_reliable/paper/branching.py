"""The nodes of the tree, and the branching rules of Sect. 5.2."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.mip.model import Row, cover_row
from relinet.problems.min_cost_reliable.paper.master import MAX_PATHS, Master

_RELIABLE_AFTER = 2
"""Strong branching is used on a link until it has been branched on this often in each direction."""

_MIN_GAIN = 1e-6


class Origin(NamedTuple):
    """The branching on a fractional link that made a node: the value it was given and how far that moved it."""

    link: int
    built: int
    distance: float


class PriceNode(NamedTuple):
    """A subproblem: links that are ``built`` or ``banned``, ``rows`` of its own, and the paper's k_min."""

    fewest_paths: int
    built: tuple[int, ...] = ()
    banned: tuple[int, ...] = ()
    rows: tuple[Row, ...] = ()
    origin: Origin | None = None

    def bounds(self, links: int) -> tuple[Floats, Floats]:
        lower, upper = np.zeros(links), np.ones(links)
        lower[list(self.built)], upper[list(self.banned)] = 1, 0
        return lower, upper


def branch_on_link(node: PriceNode, link: int, value: float) -> list[PriceNode]:
    return [
        node._replace(built=(*node.built, link), origin=Origin(link, 1, 1 - value)),
        node._replace(banned=(*node.banned, link), origin=Origin(link, 0, value)),
    ]


def branch_on_probability(node: PriceNode, design: Mask, paths: list[Ints]) -> list[PriceNode]:
    """Leave an infeasible design behind: either drop one of its links, or keep them all and add one.

    The paper raises k_min. That is sound only in the second child, whose feasible designs have more paths than
    this one, and only if this one really holds k_min of the LP's ``paths``.
    """
    links, count = np.flatnonzero(design), int(design.sum())
    held = sum(bool(design[path].all()) for path in paths)
    fewest = min(node.fewest_paths + (held >= node.fewest_paths), MAX_PATHS)
    one_more = cover_row(np.arange(len(design)), count + 1)
    one_less = Row(links, np.ones(count), upper=count - 1)
    larger = PriceNode(fewest, (*node.built, *links.tolist()), node.banned, (*node.rows, one_more))
    return [larger, node._replace(rows=(*node.rows, one_less), origin=None)] if count else [larger]


def most_fractional(values: Floats, fractional: Ints) -> int:
    return int(fractional[np.abs(values[fractional] - 0.5).argmin()])


class Hybrid:
    """Strong branching on links with a short history, and pseudocosts on the others."""

    def __init__(self, master: Master) -> None:
        self.master = master
        self.totals, self.counts = np.zeros((2, len(master.upper))), np.zeros((2, len(master.upper)))

    def learn(self, origin: Origin, gain: float) -> None:
        """Note by how much a branching raised the bound."""
        self.totals[origin.built, origin.link] += max(gain, 0) / origin.distance
        self.counts[origin.built, origin.link] += 1

    def choose(self, values: Floats, fractional: Ints, bound: float) -> int:
        """The link with the largest product of gains in its two children."""
        counts = self.counts[:, fractional]
        distances = np.array([values[fractional], 1 - values[fractional]])
        gains = self.totals[:, fractional] / np.maximum(counts, 1) * distances
        for at in np.flatnonzero(counts.min(axis=0) < _RELIABLE_AFTER).tolist():
            gains[:, at] = [self.master.bound_if(int(fractional[at]), built) - bound for built in (0, 1)]
        return int(fractional[np.maximum(gains, _MIN_GAIN * bound or _MIN_GAIN).prod(axis=0).argmax()])
