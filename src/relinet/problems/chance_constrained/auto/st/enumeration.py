"""Running the search by ears at ever higher costs, for as long as it promises to end before branch-and-cut would."""

import math

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.costs import Resolution
from relinet.problems.chance_constrained.auto.st.local_search import Designer
from relinet.problems.chance_constrained.kernels.st.ears import (
    FINISHED,
    FOUND,
    PAUSED,
    Ears,
    new_ears,
    rewind,
    search_ears,
)
from relinet.problems.chance_constrained.kernels.st.pair import Pair

_MAX_NODES = 4000
"""The search keeps distances between all pairs."""
_RISE = 1.07
"""From one cost to the next, which takes a few times the steps."""
_REACH = 1.25
"""The links that are chosen for one cost also serve up to this multiple of it."""
_STEPS_A_PAIR_OF_LINKS = 100
"""Branch-and-cut takes about as long as this many steps, where it ends at all."""
_TRIAL = 0.01
"""The share of those steps after which their growth says how many there will be."""
_MANY_LINKS, _TWO_PATHS = 3000, 2.2
"""With so many links the LP hardly leaves the root, whose bound stays below this multiple of the shortest path."""
_STEPS_UNAIDED = 200_000
"""A longer search pays for a better first design."""
_WORDS_AT_ONCE = 4_000_000


def settled_by_ears(designer: Designer, least_costs: Floats) -> bool:
    """Raise the bound and improve the design, and say whether they met. ``least_costs`` bounds each link's designs."""
    search = designer.search
    stages = _Stages(designer, least_costs)
    links = int(np.count_nonzero(least_costs < search.objective))
    allowed = _STEPS_A_PAIR_OF_LINKS * links**2
    target, before = max(search.bound, stages.cutoff / 2), 0
    while steps := stages.search_up_to(target, allowed):
        if target >= stages.cutoff:
            return True
        search.prove(target)
        stages_left = math.log(stages.cutoff / target, _RISE)
        hopeless = before and math.log(allowed / steps) < stages_left * math.log(steps / before)
        out_of_reach = links > _MANY_LINKS and target > _TWO_PATHS * least_costs.min()
        if hopeless and not out_of_reach and (steps > _TRIAL * allowed or 10 * search.elapsed > search.remaining):
            break
        target, before = _RISE * target, steps
    return False


class _Stages:
    """The search, on the ``links`` that a design of up to the cost ``reach`` can use."""

    links: Ints
    pair: Pair
    ears: Ears

    def __init__(self, designer: Designer, least_costs: Floats) -> None:
        self.designer, self.search, self.least_costs = designer, designer.search, least_costs
        self.resolution = Resolution(designer.pair.costs)
        self.reach = -math.inf
        self.steps = 0

    @property
    def cutoff(self) -> float:
        return self.resolution.cutoff(self.search.objective)

    def search_up_to(self, target: float, allowed: int) -> int:
        """Find the best design that costs at most ``target``. Returns the steps taken, or 0 if they did not suffice."""
        if target >= self.reach:
            self.reach = _REACH * target
            links = np.flatnonzero(self.least_costs < min(self.reach, self.search.objective))
            self.links = links[np.argsort(self.designer.pair.costs[links], kind="stable")]
            self.pair = self.designer.pair.restrict(self.links)
            if self.pair.graph.size > _MAX_NODES:
                return 0
            self.ears = new_ears(self.pair)
        first, design = self.steps, np.zeros(len(self.links), dtype=np.bool_)
        at_once = _WORDS_AT_ONCE // (len(self.pair.everything) + 20)
        rewind(self.pair, self.ears, min(target, self.cutoff))
        verdict = PAUSED
        while verdict in (PAUSED, FOUND) and self.steps < allowed and not self.search.expired:
            unaided = self.steps < _STEPS_UNAIDED
            most = _STEPS_UNAIDED - self.steps if unaided else at_once
            verdict, steps = search_ears(self.pair, self.ears, min(target, self.cutoff), most, design)
            self.search.details["enumeration_steps"] = self.steps = self.steps + steps + 1
            if verdict == FOUND:
                self.designer.offer(self.links[design])
            if unaided and self.steps >= _STEPS_UNAIDED:
                self.designer.improve()
        return self.steps - first if verdict == FINISHED else 0
