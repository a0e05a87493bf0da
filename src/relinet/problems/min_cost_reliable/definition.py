"""The min-cost-reliable instance."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Annotated

from pydantic import Field

from relinet.arrays import Ints
from relinet.errors import InputError, located
from relinet.failures.model import FailureModel, build_model
from relinet.failures.shocks import ShockModel
from relinet.instance import Instance
from relinet.network import Network
from relinet.problems.planning.requirement import Requirement, require_shocks_alone
from relinet.validation import OpenProbability, Schema

MAX_REQUIREMENTS = 5000


class RequirementEntry(Schema):
    terminals: list[str] | None = None
    risk: OpenProbability


class Fields(Schema):
    terminals: list[str] | None = None
    """The first must reach all the others. By default, all nodes."""
    risk: OpenProbability | None = None
    """The highest probability with which the terminals may be disconnected."""
    requirements: Annotated[list[RequirementEntry], Field(min_length=1, max_length=MAX_REQUIREMENTS)] | None = None
    """In place of the terminals and the risk: several such pairs, each of which must hold."""
    failure_model: FailureModel | None = None
    """Failing nodes, shared risks and correlations, which are judged exactly. By default, links fail independently."""


@dataclass(frozen=True, eq=False)
class MinCostReliable(Instance):
    """The terminals may be disconnected with a probability of at most ``risk``, and the ``further`` ones likewise."""

    problem = "min-cost-reliable"
    takes_choices = True
    terminals: Ints
    risk: float
    further: tuple[Requirement, ...] = ()
    failure_model: FailureModel | None = None

    @property
    def allowance(self) -> float:
        """The first requirement is met if ``unreliability <= allowance``."""
        return self.requirements[0].allowance

    @property
    def requirements(self) -> tuple[Requirement, ...]:
        return Requirement(self.terminals, self.risk), *self.further

    @property
    def is_plain(self) -> bool:
        """Whether this is the paper's problem but for the terminals: one requirement, independent links, no choices."""
        return not self.further and self.failure_model is None and not self.network.choices

    def at_risk(self, risk: float) -> "MinCostReliable":
        """The same question with all risks scaled alike, so that the largest is this one."""
        largest = max(requirement.risk for requirement in self.requirements)
        first, *further = (each._replace(risk=risk * (each.risk / largest)) for each in self.requirements)
        return replace(self, risk=first.risk, further=tuple(further))

    @cached_property
    def shocks(self) -> ShockModel:
        return build_model(self.network, self.failure_model)


def build(network: Network, fields: Fields) -> MinCostReliable:
    if fields.requirements is None:
        if fields.risk is None:
            raise InputError("the key 'risk' is missing. Add it, or 'requirements'.")
        requirements = [Requirement(network.find_terminals(fields.terminals), fields.risk)]
    elif fields.risk is None and fields.terminals is None:
        requirements = [_find_requirement(network, at, entry) for at, entry in enumerate(fields.requirements)]
    else:
        raise InputError("'requirements' stands in place of 'terminals' and 'risk'. Move those into the list.")
    require_shocks_alone(network, fields.failure_model)
    return MinCostReliable(network, *requirements[0], tuple(requirements[1:]), fields.failure_model)


def _find_requirement(network: Network, at: int, entry: RequirementEntry) -> Requirement:
    with located(f"requirements[{at}]"):
        return Requirement(network.find_terminals(entry.terminals), entry.risk)
