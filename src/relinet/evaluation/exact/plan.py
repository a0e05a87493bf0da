"""The plan of a frontier-based search: its steps, what they will cost, and which states it may drop."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, flagged
from relinet.evaluation.exact.kernels.layers import Fates, States
from relinet.evaluation.exact.kernels.steps import COMPONENT, FATAL, OF_SHOCK, WIDTH, Masks, plan_links, plan_shocks
from relinet.evaluation.exact.shocks import centres_of, star_bounds
from relinet.evaluation.system import Budget, System

NEGLIGIBLE = 1e-15
"""The share of an exact result that may be left undecided: less than rounding loses."""

_WORDS_A_SECOND = 1.5e8
"""Several times more words of states than a core passes."""


class Plan(NamedTuple):
    """The steps, their masks, and the probabilities that each one's component fails and survives."""

    steps: Ints
    masks: Masks
    failures: Floats
    survivals: Floats

    def check(self, budget: Budget, step: int, states: States) -> None:
        """Raise ``TooLarge`` if this step does not fit, or those as wide that follow would not with as many states."""
        count, words = states.shape
        # Two layers of children with their probabilities and fates, and the hash table.
        budget.check(count * (4 * (4 * words + 12) + 24))
        if count > len(self.steps):
            as_wide = np.count_nonzero(self.steps[step:, WIDTH] >= self.steps[step, WIDTH])
            budget.foresee(count * words * as_wide / _WORDS_A_SECOND)


def plan_search(system: System, *, spare_dead_ends: bool = True) -> Plan:
    """Plan the search of a system whose links are in order."""
    steps = plan_links(system.size, system.tails, system.heads, system.terminals)
    if not system.shocks:
        return Plan(steps, np.zeros((len(steps), 0), np.uint32), system.failures, system.survivals)
    lists = system.shock_lists()
    centres = centres_of(system, lists)
    kinds = np.where(flagged(system.terminals, system.size + 1)[centres], FATAL, OF_SHOCK)
    centres = centres if spare_dead_ends else np.full_like(centres, -1)
    steps, masks = plan_shocks(steps, system.tails, system.heads, *lists, centres, kinds)
    failures, survivals = system.component_chances()
    return Plan(steps, masks, failures[steps[:, COMPONENT]], survivals[steps[:, COMPONENT]])


def negligible_mass(system: System, *, each_node: bool = False) -> float:
    """A probability so small beside both the unreliability and the reliability that it may count as either.

    With ``each_node`` it is so for the root with any one other node, in place of the terminals.
    """
    bounds = star_bounds(system)
    least = np.delete(bounds, system.terminals[0]).min() if each_node else bounds[system.terminals[1:]].max()
    return NEGLIGIBLE * float(min(least, system.component_chances()[1].prod()))


def risks_of_children(risks: Floats, fates: Fates) -> Floats:
    """From the next layer's chances of separation, each state's if the step's component fails and if it works."""
    # The fates CONNECTED and SEPARATED are -2 and -1, which index the two values appended here.
    return np.append(risks, (0.0, 1.0))[fates].reshape(-1, 2).T
