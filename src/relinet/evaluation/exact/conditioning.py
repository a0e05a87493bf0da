"""Conditioning on shocks, for the methods that take only links which fail independently."""

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from relinet import clock
from relinet.arrays import Floats
from relinet.evaluation.exact.plan import NEGLIGIBLE
from relinet.evaluation.system import Budget, LinkShock, System, TooLarge

_MAX_OUTCOMES = 2**15
_SLACK = 4
"""Later outcomes have lost links, and may be this many times quicker than the first."""


def average_over(
    shocks: Sequence[LinkShock], system: System, evaluate: Callable[[System], Floats], negligible: float, budget: Budget
) -> Floats:
    """The mean of some probabilities over the outcomes of ``shocks``, which come on top of the system's own.

    Outcomes are taken the likeliest first, until the rest cannot matter. Up to ``negligible`` may be left out unseen.
    """
    outcomes = sorted(_outcomes(shocks, negligible, budget).items(), key=lambda outcome: -outcome[1])
    left = np.cumsum([probability for _, probability in reversed(outcomes)])[::-1]
    total, started = np.zeros(1), clock.now()
    for at, (failed, probability) in enumerate(outcomes):
        if left[at] <= NEGLIGIBLE * total.min():
            break
        budget.check()
        failures, survivals = system.failures.copy(), system.survivals.copy()
        failures[list(failed)], survivals[list(failed)] = 1, 0
        total = total + probability * evaluate(system._replace(failures=failures, survivals=survivals))
        if at == 0:
            needed = np.count_nonzero(left > NEGLIGIBLE * (total.min() + 1 - probability))
            budget.foresee((clock.now() - started) * needed / _SLACK)
    return total


def _outcomes(shocks: Sequence[LinkShock], negligible: float, budget: Budget) -> dict[frozenset[int], float]:
    """The probability of each set of links that the shocks may fail."""
    floor = negligible / (2 * _MAX_OUTCOMES * len(shocks))
    outcomes = {frozenset[int](): 1.0}
    for shock in shocks:
        budget.check()
        following = defaultdict[frozenset[int], float](float)
        for failed, probability in outcomes.items():
            following[failed] += probability * shock.survival
            following[failed.union(shock.links)] += probability * shock.failure
        outcomes = {failed: probability for failed, probability in following.items() if probability > floor}
        if len(outcomes) > _MAX_OUTCOMES:
            raise TooLarge("the network is too wide for so many shocks")
    return outcomes
