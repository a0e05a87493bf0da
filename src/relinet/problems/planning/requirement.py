"""What a design must achieve, and the failures that it is judged under."""

from typing import NamedTuple

from relinet.arrays import Ints
from relinet.errors import InputError
from relinet.failures.model import FailureModel, build_model
from relinet.instance import PRODUCT_TOLERANCE
from relinet.network import Network

ROUNDING = 1e-13
"""More than the relative error of an unreliability. Powers of ten can meet even the tolerance exactly."""


class Requirement(NamedTuple):
    """The first of the ``terminals`` must reach the others, but for a probability of at most ``risk``."""

    terminals: Ints
    risk: float

    @property
    def allowance(self) -> float:
        """A design meets the requirement if ``unreliability <= allowance``."""
        return self.risk * (1 + PRODUCT_TOLERANCE + 2 * ROUNDING)

    def describe(self, network: Network) -> str:
        """Name the terminals in a few words."""
        root, *others = (network.nodes[node] for node in self.terminals.tolist())
        if len(others) == 1:
            return f"{root} to {others[0]}"
        return "all nodes" if len(self.terminals) == len(network.nodes) else f"{root} to {len(others)} other nodes"


def require_shocks_alone(network: Network, model: FailureModel | None) -> None:
    """Refuse a failure model that exact evaluation does not cover."""
    if model is None:
        network.column("failure")
        return
    reduced = build_model(network, model)
    if reduced.causes or reduced.conditional:
        raise InputError(
            "failure_model: causes and 'if_built' cannot be judged exactly. Remove them, or give a number of "
            "'scenarios' to draw, for the problem 'chance-constrained' or 'max-reliability'."
        )
