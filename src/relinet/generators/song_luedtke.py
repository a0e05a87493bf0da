"""Song and Luedtke's recipe (Sects. 4.2 and 4.3): exponentially distributed failure probabilities.

The authors' own draws are not published, so these instances follow their distribution and are not theirs.
"""

import copy
from dataclasses import replace

import numpy as np

from relinet.arrays import Floats
from relinet.errors import InputError
from relinet.generators.family import seeded_rng
from relinet.instance import Draft
from relinet.portable import log1p
from relinet.validation import Natural, Positive, Schema

_TAIL = 7.69711747013105
"""Where the ziggurat method for the exponential distribution leaves its tables (Marsaglia and Tsang, 2000)."""


class Settings(Schema):
    mean_failure: Positive = 0.1
    """The mean of the distribution, the paper's λ. A draw above 1 counts as 1."""
    replicate: Natural = 0
    """Selects the failure probabilities, and with them the scenarios."""
    first_to_last: bool = False
    """Whether the terminals are the network's first and last node."""


def prepare(draft: Draft, settings: Settings) -> Draft:
    """Draw a failure probability for each link."""
    network, fields = draft.network, dict(draft.fields)
    rng = seeded_rng(network.digest, "song-luedtke", settings.replicate)
    failures = np.minimum(settings.mean_failure * _exponentials(rng, len(network.links)), 1.0)
    if settings.first_to_last:
        if len(network.nodes) < 2:
            raise InputError("first_to_last: the network has fewer than two nodes. Add some links.")
        fields["terminals"] = [network.nodes[0], network.nodes[-1]]
    return replace(draft, network=network.with_column("failure", failures), fields=fields)


def _exponentials(rng: np.random.Generator, count: int) -> Floats:
    """numpy's draws, but with a portable logarithm in the rare ones that it takes from the C library."""
    stream = copy.deepcopy(rng)
    draws = rng.standard_exponential(count)
    if len(in_tail := np.flatnonzero(draws > _TAIL)):
        uniforms = stream.random(2 * count + 100)
        candidates = _TAIL - np.log1p(-uniforms)
        draws[in_tail] = [_TAIL - log1p(-float(uniforms[np.abs(candidates - draws[at]).argmin()])) for at in in_tail]
    return draws
