"""How many failure sets an instance has, and how large they are: the paper's Tables 2 and 3."""

from collections import Counter

from relinet.arrays import Mask
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.failure_sets import count_failure_sets
from relinet.problems.hop_resilient.requirements import candidates_of, requirements_of
from relinet.result import Details

_MAX_STEPS = 10_000_000
"""Shared among the demands, this keeps the count to a fraction of a second."""

_MAX_SETS = 2**63 - 1


def assess(instance: HopResilient, _design: Mask | None) -> Details:
    """Count the non-empty failure sets in each demand's backup graph, unless there are too many."""
    candidates = candidates_of(instance)
    by_size = Counter[int]()
    for backup in requirements_of(instance)[len(instance.demands) :]:
        weights = candidates.weights[candidates.usable(backup)]
        counts = count_failure_sets(weights, candidates.budget, _MAX_STEPS // max(len(instance.demands), 5))
        if counts is None or by_size.total() + sum(counts) > _MAX_SETS:
            return {}
        by_size += Counter(dict(enumerate(counts, 1)))
    return {
        "failure_sets": by_size.total(),
        "smallest_failure_set": min(by_size, default=0),
        "mean_failure_set": sum(size * count for size, count in by_size.items()) / max(by_size.total(), 1),
        "largest_failure_set": max(by_size, default=0),
    }
