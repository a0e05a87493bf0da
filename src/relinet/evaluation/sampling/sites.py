"""Estimates for many nodes: one plain sample serves all, and the rare-event method those that it leaves too vague."""

import numpy as np

from relinet import clock
from relinet.arrays import Ints
from relinet.evaluation.exact.shocks import star_bounds
from relinet.evaluation.sampling.floor import SMALLEST, quick_lower_bound, surely_reached
from relinet.evaluation.sampling.plain import DEFAULT_SAMPLES, at_least, estimate_plainly
from relinet.evaluation.sampling.rare_events import Effort, Estimation, estimate_rare
from relinet.evaluation.subject import Subject
from relinet.evaluation.system import System
from relinet.kernels.bits import count_bits
from relinet.kernels.reach import reach_sets

_CHUNK = 2**13
_FEW_CUTS = 4
_TIME_FOR_PLAIN = 1 / 4


def sample_sites(subject: Subject, system: System, sites: Ints, effort: Effort, seed: int) -> list[Estimation]:
    """For each site, the share of scenarios in which the system's root does not reach it."""
    graph, model, rng = system.graph(), subject.sampler.affecting(subject.design), np.random.default_rng(seed)
    built = np.ones(len(system.tails), np.bool_)

    def count_failures(samples: int) -> Ints:
        connected = np.zeros(len(sites), np.int64)
        for first in range(0, samples, _CHUNK):
            drawn = model.sample(min(_CHUNK, samples - first), rng).given(subject.design)
            reached = reach_sets(graph, drawn.alive[subject.design], built, int(system.terminals[0]), drawn.everything)
            connected += [count_bits(reached[site]) for site in sites.tolist()]
        return samples - connected

    return estimate_plainly(count_failures, effort)


def estimate_sites(subject: Subject, system: System, sites: Ints, effort: Effort, seed: int) -> list[Estimation]:
    """Improve on a plain sample while there is time, the worst sites first. None that can be cut off gets 0."""
    deadline, root = clock.now() + effort.seconds, int(system.terminals[0])
    plain = effort._replace(samples=effort.samples or DEFAULT_SAMPLES, seconds=_TIME_FOR_PLAIN * effort.seconds)
    found = sample_sites(subject, system, sites, effort if subject.has_causes else plain, seed)
    bounds = np.where(surely_reached(system), 0, np.maximum(star_bounds(system), SMALLEST))[sites].tolist()
    found = [at_least(each, bound) for each, bound in zip(found, bounds, strict=True)]
    vague = [at for at, each in enumerate(found) if each.relative_error > (effort.relative_error or 0)]
    pairs = {at: system._replace(terminals=np.array([root, sites[at]])) for at in vague}
    halfway = (clock.now() + deadline) / 2
    for at in vague:
        if clock.now() < halfway:
            found[at] = at_least(found[at], max(bounds[at], quick_lower_bound(pairs[at], _FEW_CUTS, lambda: False)))
    for at in sorted(vague, key=lambda at: -found[at].unreliability):
        if clock.now() < deadline and not subject.has_causes:
            found[at] = estimate_rare(pairs[at], effort._replace(seconds=deadline - clock.now()), seed + at)
    return found
