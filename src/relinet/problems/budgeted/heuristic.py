"""Better designs: by annealing where most nodes are terminals, and otherwise from neighbourhoods."""

import numpy as np

from relinet.arrays import flagged
from relinet.failures.scenarios import unpack
from relinet.kernels.paths import shortest_paths, trace_path
from relinet.problems.budgeted.enumeration import Enumerator
from relinet.problems.budgeted.kernels.annealing import DRAWS, anneal
from relinet.problems.budgeted.neighbourhoods import Neighbourhoods
from relinet.tolerances import TINY

_HOT, _COLD = 0.2, 0.03
"""The temperatures, as shares of the mean cost of a built link."""
_FIRST_PRICE = 0.15
"""What the limit on the loss is taken to be worth at first, as a share of the budget."""
_MAX_MOVES_A_LINK, _MOVES_AT_ONCE = 200, 500
_SHARE_OF_TIME = 0.15
"""Cooling goes faster if it would take more of the time that is left."""
_MIN_PATIENCE, _LINKS_A_TRY = 10, 8


class Heuristic:
    """Offers designs to an enumerator."""

    def __init__(self, enumerator: Enumerator) -> None:
        self.enumerator, self.search, self.rng = enumerator, enumerator.search, enumerator.rng
        self.neighbourhoods = Neighbourhoods(enumerator)

    def start(self) -> None:
        """Offer a cheap tree, grown by the shortest path to the nearest terminal."""
        graph, costs, _, terminals, *_ = self.enumerator.budgeted
        root, *missing = terminals.tolist()
        tree, lengths = np.zeros(len(costs), dtype=np.bool_), costs.copy()
        while missing and not self.search.expired:
            distances, entered_by = shortest_paths(graph, lengths, root, -1)
            path = trace_path(graph, entered_by, missing.pop(int(np.argmin(distances[missing]))))
            tree[path], lengths[path] = True, 0.0
        self.enumerator.offer(tree)

    def improve(self, effort: int = 1) -> None:
        """Take time in proportion to the effort. With few terminals a good move exchanges paths, and no short trail."""
        budgeted = self.enumerator.budgeted
        links = len(budgeted.costs)
        if 2 * len(budgeted.terminals) > budgeted.graph.size:
            self._cool(effort * links * min(2 * links, _MAX_MOVES_A_LINK))
            return
        if len(budgeted.terminals) == 2:
            self._try_pairs_of_paths(effort * links**2 // _LINKS_A_TRY**2)
        self.neighbourhoods.improve(effort * max(_MIN_PATIENCE, links // _LINKS_A_TRY))

    def _cool(self, moves: int) -> None:
        enumerator, search = self.enumerator, self.search
        design, best = enumerator.best.copy(), enumerator.best.copy()
        if not design.any() or not enumerator.limit > 0:
            return
        typical = float(enumerator.budgeted.costs[design].mean())
        price = _FIRST_PRICE * enumerator.budgeted.budget / enumerator.limit
        started, seconds, done, progress = search.elapsed, _SHARE_OF_TIME * search.remaining, 0, 0.0
        while progress < 1 and not search.expired:
            temperature, draws = typical * _HOT * (_COLD / _HOT) ** progress, self.rng.random((_MOVES_AT_ONCE, DRAWS))
            price, found = anneal(enumerator.budgeted, enumerator.limit, design, price, temperature, draws, best)
            if found:
                enumerator.offer(best)
            done += _MOVES_AT_ONCE
            progress = max(done / moves, (search.elapsed - started) / max(seconds, TINY))

    def _try_pairs_of_paths(self, tries: int) -> None:
        """Take a cheap path, and a second that shuns its unreliable links and keeps close to its nodes."""
        budgeted, rng = self.enumerator.budgeted, self.rng
        graph, (source, sink) = budgeted.graph, budgeted.terminals
        harm = ~unpack(budgeted.alive, len(budgeted.weights)) @ budgeted.weights / max(self.enumerator.limit, TINY)
        for _ in range(tries):
            if self.search.expired:
                return
            lengths = budgeted.costs * rng.lognormal(0.0, 0.3 * rng.random(), len(harm))
            first = trace_path(graph, shortest_paths(graph, lengths, source, sink)[1], sink)
            discounts = np.zeros(graph.size)
            discounts[graph.tails[first]] = discounts[graph.heads[first]] = 0.4 * rng.random()
            lengths *= 1 - discounts[graph.tails] - discounts[graph.heads]
            lengths[first] = harm[first] * budgeted.budget * 0.5 * rng.random()
            second = trace_path(graph, shortest_paths(graph, lengths, source, sink)[1], sink)
            self.enumerator.offer(flagged(np.append(first, second), len(harm)))
