"""The sample average approximation for other solvers, with flows in place of Barrera et al.'s cuts."""

import numpy as np

from relinet.errors import InputError
from relinet.failures.conditional import Conditional
from relinet.instance import Instance
from relinet.mip.model import Model, Row
from relinet.problems.compact import Flows, add_flows, link_model, require_size
from relinet.problems.max_reliability.definition import MaxReliability


def compact_model(instance: Instance) -> Model:
    if not isinstance(instance, MaxReliability):
        raise InputError("scenarios: exact reliability has no compact model. Give a number of scenarios.")
    network = instance.network
    scenarios, conditional = instance.sample
    scenarios = scenarios if conditional else scenarios.merged()
    root, *others = instance.terminals.tolist()
    require_size(network, len(scenarios) * len(others), "Use fewer scenarios or terminals.")
    model = link_model(network, np.zeros(len(network.links)), maximise=True)
    model.add_rows([Row(np.arange(len(network.links)), network.costs, upper=instance.budget)])
    connected = model.add_columns(scenarios.weights / scenarios.total)
    for terminal in others:
        flows = add_flows(model, network, (root, terminal), scenarios.works().T, connected)
        for event in conditional:
            _forbid(model, flows, event)
    return model


def _forbid(model: Model, flows: Flows, event: Conditional) -> None:
    """A link that the event fails carries no flow unless one of ``if_built`` is missing."""
    struck = flows.columns[np.isin(flows.cases, event.scenarios) & np.isin(flows.links, event.failed)]
    columns = np.column_stack([struck, np.tile(event.if_built, (len(struck), 1))])
    rows = np.repeat(np.arange(len(struck)), columns.shape[1])
    model.add_entries(len(struck), rows, columns.ravel(), 1.0, lower=-np.inf, upper=len(event.if_built))
