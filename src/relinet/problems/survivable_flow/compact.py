"""Anisi and Salehi Fathabadi's model (1)-(7), for other solvers. Flows are shares of the demand."""

import numpy as np

from relinet.mip.model import Model
from relinet.problems.compact import add_flows, link_model, require_size
from relinet.problems.survivable_flow.definition import SurvivableFlow


def compact_model(instance: SurvivableFlow) -> Model:
    model = link_model(instance.network, instance.costs)
    if instance.demand > 0:
        shares = np.unique(np.minimum(instance.capacities / instance.demand, 1.0), axis=0)
        require_size(instance.network, len(shares), "Use fewer scenarios.")
        add_flows(model, instance.network, (instance.source, instance.sink), shares)
    return model
