"""The independent check: meet the links one by one, and keep the probability of each way things can stand."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import networkx as nx

from relinet.problems.checking import design_cost, design_graph
from relinet.problems.min_cost_reliable.definition import MinCostReliable
from relinet.result import Verdict

_DEEPER = 1e-4
"""By this factor each pass lowers the probability of the outcomes that it ignores."""
_Standing = tuple[tuple[int, ...], frozenset[int]]
"""For each node in play and for each terminal not reached yet, the nodes that lead to it, as bits."""

_REACHED = -1


def check(instance: MinCostReliable, links: Sequence[int]) -> Verdict:
    """Bound the design's unreliability, ignoring ever rarer outcomes until the bounds settle the question."""
    cost = design_cost(instance.network, links)
    allowance = instance.allowance
    ordered = _in_order(instance, links)
    floor = allowance
    while True:
        floor *= _DEEPER
        failing, ignored = (1.0, 0.0) if ordered is None else _bound(instance, ordered, floor)
        if failing > allowance:
            return Verdict(False, cost, f"its unreliability is at least {failing:.10g}, above {instance.risk:g}")
        if failing + ignored <= allowance:
            return Verdict(True, cost)


def _in_order(instance: MinCostReliable, links: Sequence[int]) -> list[tuple[int, int, float]] | None:
    """The links that the root can get to, ordered so that few nodes are in play; None if it misses a terminal."""
    root, *others = instance.terminals.tolist()
    design = design_graph(instance.network, links)
    unplaced = nx.descendants(design, root)
    if not unplaced.issuperset(others):
        return None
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
    return [(u, v, instance.network.links[link].failure or 0.0) for u, v, link in ends]


def _bound(instance: MinCostReliable, links: list[tuple[int, int, float]], floor: float) -> tuple[float, float]:
    """The probability of the outcomes that are seen to fail, and of those dropped for being below ``floor``."""
    root = int(instance.terminals[0])
    directed = instance.network.directed
    awaited = set(instance.terminals[1:].tolist())
    last = {node: at for at, link in enumerate(links) for node in link[:2]}
    in_play: list[int] = []
    standings: dict[_Standing, float] = {((), frozenset()): 1.0}
    failing = ignored = 0.0
    for at, (tail, head, failure) in enumerate(links):
        new = [node for node in (tail, head) if node not in in_play]
        new_origins = tuple(_REACHED if node == root else 1 << node for node in new)
        new_needs = {1 << node for node in awaited.intersection(new)}
        awaited.difference_update(new)
        in_play += new
        steps = [(in_play.index(u), v) for u, v in [(tail, head), (head, tail)][: 1 if directed else 2]]
        staying = [place for place, node in enumerate(in_play) if last[node] > at]
        in_play = [in_play[place] for place in staying]
        kept = sum(1 << node for node in in_play)
        following: dict[_Standing, float] = defaultdict(float)
        for (origins, needs), mass in standings.items():
            down = (origins + new_origins, needs | new_needs)
            for (origins, needs), share in (down, failure), (_joined(down, steps), 1 - failure):
                needs = frozenset(need & kept for need in needs if need != _REACHED)
                if 0 in needs:
                    failing += mass * share
                elif needs or awaited:
                    left = (origins[place] for place in staying)
                    following[tuple(o if o == _REACHED else o & kept for o in left), needs] += mass * share
        standings = {standing: mass for standing, mass in following.items() if mass > floor}
        ignored += sum(mass for mass in following.values() if mass <= floor)
    return failing, ignored


def _joined(standing: _Standing, steps: list[tuple[int, int]]) -> _Standing:
    """Whatever leads to a step's tail now leads to all that its head leads to."""
    origins, needs = standing
    for tail_place, head in steps:
        gained = origins[tail_place]
        origins = tuple(origin | gained if origin >> head & 1 else origin for origin in origins)
        needs = frozenset(need | gained if need >> head & 1 else need for need in needs)
    return origins, needs
