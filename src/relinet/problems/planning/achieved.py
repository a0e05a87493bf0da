"""What a design achieves for each of several sets of terminals."""

from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.exact.sites import exact_unreliabilities
from relinet.evaluation.system import Budget, System, TooLarge

_FEW_PAIRS = 4


def pairs_by_root(terminal_sets: Sequence[Ints]) -> list[list[int]]:
    """The groups of pairs that share a root with so many others that one pass for all of them pays."""
    groups = defaultdict(list)
    for at, (root, *others) in enumerate(terminal_sets):
        if len(others) == 1:
            groups[root].append(at)
    return [pairs for pairs in groups.values() if len(pairs) > _FEW_PAIRS]


def of_pairs(system: System, terminal_sets: Sequence[Ints], pairs: list[int], budget: Budget) -> Floats:
    """The unreliabilities of one such group."""
    each = exact_unreliabilities(system._replace(terminals=terminal_sets[pairs[0]]), budget)
    return each[[terminal_sets[at][1] for at in pairs]]


def achieved(system: System, terminal_sets: Sequence[Ints], design: Mask, seconds: float) -> Floats:
    """The exact unreliability for each set, or NaN where that does not fit in the time."""
    system, budget = system.restrict(np.flatnonzero(design)), Budget.within(seconds)
    unreliabilities = np.full(len(terminal_sets), np.nan)
    for pairs in pairs_by_root(terminal_sets):
        with suppress(TooLarge):
            unreliabilities[pairs] = of_pairs(system, terminal_sets, pairs, budget)
    for at in np.flatnonzero(np.isnan(unreliabilities)).tolist():
        with suppress(TooLarge):
            unreliabilities[at] = exact_chances(system._replace(terminals=terminal_sets[at]), budget).unreliability
    return unreliabilities
