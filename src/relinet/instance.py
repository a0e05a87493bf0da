"""A network with a question asked of it, before and after the question is validated."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from relinet.network import Network

PRODUCT_TOLERANCE = 1e-9
"""The relative slack with which a product of probabilities meets a threshold."""

SUM_TOLERANCE = 1e-12
"""The relative slack with which a sum of weights or costs meets a threshold: rounding error and no more."""


@dataclass(frozen=True)
class Draft:
    """What a reader or a generator returns: a network, and whatever it knows of the question.

    ``fields`` holds a problem's fields as an instance file would. ``facts`` holds figures or remarks about
    how the draft came about; a study copies them into the details of its runs.
    """

    network: Network
    problem: str | None = None
    fields: Mapping[str, Any] = field(default_factory=dict)
    facts: Mapping[str, float | str] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Instance:
    """The base of each problem's validated instance. Nodes and links are indices into ``network``."""

    problem: ClassVar[str]
    takes_choices: ClassVar[bool] = False
    """Whether the problem's methods keep to the network's ``choices``."""
    network: Network

    @property
    def doubt(self) -> str:
        """Why even the optimum may not answer the user's question, if that is plain before solving."""
        return ""
