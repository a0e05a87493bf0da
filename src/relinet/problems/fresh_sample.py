"""A design's reliability under the failure model itself, and not on the scenarios that it was fitted to."""

from contextlib import suppress

from relinet import clock
from relinet.arrays import Ints, Mask
from relinet.evaluation.exact.evaluate import exact_chances
from relinet.evaluation.monte_carlo import estimate_reliability
from relinet.evaluation.sampling.floor import quick_lower_bound
from relinet.evaluation.sampling.plain import at_least, from_counts
from relinet.evaluation.sampling.rare_events import Effort, Estimation, estimate_rare
from relinet.evaluation.subject import Subject
from relinet.evaluation.system import Budget, TooLarge
from relinet.generators.family import seeded_rng
from relinet.network import Network
from relinet.problems.scenario_fields import FreshSample
from relinet.result import Details

_EXACT_SECONDS, _EXACT_MB = 0.05, 100
"""An exact evaluation is given up once it is foreseen to take longer, so that a study can afford one a run."""

_VAGUE, _RARE_SAMPLES = 0.05, 2**15
"""A plain sample with a greater relative error gives way to the rare-event method, with up to so many samples."""
_FEW_CUTS = 10


def assess_on_fresh_sample(
    network: Network, terminals: Ints, fresh: FreshSample | None, design: Mask | None, seconds: float
) -> Details:
    """Find the reliability: exactly, with no samples, if that is cheap. Without a design or a model there is none."""
    if fresh is None or design is None:
        return {}
    found = _evaluate(Subject(network, design, fresh.model), terminals, fresh, seconds)
    low, high = found.interval
    return {
        "fresh_reliability": 1 - found.unreliability,
        "fresh_unreliability": found.unreliability,
        "fresh_low": 1 - high,
        "fresh_high": 1 - low,
        "fresh_margin": (high - low) / 2,
        "fresh_samples": found.samples,
    }


def _evaluate(subject: Subject, terminals: Ints, fresh: FreshSample, seconds: float) -> Estimation:
    deadline, system = clock.now() + seconds, subject.system(terminals)
    if not subject.has_causes:
        with suppress(TooLarge):
            budget = Budget.within(seconds / 2, _EXACT_MB)._replace(seconds=_EXACT_SECONDS)
            exact = exact_chances(system, budget).unreliability
            return Estimation(exact, (exact, exact), (exact, exact), 0)
    rng = seeded_rng(subject.network.digest, "fresh sample", fresh.seed)
    left = (deadline - clock.now()) / (1 if subject.has_causes else 2)
    plain = estimate_reliability(subject.network, terminals, subject.sampler, fresh.samples, rng, subject.design, left)
    found = from_counts(plain.disconnected, plain.samples)
    if found.relative_error <= _VAGUE:
        return found
    if subject.has_causes or clock.now() > deadline:
        return at_least(found, quick_lower_bound(system, _FEW_CUTS, lambda: clock.now() > deadline))
    effort = Effort(None, min(fresh.samples, _RARE_SAMPLES), deadline - clock.now(), cores=1)
    return estimate_rare(system, effort, int(rng.integers(2**63)))
