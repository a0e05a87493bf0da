"""The order in which the check meets the links, and the shocks that come into play with each."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import networkx as nx

from relinet.failures.shocks import ShockModel
from relinet.network import Network
from relinet.problems.checking import design_graph


class Step(NamedTuple):
    """A link, which fails by itself or by any of its ``shocks``.

    It is the first link of those ``opened``, which come with their chances to strike and not to, and the last of those
    ``closed``.
    """

    tail: int
    head: int
    failure: float
    survival: float
    shocks: list[int]
    opened: list[tuple[int, float, float]]
    closed: list[int]


def in_order(network: Network, links: Sequence[int], root: int, model: ShockModel) -> list[Step]:
    """The links that the root can get to, ordered so that few nodes are in play."""
    design = design_graph(network, links)
    unplaced = nx.descendants(design, root)
    around = {node: set(nx.all_neighbors(design, node)) & unplaced - {node} for node in (root, *unplaced)}
    position, in_play = {root: 0}, {root}
    while unplaced:
        finishes = Counter(min(around[node]) for node in in_play if len(around[node]) == 1)
        candidates = set().union(*(around[node] for node in in_play))
        chosen = min(candidates, key=lambda node: (bool(around[node]) - finishes[node], len(around[node]), node))
        position[chosen] = len(position)
        unplaced.remove(chosen)
        for other in nx.all_neighbors(design, chosen):
            around.get(other, set()).discard(chosen)
        in_play = {node for node in (*in_play, chosen) if around[node]}
    ends = [(u, v, link) for u, v, link in design.edges(keys=True) if u != v and u in position and v in position]
    ends.sort(key=lambda end: sorted((position[end[0]], position[end[1]]), reverse=True))
    own, shocks = _split(model, {link for _, _, link in ends})
    steps = [Step(u, v, -math.expm1(-own[link]), math.exp(-own[link]), [], [], []) for u, v, link in ends]
    place = {link: at for at, (_, _, link) in enumerate(ends)}
    for shock, (struck, rate) in enumerate(shocks.items()):
        places = [place[link] for link in struck]
        steps[min(places)].opened.append((shock, -math.expm1(-rate), math.exp(-rate)))
        steps[max(places)].closed.append(shock)
        for at in places:
            steps[at].shocks.append(shock)
    return steps


def _split(model: ShockModel, built: set[int]) -> tuple[dict[int, float], dict[frozenset[int], float]]:
    """The rate at which each built link fails alone, and at which each larger set of them fails together."""
    rates: dict[frozenset[int], float] = defaultdict(float)
    for shock in model.shocks:
        rates[frozenset(built.intersection(shock.links))] += shock.rate
    own = {link: rates[frozenset([link])] for link in built}
    return own, {links: rate for links, rate in rates.items() if len(links) > 1}
