"""The likeliest cuts as a list, and Karp and Luby's estimate of the probability that one of them fails."""

import math
from collections.abc import Callable
from itertools import count, islice

import numpy as np

from relinet.arrays import Ints, Words, flattened
from relinet.evaluation.cuts import Parts, likeliest_cuts
from relinet.evaluation.sampling.kernels.states import count_cuts, thin
from relinet.evaluation.system import System

_MAX_CUTS = 2000
_MIN_SHARE = 1e-4
"""The list ends at a cut that would add less than this share to it."""
_MAX_FLOWS, _MAX_FLOW_LINKS = 4000, 10_000_000
"""Beyond one flow for each terminal: how many more there may be, and how many links they may have together."""

_PLAIN_SHARE = 0.1
"""The share of draws with no cut forced. They bound the weights, as in any defensive mixture (Hesterberg 1995).

They also give the estimate a spread that a sample measures well. Without them nearly all weights are equal, and
the interval would be too narrow for the rare ones that differ.
"""


class ListedCuts:
    """Cut ``i`` is the components ``members[starts[i]:starts[i + 1]]``, and fails with ``probabilities[i]``."""

    def __init__(self, system: System, expired: Callable[[], bool], most: int = _MAX_CUTS) -> None:
        """List cuts of a system that is connected if all of it works, as all of it can."""
        self.failures = system.component_chances()[0]
        flows = count(-len(system.terminals))
        most_flows = min(_MAX_FLOWS, _MAX_FLOW_LINKS // len(system.tails))
        cuts: dict[Parts, float] = {}
        total = 0.0
        for cut in islice(likeliest_cuts(system, lambda: next(flows) > most_flows or expired()), most):
            probability = float(self.failures[list(cut)].prod())
            if probability <= _MIN_SHARE * total:
                break
            cuts[cut] = probability
            total += probability
        # In a dense network these are the likeliest, and may be more than there was time for.
        cuts |= dict(sorted(self._stars(system, _MIN_SHARE * total).items(), key=lambda star: -star[1])[:most])
        self.starts, self.members = flattened(cuts)
        self.probabilities = np.fromiter(cuts.values(), np.float64)
        self.total = math.fsum(cuts.values())

    def count(self, failed: Words) -> Ints:
        """For each lane, how many of the cuts have failed."""
        return count_cuts(failed, self.starts, self.members, np.zeros(0, np.int64))

    def estimate(self, samples: int, rng: np.random.Generator) -> float:
        """An unbiased estimate of the probability that a listed cut fails.

        A draw fails one cut, chosen by its probability, and all else as usual. That makes a state in which n cuts
        have failed n / total times as likely, so that the relative variance is at most about the number of cuts,
        however good the links.
        """
        if not self.total:
            return 0.0
        forced = rng.choice(len(self.probabilities), samples, p=self.probabilities / self.probabilities.sum())
        forced[rng.random(samples) < _PLAIN_SHARE] = -1
        failed = np.full((len(self.failures), -(-samples // 64)), ~np.uint64(0))
        thin(failed, self.failures, rng.bit_generator.random_raw(1))
        counts = count_cuts(failed, self.starts, self.members, forced)[:samples]
        densities = _PLAIN_SHARE * self.total + (1 - _PLAIN_SHARE) * counts[counts > 0]
        return self.total * float((1 / densities).sum()) / samples

    def _stars(self, system: System, least: float) -> dict[Parts, float]:
        """The sets of all links into a terminal that fail with more than the ``least`` probability."""
        graph = system.graph()
        stars = (tuple(sorted(graph.entering(terminal).tolist())) for terminal in system.terminals[1:].tolist())
        return {star: chance for star in stars if (chance := float(self.failures[list(star)].prod())) > least}
