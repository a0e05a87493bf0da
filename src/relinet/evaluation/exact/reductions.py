"""Series-parallel reductions, which shrink a system without changing its reliability."""

from collections import defaultdict

import numpy as np

from relinet.evaluation.exact.shocks import centres_of, merge_shocks
from relinet.evaluation.system import Chances, LinkShock, System

_Link = tuple[float, float, frozenset[int]]
"""The probabilities that a link fails and survives on its own, and its shocks. No rule subtracts probabilities."""

_NO_SHOCKS = frozenset[int]()
_PERFECT: _Link = (0.0, 1.0, _NO_SHOCKS)
_WORTH_A_ROUND = 0.9


def reduce_system(system: System) -> tuple[System | None, Chances]:
    """Apply the reductions until none fits, in linear time, and again as long as that rids the system of shocks.

    Returns the rest, and the chances of the part that was taken out: the terminals are connected if and only if
    both work. The rest is None if it cannot fail; otherwise it is connected, and no terminal has a shock of its own.
    """
    system, required = _simplify_shocks(system, _PERFECT)
    while True:
        reducer = _Reducer(system, required)
        if not reducer.drop_unreachable():
            return None, Chances(1.0, 0.0, "reductions")
        while reducer.pending and len(reducer.terminals) > 1:
            reducer.visit(reducer.pending.pop())
        if len(reducer.terminals) == 1:
            return None, Chances(*reducer.required[:2], "reductions")
        rest, required = _simplify_shocks(reducer.rest(), reducer.required)
        if len(rest.shocks) >= _WORTH_A_ROUND * len(system.shocks):
            return rest, Chances(*required[:2], "reductions")
        system = rest


def _simplify_shocks(system: System, required: _Link) -> tuple[System, _Link]:
    """Merge shocks, and take out those of terminals, which must not strike."""
    if not system.shocks or len(system.terminals) == 1:
        return system, required
    system = system._replace(shocks=tuple(shock for shock in system.shocks if shock.links))
    terminals, kept = set(system.terminals.tolist()), []
    for shock, centre in zip(system.shocks, centres_of(system).tolist(), strict=True):
        if centre in terminals:
            required = _in_series(required, (shock.failure, shock.survival, _NO_SHOCKS))
        else:
            kept.append(shock)
    return merge_shocks(system._replace(shocks=tuple(kept))), required


def _in_series(one: _Link, other: _Link) -> _Link:
    return one[0] + one[1] * other[0], one[1] * other[1], one[2] | other[2]


