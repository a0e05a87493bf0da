"""A design's reliability on scenarios that it was not fitted to."""

from relinet.arrays import Ints, Mask
from relinet.evaluation.monte_carlo import estimate_reliability
from relinet.failures.model import build_model
from relinet.generators.family import seeded_rng
from relinet.network import Network
from relinet.problems.scenario_fields import FreshSample
from relinet.result import Details


def assess_on_fresh_sample(
    network: Network, terminals: Ints, fresh: FreshSample | None, design: Mask | None, seconds: float
) -> Details:
    """Estimate the reliability with Wilson's 95% interval. Without a design or a model there are no figures."""
    if fresh is None or design is None:
        return {}
    rng = seeded_rng(network.digest, "fresh sample", fresh.seed)
    model = build_model(network, fresh.model)
    estimate = estimate_reliability(network, terminals, model, fresh.samples, rng, design, seconds)
    low, high = estimate.interval()
    return {
        "fresh_reliability": estimate.reliability,
        "fresh_low": low,
        "fresh_high": high,
        "fresh_margin": (high - low) / 2,
        "fresh_samples": estimate.samples,
    }
