"""Series-parallel reductions, which shrink a system without changing its reliability."""

import numpy as np

from relinet.evaluation.system import Chances, System

_Link = tuple[float, float]
"""The probabilities that a link fails and that it survives. No rule subtracts, so both stay accurate."""


def reduce_system(system: System) -> tuple[System | None, Chances]:
    """Apply the reductions until none fits, in linear time.

    Returns the rest, and the chances of the part that was taken out: the terminals are connected if and only if
    both work. The rest is None if it cannot fail; otherwise it is connected and has no parallel links.
    """
    reducer = _Reducer(system)
    if not reducer.drop_unreachable():
        return None, Chances(1.0, 0.0, "reductions")
    while reducer.pending and len(reducer.terminals) > 1:
        reducer.visit(reducer.pending.pop())
    rest = reducer.rest() if len(reducer.terminals) > 1 else None
    return rest, Chances(reducer.separated, reducer.connected, "reductions")


def _in_series(one: _Link, other: _Link) -> _Link:
    return one[0] + one[1] * other[0], one[1] * other[1]


class _Reducer:
    """The graph as ``out[tail][head]`` and ``into[head][tail]``, which are one mapping if it is undirected."""

    def __init__(self, system: System) -> None:
        self.directed = system.directed
        self.root = int(system.terminals[0])
        self.terminals: set[int] = set(system.terminals.tolist())
        self.out: list[dict[int, _Link]] = [{} for _ in range(system.size)]
        self.into: list[dict[int, _Link]] = [{} for _ in range(system.size)] if self.directed else self.out
        self.separated, self.connected = 0.0, 1.0
        self.pending: list[int] = []
        columns = (system.tails, system.heads, system.failures, system.survivals)
        for tail, head, failure, survival in zip(*(column.tolist() for column in columns), strict=True):
            if survival > 0:
                self._add(tail, head, (failure, survival))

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
        self.pending = sorted(useful)
        return True

    def visit(self, node: int) -> None:
        """Apply the rule that fits a node, if there is one."""
        out, into = self.out[node], self.into[node]
        if node not in self.terminals:
            if not (out and into) or (max(len(out), len(into)) <= 2 and len(out.keys() | into.keys()) <= 2):
                self._bypass(node)
        elif len(into) == 1:
            self._absorb(node)
        elif not self.directed and len(out) == 2 and self.terminals.issuperset(out):
            self._bypass_terminal(node)

    def rest(self) -> System:
        links = [
            (tail, head, *link)
            for tail, out in enumerate(self.out)
            for head, link in out.items()
            if self.directed or tail < head
        ]
        tails, heads, failures, survivals = map(np.array, zip(*links, strict=True))
        terminals = np.array(sorted(self.terminals, key=lambda node: (node != self.root, node)))
        return System(len(self.out), self.directed, tails, heads, failures, survivals, terminals).compact()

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
        self._require((first[0] * second[0], both + just_one))
        self.terminals.remove(terminal)
        either = both + just_one or 1.0
        self._add(one, other, (just_one / either, both / either))

    def _require(self, link: _Link) -> None:
        self.separated, self.connected = _in_series((self.separated, self.connected), link)

    def _add(self, tail: int, head: int, link: _Link) -> None:
        if tail == head or (self.directed and head == self.root):
            return
        if twin := self.out[tail].get(head):
            link = twin[0] * link[0], twin[1] + twin[0] * link[1]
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
