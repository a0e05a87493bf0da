"""The edge-connected instance."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from relinet.arrays import Ints
from relinet.instance import Instance
from relinet.network import Network
from relinet.validation import Count, Natural, Schema


class Fields(Schema):
    terminals: list[str] | None = None
    """The first must reach all the others. By default, all nodes."""
    paths: Count
    """How many link-disjoint paths must lead from the first terminal to each other."""
    fresh_samples: Annotated[Natural, Field(le=10**9)] = 1_000_000
    """On how many new scenarios the design is assessed where the failure model is known; 0 for none."""


@dataclass(frozen=True, eq=False)
class EdgeConnected(Instance):
    """The terminals must stay connected after any ``paths - 1`` links fail."""

    problem = "edge-connected"
    terminals: Ints
    paths: int
    fresh_samples: int = 0


def build(network: Network, fields: Fields) -> EdgeConnected:
    return EdgeConnected(network, network.find_terminals(fields.terminals), fields.paths, fields.fresh_samples)
