"""The hop-resilient instance."""

from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import combinations, permutations
from typing import NamedTuple

from pydantic import Field

from relinet.errors import InputError, located
from relinet.instance import PRODUCT_TOLERANCE, Instance
from relinet.network import Network
from relinet.validation import Count, Natural, OpenProbability, Schema

MAX_TERMINALS = 300
"""Every pair of terminals is a demand, so this many make about 45,000."""


class DemandEntry(Schema):
    source: str = Field(alias="from")
    sink: str = Field(alias="to")
    hops: Count | None = None
    backup_hops: Count | None = None


class Fields(Schema):
    demands: list[DemandEntry] | None = None
    """The pairs of nodes to connect. By default, every pair of terminals."""
    terminals: list[str] | None = None
    """Where no demands are listed, every pair of these is one. By default, all nodes."""
    hops: Count | None = None
    """The most links on a path while nothing fails, for demands that set no limit of their own."""
    backup_hops: Count | None = None
    """The most links on a path after a failure, for demands that set no limit of their own."""
    resilience: OpenProbability | None = None
    """Survive every set of links whose failure probabilities multiply to at least 1 minus this."""
    max_failures: Natural | None = None
    """Survive every set of at most this many links."""


class Demand(NamedTuple):
    """Two nodes, and the hop limits of the primary and the backup path between them."""

    source: int
    sink: int
    hops: int
    backup_hops: int


@dataclass(frozen=True, eq=False)
class HopResilient(Instance):
    """Each demand needs a short path, and a short backup after each failure set, the empty one included.

    Exactly one of ``resilience`` (the paper's P) and ``max_failures`` says what the failure sets are.
    """

    problem = "hop-resilient"
    demands: tuple[Demand, ...]
    resilience: float | None
    max_failures: int | None

    @cached_property
    def threshold(self) -> float:
        """The least probability of a failure set: 1 - P, less the tolerance."""
        # In binary, 1 - 0.999999999 is further from 1e-9 than the tolerance allows.
        return float(1 - Decimal(repr(self.resilience))) * (1 - PRODUCT_TOLERANCE)


def build(network: Network, fields: Fields) -> HopResilient:
    if (fields.resilience is None) == (fields.max_failures is None):
        fault = "neither 'resilience' nor" if fields.resilience is None else "both 'resilience' and"
        raise InputError(f"the instance has {fault} 'max_failures'. Give exactly one of them.")
    if fields.resilience is not None:
        network.column("failure")
    if fields.demands is None:
        demands = _pair_terminals(network, fields)
    elif fields.terminals is None:
        demands = [_find_demand(network, fields, at, entry) for at, entry in enumerate(fields.demands)]
    else:
        raise InputError("the instance has both 'demands' and 'terminals'. Give one of them.")
    return HopResilient(network, tuple(demands), fields.resilience, fields.max_failures)


def _find_demand(network: Network, fields: Fields, at: int, entry: DemandEntry) -> Demand:
    with located(f"demands[{at}]"):
        source, sink = network.find_nodes([entry.source, entry.sink]).tolist()
        if source == sink:
            raise InputError(f"'from' and 'to' are both {entry.source!r}. Name two different nodes.")
        hops, backup_hops = entry.hops or fields.hops, entry.backup_hops or fields.backup_hops
        if hops is None or backup_hops is None:
            raise InputError(f"the key {'backup_hops' if hops else 'hops'!r} is missing. Add it.")
    return Demand(source, sink, hops, backup_hops)


def _pair_terminals(network: Network, fields: Fields) -> list[Demand]:
    if fields.hops is None or fields.backup_hops is None:
        raise InputError("the key 'demands' is missing. Add it, or give 'hops' and 'backup_hops' for all terminals.")
    terminals = network.find_terminals(fields.terminals).tolist()
    if len(terminals) > MAX_TERMINALS:
        raise InputError(f"terminals: {len(terminals)} make too many pairs. Name at most {MAX_TERMINALS}.")
    pairs = permutations(terminals, 2) if network.directed else combinations(terminals, 2)
    return [Demand(source, sink, fields.hops, fields.backup_hops) for source, sink in pairs]
