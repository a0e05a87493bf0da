"""Reliability under any failure model, estimated from a sample, 64 scenarios at a time."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from relinet import clock
from relinet.arrays import Ints, Mask
from relinet.failures.shocks import ShockModel
from relinet.kernels.bits import count_bits
from relinet.kernels.graph import graph_of
from relinet.kernels.reach import connected_scenarios
from relinet.network import Network

_CHUNK = 2**16
"""The scenarios held at once: enough to hide the cost of a call, and few enough for the processor's cache."""

_MAX_BITS = 2**29
"""Chunks shrink on networks so large that their bit matrices would be bigger than this."""


class Estimate(NamedTuple):
    """Of ``samples`` scenarios, ``disconnected`` left a terminal unreached."""

    samples: int
    disconnected: int

    @property
    def reliability(self) -> float:
        return (self.samples - self.disconnected) / self.samples

    @property
    def unreliability(self) -> float:
        return self.disconnected / self.samples

    def interval(self, confidence: float = 0.95) -> tuple[float, float]:
        """Wilson's interval for the reliability."""
        return wilson_interval(self.samples - self.disconnected, self.samples, confidence)


def wilson_interval(hits: int, trials: int, confidence: float = 0.95) -> tuple[float, float]:
    """Wilson's score interval for a probability, which unlike the normal one is sound near 0 and 1.

    >>> [round(end, 4) for end in wilson_interval(81, 263)]
    [0.2553, 0.3662]
    """
    z = NormalDist().inv_cdf((1 + confidence) / 2)
    centre = (hits + z * z / 2) / (trials + z * z)
    radius = z * math.sqrt(hits * (trials - hits) / trials + z * z / 4) / (trials + z * z)
    return 0.0 if hits == 0 else centre - radius, 1.0 if hits == trials else centre + radius


def estimate_reliability(
    network: Network,
    terminals: Ints,
    model: ShockModel,
    samples: int,
    rng: np.random.Generator,
    design: Mask | None = None,
    seconds: float = math.inf,
) -> Estimate:
    """Count the drawn scenarios in which the first terminal misses another. By default every link is built.

    Fewer than ``samples`` are drawn if ``seconds`` pass first.
    """
    deadline = clock.now() + seconds
    built = np.ones(len(network.links), dtype=np.bool_) if design is None else design
    graph, model = graph_of(network), model.affecting(built)
    chunk = max(64, min(_CHUNK, _MAX_BITS // (len(built) + graph.size)))
    connected = 0
    for first in range(0, samples, chunk):
        drawn = model.sample(min(chunk, samples - first), rng).given(built)
        connected += count_bits(connected_scenarios(graph, drawn.alive, built, terminals, drawn.everything))
        if clock.now() > deadline:
            samples = min(samples, first + chunk)
            break
    return Estimate(samples, samples - connected)
