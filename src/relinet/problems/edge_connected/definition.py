"""The edge-connected instance."""

from dataclasses import dataclass

from relinet.arrays import Ints
from relinet.instance import Instance
from relinet.network import Network
from relinet.validation import Count, Schema


class Fields(Schema):
    terminals: list[str] | None = None
    """The first must reach all the others. By default, all nodes."""
    paths: Count
    """How many link-disjoint paths must lead from the first terminal to each other."""


@dataclass(frozen=True, eq=False)
class EdgeConnected(Instance):
    """The terminals must stay connected after any ``paths - 1`` links fail."""

    problem = "edge-connected"
    terminals: Ints
    paths: int


def build(network: Network, fields: Fields) -> EdgeConnected:
    return EdgeConnected(network, network.find_terminals(fields.terminals), fields.paths)
