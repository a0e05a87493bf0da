"""Song and Luedtke's extended formulation (2) with the flows (3), for other solvers."""

import numpy as np

from relinet.mip.model import Model, Row
from relinet.problems.chance_constrained.definition import ChanceConstrained
from relinet.problems.compact import add_flows, link_model, require_size


def compact_model(instance: ChanceConstrained) -> Model:
    network, scenarios = instance.network, instance.scenarios.merged()
    root, *others = instance.terminals.tolist()
    require_size(network, len(scenarios) * len(others), "Use fewer scenarios or terminals.")
    model = link_model(network, network.costs)
    connected = model.add_columns(np.zeros(len(scenarios)))
    least = instance.scenarios.total - instance.scenarios.allowance(instance.risk)
    # Tiny weights would be lost in a solver's tolerance.
    scale = max(1.0, 1 / scenarios.weights.mean())
    model.add_rows([Row(connected, scale * scenarios.weights, lower=scale * least)])
    for terminal in others:
        add_flows(model, network, (root, terminal), scenarios.works().T, connected)
    return model
