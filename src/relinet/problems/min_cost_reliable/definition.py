"""The min-cost-reliable instance."""

from dataclasses import dataclass

from relinet.arrays import Ints
from relinet.instance import PRODUCT_TOLERANCE, Instance
from relinet.network import Network
from relinet.validation import OpenProbability, Schema

ROUNDING = 1e-13
"""More than the relative error of an unreliability. Powers of ten can meet even the tolerance exactly."""


class Fields(Schema):
    terminals: list[str] | None = None
    """The first must reach all the others. By default, all nodes."""
    risk: OpenProbability
    """The highest probability with which the terminals may be disconnected."""


@dataclass(frozen=True, eq=False)
class MinCostReliable(Instance):
    """Links fail independently, and the terminals may be disconnected with a probability of at most ``risk``."""

    problem = "min-cost-reliable"
    terminals: Ints
    risk: float

    @property
    def allowance(self) -> float:
        """A design is feasible if ``unreliability <= allowance``."""
        return self.risk * (1 + PRODUCT_TOLERANCE + 2 * ROUNDING)


def build(network: Network, fields: Fields) -> MinCostReliable:
    network.column("failure")
    return MinCostReliable(network, network.find_terminals(fields.terminals), fields.risk)
