"""The flow formulation, for other solvers: ``paths`` units to each terminal, and at most one on a link."""

import numpy as np

from relinet.mip.model import Model
from relinet.problems.compact import add_flows, link_model, require_size
from relinet.problems.edge_connected.definition import EdgeConnected


def compact_model(instance: EdgeConnected) -> Model:
    network = instance.network
    root, *others = instance.terminals.tolist()
    require_size(network, len(others), "Use fewer terminals.")
    model = link_model(network, network.costs)
    for terminal in others:
        add_flows(model, network, (root, terminal), np.ones((1, len(network.links))), instance.paths)
    return model
