"""Marshall-Olkin shocks and Freund's causes: the form to which every failure model is reduced, and its sampler.

Time runs from 0 to 1, and a link has failed if anything has struck it by then (Barrera et al., Sects. 2 and 4).
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.failures.conditional import Conditional, Sample
from relinet.failures.scenarios import ScenarioSet, pack
from relinet.portable import expm1, log1p

_CLOSE_CALL = 1e-13
"""numpy's logarithm differs between processors by far less than this share."""


class Shock(NamedTuple):
    """Fails ``links`` together after an exponential time, provided that all of ``if_built`` is built."""

    links: tuple[int, ...]
    rate: float
    if_built: tuple[int, ...] = ()


class Cause(NamedTuple):
    """Once a shock has failed link ``cause``, link ``effect`` fails at this further rate."""

    cause: int
    effect: int
    rate: float
    if_built: tuple[int, ...] = ()


class _Strike(NamedTuple):
    """The scenarios in which something strikes, in increasing order, and the time in each."""

    event: Shock
    scenarios: Ints
    times: Floats


def rate_of(probability: float) -> float:
    """The rate of a shock that strikes with this probability."""
    return -log1p(-probability)


@dataclass(frozen=True)
class ShockModel:
    """Independent shocks and causes on ``size`` links."""

    size: int
    shocks: tuple[Shock, ...]
    causes: tuple[Cause, ...] = ()

    @classmethod
    def independent(cls, failures: Floats) -> "ShockModel":
        """Links that fail on their own, with these probabilities."""
        return cls(len(failures), tuple(Shock((link,), rate_of(p)) for link, p in enumerate(failures.tolist())))

    @property
    def conditional(self) -> bool:
        """Whether building a link can make others fail."""
        return any(shock.if_built for shock in self.shocks) or any(cause.if_built for cause in self.causes)

    def marginals(self) -> Floats:
        """The probability that a shock fails each link if all are built. Causes are not counted."""
        rates = np.zeros(self.size)
        for shock in self.shocks:
            rates[list(shock.links)] += shock.rate
        return np.array([-expm1(-rate) for rate in rates.tolist()])

    def affecting(self, design: Mask) -> "ShockModel":
        """Leave out what cannot fail a link of this design."""
        built = set(np.flatnonzero(design).tolist())
        causes = tuple(cause for cause in self.causes if built.issuperset((cause.effect, *cause.if_built)))
        watched = built.union(cause.cause for cause in causes)
        shocks = (shock for shock in self.shocks if built.issuperset(shock.if_built) and watched & set(shock.links))
        return ShockModel(self.size, tuple(shocks), causes)

    def sample(self, count: int, rng: np.random.Generator) -> Sample:
        """Draw ``count`` equally likely scenarios, in time that grows with the number of failures."""
        alive = np.tile(pack(np.ones(count, dtype=np.bool_)), (self.size, 1))
        events = []
        for (links, _, if_built), scenarios, _ in self._strikes(count, rng):
            if if_built:
                events.append(Conditional(np.array(links), np.array(if_built), scenarios))
                continue
            spared = np.ones(count, dtype=np.bool_)
            spared[scenarios] = False
            alive[list(links)] &= pack(spared)
        return Sample(ScenarioSet(alive, np.ones(count)), tuple(events))

    def _strikes(self, count: int, rng: np.random.Generator) -> Iterator[_Strike]:
        causing = {cause.cause for cause in self.causes}
        triggers: dict[int, list[_Strike]] = defaultdict(list)
        for shock in self.shocks:
            strike = _Strike(shock, *_arrivals(shock.rate, count, rng))
            for link in causing.intersection(shock.links):
                triggers[link].append(strike)
            yield strike
        for cause in self.causes:
            # One delay serves all the shocks on the cause, so that in effect it starts at the first of them.
            delays = np.full(count, np.inf)
            short, lengths = _arrivals(cause.rate, count, rng)
            delays[short] = lengths
            for shock, scenarios, times in triggers[cause.cause]:
                later = times + delays[scenarios]
                needed = tuple(sorted({*shock.if_built, *cause.if_built}))
                yield _Strike(Shock((cause.effect,), cause.rate, needed), scenarios[later < 1], later[later < 1])


def _arrivals(rate: float, count: int, rng: np.random.Generator) -> tuple[Ints, Floats]:
    """The scenarios in which an exponential time is below 1, and those times.

    The exponential has no memory, so one draw serves a run of scenarios: its whole part counts those that
    are spared, and its fraction is the time in the next. Where the last bit of a logarithm would decide the
    whole part, it is computed again, portably.
    """
    scenarios, times, last = [np.zeros(0, np.int64)], [np.zeros(0)], -1
    while rate > 0 and last < count - 1:
        expected = (count - 1 - last) * -expm1(-rate)
        uniforms = rng.random(int(expected + 4 * math.sqrt(expected)) + 1)
        draws = -np.log(1 - uniforms)
        waits = np.minimum(draws, 2 * count * rate) / rate
        for at in np.flatnonzero((np.abs(waits - np.rint(waits)) < _CLOSE_CALL * waits) & (waits < count)).tolist():
            waits[at] = -log1p(-float(uniforms[at])) / rate
        spared = waits.astype(np.int64)
        struck = last + np.cumsum(spared + 1)
        inside = np.searchsorted(struck, count)
        scenarios.append(struck[:inside])
        times.append(waits[:inside] - spared[:inside])
        last = int(struck[-1])
    return np.concatenate(scenarios), np.concatenate(times)
