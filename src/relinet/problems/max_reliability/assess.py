"""How much of a design's reliability on its own scenarios remains on new ones."""

import math

from relinet.arrays import Mask
from relinet.problems.fresh_sample import assess_on_fresh_sample
from relinet.problems.max_reliability.definition import ExactMaxReliability, MaxReliability
from relinet.result import Details


def assess(instance: MaxReliability | ExactMaxReliability, design: Mask | None, seconds: float = math.inf) -> Details:
    """Report the reliability on a fresh sample."""
    if isinstance(instance, ExactMaxReliability):
        return {}
    return assess_on_fresh_sample(instance.network, instance.terminals, instance.fresh, design, seconds)
