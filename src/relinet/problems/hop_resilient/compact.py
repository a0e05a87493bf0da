"""Arslan and Laporte's model M1, for other solvers: a short path for each demand and each failure set."""

import math
from itertools import islice

import numpy as np

from relinet.arrays import Mask
from relinet.mip.model import Model
from relinet.problems.compact import add_flows, link_model, most_cases, require_size
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.failure_sets import list_failure_sets


def compact_model(instance: HopResilient) -> Model:
    network, demands = instance.network, list(dict.fromkeys(instance.demands))
    model = link_model(network, network.costs)
    works = _working_links(instance, len(demands))
    for source, sink, hops, backup_hops in demands:
        flows = add_flows(model, network, (source, sink), works, integer=True)
        # The first failure set is the empty one, whose path serves as the primary path too.
        limits = np.r_[min(hops, backup_hops), np.full(len(works) - 1, backup_hops)]
        model.add_entries(len(works), flows.cases, flows.columns, 1.0, lower=-np.inf, upper=limits)
    return model


def _working_links(instance: HopResilient, demands: int) -> Mask:
    """For each failure set, the links that it spares."""
    network = instance.network
    if instance.max_failures is None:
        with np.errstate(divide="ignore"):
            every = list_failure_sets(-np.log(network.failures), -math.log(instance.threshold))
    else:
        every = list_failure_sets(np.ones(len(network.links)), instance.max_failures)
    failure_sets = list(islice(every, most_cases(network) // demands + 1 if demands else 1))
    require_size(network, demands * len(failure_sets), "Use fewer demands, or a lower resilience.")
    works = np.ones((len(failure_sets), len(network.links)), dtype=np.bool_)
    for at, failed in enumerate(failure_sets):
        works[at, failed] = False
    return works
