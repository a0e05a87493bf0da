"""Arslan and Laporte's instances (Sect. 7.1 and 7.3): link reliabilities and hop limits for a network with demands."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Literal

import numpy as np
from pydantic import ConfigDict, Field

from relinet.arrays import Floats
from relinet.errors import InputError, located
from relinet.instance import Draft
from relinet.network import Network
from relinet.validation import Natural, OpenProbability, Schema, validate

_MIN_FAILURE = 1e-7
_JAVA_SEED = 1000


class Settings(Schema):
    base_reliability: OpenProbability
    """The paper's p_base: no link works with a lower probability."""
    scheme: Literal["cost", "random"]
    """The paper's F: whether a link's reliability rises with its cost, or is drawn."""
    primary_slack: Natural = 0
    """The paper's Δp: the hop limit exceeds by this the least at which every demand has a path."""
    backup_slack: Natural = 0
    """The paper's Δb: the backup's hop limit exceeds the primary's by this."""
    repeat: Natural = 0
    """Changes nothing but the run's key, so that a study can solve an instance again."""


class _Pair(Schema):
    model_config = ConfigDict(extra="ignore")
    source: str = Field(alias="from")
    sink: str = Field(alias="to")


class _Demands(Schema):
    model_config = ConfigDict(extra="ignore")
    demands: list[_Pair] = Field(min_length=1)


def prepare(draft: Draft, settings: Settings) -> Draft:
    """Replace the failure probabilities, and give all demands the same hop limits."""
    network, pairs = draft.network, validate(_Demands, dict(draft.fields)).demands
    with located("demands"):
        least_hops = _least_hops(network, pairs)
    hops = least_hops + settings.primary_slack
    limits = {"hops": hops, "backup_hops": hops + settings.backup_slack}
    demands = [{"from": pair.source, "to": pair.sink, **limits} for pair in pairs]
    facts = {"node_count": len(network.nodes), "link_count": len(network.links), "demand_count": len(pairs)}
    return replace(
        draft,
        network=network.with_column("failure", _failures(network, settings).tolist()),
        problem="hop-resilient",
        fields={"demands": demands},
        facts={**draft.facts, **facts, "least_hops": least_hops},
    )


def java_doubles(seed: int) -> Iterator[float]:
    """The values of ``new java.util.Random(seed).nextDouble()``.

    >>> next(java_doubles(1000))
    0.7101849056320707
    """
    multiplier, modulus = 0x5DEECE66D, 2**48
    state = (seed ^ multiplier) % modulus
    while True:
        high = (state * multiplier + 11) % modulus
        state = (high * multiplier + 11) % modulus
        yield ((high >> 22 << 27) + (state >> 21)) / 2**53


def _failures(network: Network, settings: Settings) -> Floats:
    if settings.scheme == "cost":
        shares = network.costs / (network.costs.max() or 1.0)
    else:
        shares = np.array(list(islice(java_doubles(_JAVA_SEED), len(network.links))))
    worst = 1 - settings.base_reliability
    return worst - max(worst - _MIN_FAILURE, 0.0) * shares


def _least_hops(network: Network, pairs: list[_Pair]) -> int:
    """The paper's H_min: the least common hop limit at which every demand has a path."""
    tails, heads = network.tails, network.heads
    if not network.directed:
        tails, heads = np.append(tails, heads), np.append(heads, tails)
    most = 0
    for pair in pairs:
        source, sink = network.find_nodes([pair.source, pair.sink])
        reached = np.arange(len(network.nodes)) == source
        hops = 0
        while not reached[sink]:
            further = heads[reached[tails] & ~reached[heads]]
            if not len(further):
                raise InputError(f"no path leads from {pair.source!r} to {pair.sink!r}. Remove this demand.")
            reached[further], hops = True, hops + 1
        most = max(most, hops)
    return most
