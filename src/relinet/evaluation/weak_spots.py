"""Where a network is weak: its likeliest cuts, and the links that matter most."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.evaluation.cuts import likeliest_cuts
from relinet.evaluation.exact.frontier_search import fits, frontier_gains
from relinet.evaluation.exact.link_order import order_links
from relinet.evaluation.system import Budget, System, TooLarge, system_of
from relinet.kernels.reach import reachable
from relinet.network import Network

_CUTS_FOR_SHARES = 100
_MAX_WORK = 5e6
"""About a 10×10 grid. Exact shares need all layers of the search in memory."""


class Cut(NamedTuple):
    """Links whose joint failure, which has this probability, separates the terminals; none of them can be left out."""

    links: tuple[str, ...]
    probability: float


class Importance(NamedTuple):
    """The share of the unreliability that would go if the link never failed: its criticality importance."""

    link: str
    share: float


@dataclass(frozen=True)
class WeakSpots:
    """The likeliest cuts and the most important links, in falling order.

    Unless the shares are ``exact``, each is the share of the likeliest cuts, by probability, that hold the link.
    """

    cuts: tuple[Cut, ...] = ()
    links: tuple[Importance, ...] = ()
    exact: bool = True


def find_weak_spots(
    network: Network, terminals: Ints, count: int, budget: Budget, unreliability: float | None
) -> WeakSpots:
    """Find up to ``count`` of each kind, or fewer if time runs out. ``unreliability`` is exact, or else None."""
    whole = system_of(network, terminals)
    usable = (whole.survivals > 0) & (whole.tails != whole.heads)
    reached = reachable(whole.graph(), usable, int(terminals[0]))
    if not reached[terminals].all():
        return WeakSpots()
    links = np.flatnonzero(usable & reached[whole.tails])
    system = whole.restrict(links).compact()
    ids = [network.links[link].id for link in links.tolist()]
    stream = likeliest_cuts(system, budget.expired)
    cuts = list(map(list, islice(stream, count)))
    if not cuts:
        return WeakSpots()
    shares = None if not unreliability else _exact_shares(system, unreliability, budget)
    exact = shares is not None
    if shares is None:
        shares = _shares_of_cuts(system, [*cuts, *map(list, islice(stream, _CUTS_FOR_SHARES))])
    ranked = np.argsort(-shares.round(12), kind="stable")[:count].tolist()
    return WeakSpots(
        tuple(Cut(tuple(ids[link] for link in cut), float(system.failures[cut].prod())) for cut in cuts),
        tuple(Importance(ids[link], float(shares[link])) for link in ranked if shares[link] > 0),
        exact,
    )


def _exact_shares(system: System, unreliability: float, budget: Budget) -> Floats | None:
    with suppress(TooLarge):
        order = order_links(system, budget)
        if order is not None and fits(system, order) and order.work < _MAX_WORK:
            return frontier_gains(system, order, budget) / unreliability
    return None


def _shares_of_cuts(system: System, cuts: list[list[int]]) -> Floats:
    chances = np.array([system.failures[cut].prod() for cut in cuts])
    held = np.bincount(np.concatenate(cuts), np.repeat(chances, list(map(len, cuts))), len(system.tails))
    return held / (chances.sum() or 1)
