"""How reliable a design is that was chosen without regard to probabilities."""

import math

from relinet.arrays import Mask
from relinet.problems.edge_connected.definition import EdgeConnected
from relinet.problems.fresh_sample import assess_on_fresh_sample
from relinet.problems.scenario_fields import FreshSample
from relinet.result import Details


def assess(instance: EdgeConnected, design: Mask | None, seconds: float = math.inf) -> Details:
    """Estimate the reliability under independent failures, if every link has a failure probability."""
    if not instance.fresh_samples or any(link.failure is None for link in instance.network.links):
        return {}
    fresh = FreshSample(model=None, samples=instance.fresh_samples, seed=0)
    return assess_on_fresh_sample(instance.network, instance.terminals, fresh, design, seconds)
