"""Where a network is weak: its likeliest cuts, and the links and shocks that matter most."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.evaluation.cuts import Parts, likeliest_cuts
from relinet.evaluation.exact.frontier_search import fits, frontier_gains
from relinet.evaluation.exact.link_order import order_links
from relinet.evaluation.subject import Subject
from relinet.evaluation.system import Budget, System, TooLarge

ENOUGH_CUTS = 100
"""So many of the likeliest cuts stand for all, where a figure cannot be had exactly."""
_MAX_WORK = 5e6
"""About a 10×10 grid. Exact shares need all layers of the search in memory."""


class Cut(NamedTuple):
    """Links whose joint failure, which has this probability, separates the terminals; none of them can be left out.

    Under a failure model a shock's name, such as ``node Oslo``, may stand in place of a link's id.
    """

    links: tuple[str, ...]
    probability: float


class Importance(NamedTuple):
    """The share of the unreliability that would go if the link or shock never failed: its criticality importance."""

    link: str
    share: float


@dataclass(frozen=True)
class WeakSpots:
    """The likeliest cuts and the most important links, in falling order.

    Unless the shares are ``exact``, each is the share of the likeliest cuts, by probability, that hold the link.
    ``shocks`` gives the links of each shock that is named.
    """

    cuts: tuple[Cut, ...] = ()
    links: tuple[Importance, ...] = ()
    exact: bool = True
    shocks: Mapping[str, tuple[str, ...]] = field(default_factory=dict, hash=False)


def live_part(system: System) -> tuple[System, list[int]] | None:
    """What the root can get to and use, and its components' numbers in the whole. None if a terminal is missing."""
    links = system.reached_links()
    if not len(links) or not system.connects(system.component_chances()[1] == 0):
        return None
    kept = set(links.tolist())
    shocks = [at for at, shock in enumerate(system.shocks, len(system.tails)) if not kept.isdisjoint(shock.links)]
    return system.restrict(links).compact(), [*links.tolist(), *shocks]


def find_weak_spots(
    subject: Subject, terminals: Ints, count: int, budget: Budget, unreliability: float | None
) -> WeakSpots:
    """Find up to ``count`` of each kind, or fewer if time runs out. ``unreliability`` is exact, or else None."""
    live = live_part(subject.system(terminals))
    if live is None:
        return WeakSpots()
    system, failures = live[0], live[0].component_chances()[0]
    names = [subject.names[component] for component in live[1]]
    stream = likeliest_cuts(system, budget.expired)
    cuts = list(islice(stream, count))
    if not cuts:
        return WeakSpots()
    shares = None if not unreliability else _exact_shares(system, unreliability, budget)
    exact = shares is not None
    if shares is None:
        shares = _shares_of_cuts(failures, [*cuts, *islice(stream, ENOUGH_CUTS)])
    ranked = [part for part in np.argsort(-shares.round(12), kind="stable")[:count].tolist() if shares[part] > 0]
    named = set(ranked).union(*cuts)
    shocks = [(part, shock) for part, shock in enumerate(system.shocks, len(system.tails)) if part in named]
    return WeakSpots(
        tuple(Cut(tuple(names[part] for part in cut), float(failures[list(cut)].prod())) for cut in cuts),
        tuple(Importance(names[part], float(shares[part])) for part in ranked),
        exact,
        {names[part]: tuple(names[link] for link in shock.links) for part, shock in shocks},
    )


def _exact_shares(system: System, unreliability: float, budget: Budget) -> Floats | None:
    with suppress(TooLarge):
        order = order_links(system, budget)
        if order is not None and fits(system, order) and order.work < _MAX_WORK:
            return frontier_gains(system, order, budget) / unreliability
    return None


def _shares_of_cuts(failures: Floats, cuts: list[Parts]) -> Floats:
    chances = np.array([failures[list(cut)].prod() for cut in cuts])
    held = np.bincount(np.concatenate(cuts), np.repeat(chances, list(map(len, cuts))), len(failures))
    return held / (chances.sum() or 1)
