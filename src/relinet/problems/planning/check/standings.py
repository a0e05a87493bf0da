"""One requirement, in any network, with a dictionary of the ways things can stand."""

from collections import defaultdict

from relinet.problems.planning.check.steps import Step

_Standing = tuple[tuple[int, ...], frozenset[int]]
"""For each node in play and for each terminal not reached yet, the nodes that lead to it, as bits."""
_REACHED = -1


def bound_by_standings(steps: list[Step], terminals: list[int], directed: bool, floor: float) -> tuple[float, float]:
    """The probability of the outcomes that are seen to fail, and of those dropped for being below ``floor``."""
    root, awaited = terminals[0], set(terminals[1:])
    last = {node: at for at, step in enumerate(steps) for node in step[:2]}
    in_play: list[int] = []
    standings: dict[tuple[_Standing, int], float] = {(((), frozenset()), 0): 1.0}
    failing = ignored = 0.0
    for at, step in enumerate(steps):
        new = [node for node in step[:2] if node not in in_play]
        new_origins = tuple(_REACHED if node == root else 1 << node for node in new)
        new_needs = {1 << node for node in awaited.intersection(new)}
        awaited.difference_update(new)
        in_play += new
        arcs = [(in_play.index(u), v) for u, v in [step[:2], step[1::-1]][: 1 if directed else 2]]
        staying = [place for place, node in enumerate(in_play) if last[node] > at]
        in_play = [in_play[place] for place in staying]
        kept = sum(1 << node for node in in_play)
        for shock, strikes, spares in step.opened:
            branches = (1 << shock, strikes), (0, spares)
            split = {(s, bits | bit): mass * share for (s, bits), mass in standings.items() for bit, share in branches}
            standings = {key: mass for key, mass in split.items() if mass > floor}
            ignored += sum(mass for mass in split.values() if mass <= floor)
        fatal, closed = (sum(1 << shock for shock in shocks) for shocks in (step.shocks, step.closed))
        following: dict[tuple[_Standing, int], float] = defaultdict(float)
        for ((origins, needs), struck), mass in standings.items():
            down = (origins + new_origins, needs | new_needs)
            outcomes = [(down, 1.0)] if struck & fatal else [(down, step.failure), (_joined(down, arcs), step.survival)]
            for (origins, needs), share in outcomes:
                needs = frozenset(need & kept for need in needs if need != _REACHED)
                if 0 in needs:
                    failing += mass * share
                elif needs or awaited:
                    left = tuple(o if o == _REACHED else o & kept for o in (origins[place] for place in staying))
                    following[(left, needs), struck & ~closed] += mass * share
        standings = {key: mass for key, mass in following.items() if mass > floor}
        ignored += sum(mass for mass in following.values() if mass <= floor)
    return failing, ignored


def _joined(standing: _Standing, arcs: list[tuple[int, int]]) -> _Standing:
    """Whatever leads to an arc's tail now leads to all that its head leads to."""
    origins, needs = standing
    for tail_place, head in arcs:
        gained = origins[tail_place]
        origins = tuple(origin | gained if origin >> head & 1 else origin for origin in origins)
        needs = frozenset(need | gained if need >> head & 1 else need for need in needs)
    return origins, needs
