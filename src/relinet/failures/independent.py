"""Links that fail independently of each other."""

import numpy as np

from relinet.arrays import Floats
from relinet.failures.scenarios import ScenarioSet, pack


def sample_independent(failures: Floats, count: int, rng: np.random.Generator) -> ScenarioSet:
    """Draw ``count`` equally likely scenarios."""
    alive = np.zeros((len(failures), -(-count // 64)), dtype=np.uint64)
    for link, failure in enumerate(failures):
        alive[link] = pack(rng.random(count) >= failure)
    return ScenarioSet(alive, np.ones(count))
