"""Iterative pricing (Sect. 5.1) and complementary column generation (Sect. 5.3)."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from relinet.arrays import Ints
from relinet.kernels.paths import distances_to
from relinet.problems.min_cost_reliable.kernels.path_pricing import cheapest_new_path
from relinet.problems.min_cost_reliable.paper.master import Duals, Master

_PATHS_A_ROUND = 20
_FIRST_STEPS = 10_000_000
_IMPROVING = 1e-11
"""The share of its worth by which a path must be cheaper to enter. A design has at most M paths to multiply it."""


class Pricer:
    """Adds paths of negative reduced cost to a master."""

    def __init__(self, master: Master, *, complementary: bool) -> None:
        self.master, self.complementary = master, complementary
        self.graph = graph = master.candidates.graph
        self.owners = np.repeat(np.arange(graph.size), np.diff(graph.start))
        self.codes = np.random.default_rng(0).integers(-(2**63), 2**63, len(master.hazards))
        self.known = np.zeros(0, np.int64)

    def add(self, path: Ints) -> None:
        """Give the master a path that it does not have."""
        code = np.bitwise_xor.reduce(self.codes[path])
        self.known = np.insert(self.known, np.searchsorted(self.known, code), code)
        self.master.add_path(path)

    def extend(self) -> bool:
        """Price the master's last solution. False means that it is optimal, unless the search has expired."""
        duals = self.master.duals()
        paths = list(islice(self._add_improving(duals), _PATHS_A_ROUND))
        if paths and self.complementary:
            uses = np.bincount(np.concatenate(paths), minlength=len(duals.prices))
            without_busiest = duals._replace(prices=np.where(2 * uses > uses.max(), np.inf, duals.prices))
            paths += islice(self._add_improving(without_busiest), _PATHS_A_ROUND)
        return bool(paths)

    def _add_improving(self, duals: Duals) -> Iterator[Ints]:
        """Solve AUX again and again. After a path that does not improve, only more reliable ones still can."""
        master = self.master
        search = self.master.candidates.search
        hazards = np.where(np.isinf(duals.prices), np.inf, master.hazards)
        price_to_go = distances_to(self.graph, duals.prices, master.sink)
        hazard_to_go = distances_to(self.graph, hazards, master.sink)
        link, neighbour = self.graph.link, self.graph.neighbour
        keys = hazards[link] + hazard_to_go[neighbour], duals.prices[link] + price_to_go[neighbour], self.owners
        promising_first = np.lexsort(keys)
        graph = self.graph._replace(link=link[promising_first], neighbour=neighbour[promising_first])

        def worth(hazard: float) -> float:
            return (duals.per_weight * master.weight(hazard) + duals.per_path) * (1 - _IMPROVING)

        by_price = duals.prices, price_to_go, worth(hazard_to_go[master.source])
        hazard_below, wanted, steps_a_second = math.inf, _FIRST_STEPS, math.inf
        while seconds := search.remaining:
            # The kernel cannot be interrupted, so it gets no more steps than there is time for.
            steps, started = math.ceil(min(wanted, steps_a_second * seconds)), search.elapsed
            by_hazard = hazards, hazard_to_go, hazard_below
            complete, path, hazard = cheapest_new_path(
                graph, master.source, master.sink, *by_price, *by_hazard, self.codes, self.known, steps
            )
            if not complete:
                steps_a_second = steps / (search.elapsed - started)
            if len(path) and duals.prices[path].sum() < worth(hazard):
                self.add(path)
                yield path
            elif not complete:
                wanted = 2 * steps
            elif len(path):
                hazard_below = hazard
            else:
                return
