"""The chance-constrained instance."""

from dataclasses import dataclass

from relinet.arrays import Ints
from relinet.failures.scenarios import ScenarioSet
from relinet.instance import Instance
from relinet.network import Network
from relinet.problems.scenario_fields import (
    FreshSample,
    ScenarioFields,
    build_scenarios,
    plan_fresh_sample,
    sample_doubt,
)
from relinet.validation import Probability


class Fields(ScenarioFields):
    risk: Probability
    """The largest share of the scenarios' weight that may be disconnected."""


@dataclass(frozen=True, eq=False)
class ChanceConstrained(Instance):
    """The first terminal must reach the others in scenarios of weight at least 1 - ``risk`` (the paper's ε)."""

    problem = "chance-constrained"
    terminals: Ints
    risk: float
    scenarios: ScenarioSet
    fresh: FreshSample | None = None

    @property
    def doubt(self) -> str:
        return sample_doubt(len(self.scenarios), self.risk) if self.fresh is not None else ""


def build(network: Network, fields: Fields) -> ChanceConstrained:
    terminals = network.find_terminals(fields.terminals)
    fresh = plan_fresh_sample(fields, drawn=isinstance(fields.scenarios, int))
    return ChanceConstrained(network, terminals, fields.risk, build_scenarios(network, fields), fresh)