class _Reducer:
    """The graph as ``out[tail][head]`` and ``into[head][tail]``, which are one mapping if it is undirected.

    Parallel links with different shocks are not one link. All but one are set ``aside``, and their ends are kept.
    """

    def __init__(self, system: System, required: _Link) -> None:
        self.directed = system.directed
        self.root = int(system.terminals[0])
        self.terminals: set[int] = set(system.terminals.tolist())
        self.out: list[dict[int, _Link]] = [{} for _ in range(system.size)]
        self.into: list[dict[int, _Link]] = [{} for _ in range(system.size)] if self.directed else self.out
        self.required = required
        self.pending: list[int] = []
        self.shocks = system.shocks
        self.spared: set[int] = set()
        self.aside: list[tuple[int, int, _Link]] = []
        self.kept: set[int] = set()
        shocks_on = [_NO_SHOCKS] * len(system.tails)
        for at, shock in enumerate(system.shocks):
            for link in shock.links:
                shocks_on[link] |= {at}
        columns = (column.tolist() for column in (system.tails, system.heads, system.failures, system.survivals))
        for tail, head, failure, survival, shocks in zip(*columns, shocks_on, strict=True):
            if survival > 0:
                self._add(tail, head, (failure, survival, shocks))

    def drop_unreachable(self) -> bool:
        """Remove the nodes that lie on no walk from the root to a terminal. Returns whether all have such a walk."""
        useful = _closure({self.root}, self.out)
        if not useful >= self.terminals:
            return False
        if self.directed:
            useful &= _closure(self.terminals, self.into)
        for node in range(len(self.out)):
            if node not in useful:
                self._remove(node)
        self.aside = [link for link in self.aside if useful.issuperset(link[:2])]
        self.pending = sorted(useful)
        return True

    def visit(self, node: int) -> None:
        """Apply the rule that fits a node, if there is one."""
        if node in self.kept:
            return
        out, into = self.out[node], self.into[node]
        if node not in self.terminals:
            if not (out and into) or (max(len(out), len(into)) <= 2 and len(out.keys() | into.keys()) <= 2):
                self._bypass(node)
        elif len(into) == 1:
            self._absorb(node)
        elif not self.directed and len(out) == 2 and self.terminals.issuperset(out):
            first, second = out.values()
            if first[2] <= self.spared and second[2] <= self.spared:
                self._bypass_terminal(node)

    def rest(self) -> System:
        links = [
            (tail, head, *link)
            for tail, out in enumerate(self.out)
            for head, link in out.items()
            if self.directed or tail < head
        ]
        links += [(tail, head, *link) for tail, head, link in self.aside]
        *columns, shocks_on = zip(*links, strict=True)
        tails, heads, failures, survivals = map(np.array, columns)
        members = defaultdict(list)
        for link, on_link in enumerate(shocks_on if self.shocks else ()):
            for shock in on_link - self.spared:
                members[shock].append(link)
        shocks = tuple(LinkShock(tuple(group), *self.shocks[shock][1:]) for shock, group in members.items())
        terminals = np.array(sorted(self.terminals, key=lambda node: (node != self.root, node)))
        return System(len(self.out), self.directed, tails, heads, failures, survivals, terminals, shocks).compact()

    def _bypass(self, node: int) -> None:
        """Replace a node that is no terminal by the routes through it, which share no link."""
        into, out = self._remove(node)
        for tail, first in into.items():
            for head, second in out.items():
                if self.directed or tail < head:
                    self._add(tail, head, _in_series(first, second))

    def _absorb(self, terminal: int) -> None:
        """Contract the only link into a terminal, which has to work."""
        into, out = self._remove(terminal)
        ((tail, link),) = into.items()
        self._require(link)
        self.terminals.remove(terminal)
        self.terminals.add(tail)
        self.pending += self.out[tail] if len(self.out[tail]) <= 2 else []
        for head, onward in out.items():
            self._add(tail, head, onward)

    def _bypass_terminal(self, terminal: int) -> None:
        """Join the two terminals next to a third: one of its links has to work, and both together are a link."""
        (one, first), (other, second) = self._remove(terminal)[0].items()
        both, just_one = first[1] * second[1], first[0] * second[1] + first[1] * second[0]
        self._require((first[0] * second[0], both + just_one, _NO_SHOCKS))
        self.terminals.remove(terminal)
        either = both + just_one or 1.0
        self._add(one, other, (just_one / either, both / either, _NO_SHOCKS))

    def _require(self, link: _Link) -> None:
        """Take out a link that has to work. Its shocks must not strike, and so spare all other links too."""
        self.required = _in_series(self.required, (link[0], link[1], _NO_SHOCKS))
        for shock in link[2] - self.spared:
            self.spared.add(shock)
            self._require((self.shocks[shock].failure, self.shocks[shock].survival, _NO_SHOCKS))

    def _add(self, tail: int, head: int, link: _Link) -> None:
        if tail == head or (self.directed and head == self.root):
            return
        if twin := self.out[tail].get(head):
            if twin[2] != link[2]:
                self.aside.append((tail, head, link))
                self.kept.update((tail, head))
                return
            link = twin[0] * link[0], twin[1] + twin[0] * link[1], link[2]
        self.out[tail][head] = self.into[head][tail] = link

    def _remove(self, node: int) -> tuple[dict[int, _Link], dict[int, _Link]]:
        """Take out a node's links, and return those that led into it and out of it."""
        into, out = self.into[node], self.out[node]
        self.into[node], self.out[node] = {}, {}
        for tail in into:
            del self.out[tail][node]
        for head in out if self.directed else ():
            del self.into[head][node]
        self.pending += into.keys() | out.keys()
        return into, out


def _closure(nodes: set[int], neighbours: list[dict[int, _Link]]) -> set[int]:
    seen, stack = set(nodes), list(nodes)
    while stack:
        new = [other for other in neighbours[stack.pop()] if other not in seen]
        seen.update(new)
        stack += new
    return seen
