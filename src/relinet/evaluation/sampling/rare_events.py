"""An estimate whose relative error stays bounded as the links get better, for any terminals and with shocks.

Either one of the likeliest cuts fails, or the terminals are separated in another way. Karp and Luby's method estimates
the first part, and splitting the second. As links get better the second part vanishes beside the first; where cuts
are too many to list, it is nearly all. Each batch gives an unbiased estimate, and their spread gives the interval.
"""

import math
import os
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from relinet import clock
from relinet.evaluation.exact.reductions import reduce_system
from relinet.evaluation.sampling.bounds import lower_bound, upper_bound
from relinet.evaluation.sampling.floor import can_separate
from relinet.evaluation.sampling.listed_cuts import ListedCuts
from relinet.evaluation.sampling.splitting import Population, Splitting
from relinet.evaluation.system import Chances, System
from relinet.failures.scenarios import unpack
from relinet.kernels.bits import count_bits

Interval = tuple[float, float]

_MIN_BATCHES, _BATCHES_PAST_THE_LIMIT = 32, 4
_WORDS, _MORE_WORDS, _MAX_WORDS_OF_STATES = 16, 64, 400_000
"""The words of states in a batch: more where splitting carries the estimate, and fewer in a huge network."""
_MUCH_UNLISTED = 0.2
_TIME_FOR_CUTS = 1 / 3


class Estimation(NamedTuple):
    """An ``unreliability`` with its 95% ``interval`` and proved ``bounds``. With no ``samples`` it is exact."""

    unreliability: float
    interval: Interval
    bounds: Interval
    samples: int

    @property
    def relative_error(self) -> float:
        """Half the interval's width, as a share of the estimate."""
        width = self.interval[1] - self.interval[0]
        return width / (2 * self.unreliability) if self.unreliability else math.inf if width else 0.0


class Effort(NamedTuple):
    """Sampling ends at the first of: this relative error, so many samples, so many seconds."""

    relative_error: float | None
    samples: int | None = None
    seconds: float = math.inf
    cores: int | None = None


def estimate_rare(system: System, effort: Effort, seed: int) -> Estimation:
    """Estimate the unreliability. Unless the time runs out, the same seed gives the same on any number of cores."""
    deadline = clock.now() + effort.seconds
    rest, taken_out = reduce_system(system)
    if rest is None or not can_separate(rest):
        exactly = taken_out.unreliability, taken_out.unreliability
        return Estimation(taken_out.unreliability, exactly, exactly, 0)
    sampler = _Sampler(rest, taken_out, seed, clock.now() + _TIME_FOR_CUTS * effort.seconds)
    most = math.inf if effort.samples is None else max(-(-effort.samples // (64 * sampler.words)), _MIN_BATCHES)
    most = min(most, effort.samples or most)

    def size(batch: int) -> int:
        return 64 * sampler.words if effort.samples is None else (effort.samples + batch) // int(most)

    def draw(batch: int) -> tuple[int, float] | None:
        late = batch >= _BATCHES_PAST_THE_LIMIT and clock.now() > deadline
        return None if late else (size(batch), sampler.draw(batch, size(batch)))

    batches: list[tuple[int, float]] = []
    wanted = int(min(_MIN_BATCHES, most))
    with ThreadPoolExecutor(effort.cores or _cores()) as pool:
        while True:
            batches += filter(None, pool.map(draw, range(len(batches), wanted)))
            found = sampler.summarise(batches)
            excess = found.relative_error / effort.relative_error if effort.relative_error else math.inf
            if excess <= 1 or wanted >= most or clock.now() > deadline:
                return found
            wanted = int(min(wanted * min(max(excess, 1.1), 1.5) ** 2, most))


class _Sampler:
    """Draws batches for what the reductions left of a system, and sums them up for the whole."""

    def __init__(self, rest: System, taken_out: Chances, seed: int, deadline_for_cuts: float) -> None:
        self.taken_out, self.seed = taken_out, seed
        self.cuts = ListedCuts(rest, lambda: clock.now() > deadline_for_cuts)
        self.bounds = lower_bound(self.cuts), upper_bound(rest)
        self.splitting = Splitting(rest)
        most_words = max(_MAX_WORDS_OF_STATES // len(self.cuts.failures), 4)
        self.levels, trial = self.splitting.find_levels(min(_WORDS, most_words), np.random.default_rng([seed, 0]))
        much_unlisted = self._unlisted(trial) > _MUCH_UNLISTED * count_bits(trial.lanes)
        self.words = min(_MORE_WORDS if much_unlisted else _WORDS, most_words)

    def draw(self, batch: int, samples: int) -> float:
        rng = np.random.default_rng([self.seed, batch + 1])
        states = self.splitting.run(self.levels, samples, self.words, rng)
        return self.cuts.estimate(samples, rng) + states.weight * self._unlisted(states)

    def summarise(self, batches: list[tuple[int, float]]) -> Estimation:
        """Student's interval for the mean of the batches, within the proved bounds."""
        # Importing scipy takes a while, and an exact answer does without.
        from scipy.special import stdtrit

        sizes, values = np.array(batches).T
        mean, radius = float(values.mean()), math.inf
        if mean and len(values) > 1:
            radius = mean * stdtrit(len(values) - 1, 0.975) * (values / mean).std(ddof=1) / math.sqrt(len(values))
        figures = np.clip([mean, mean - radius, mean + radius, *self.bounds], *self.bounds)
        whole = np.minimum(self.taken_out.unreliability + self.taken_out.reliability * figures, 1).tolist()
        return Estimation(whole[0], (whole[1], whole[2]), (whole[3], whole[4]), int(sizes.sum()))

    def _unlisted(self, states: Population) -> int:
        """In how many of the states no listed cut has failed."""
        counts = self.cuts.count(states.failed)
        return int(np.count_nonzero(counts[unpack(states.lanes, len(counts))] == 0))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
