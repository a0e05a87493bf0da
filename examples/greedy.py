"""A method of one's own, for ``own-method.yaml``: it needs no edit to relinet."""

import numpy as np

import relinet


def drop_dearest(instance: relinet.Instance, search: relinet.Search, *, restarts: int = 1) -> relinet.Outcome:
    """Start from all links, and drop the dearest ones while the design stays feasible."""
    network, rng = instance.network, np.random.default_rng(search.seed)
    for restart in range(restarts):
        design = np.ones(len(network.links), dtype=bool)
        if not relinet.check(instance, network.ids(design)).feasible:
            return search.infeasible("even all links together do not suffice")
        noise = rng.uniform(0.7, 1.3, len(design)) if restart else 1.0
        for link in np.argsort(-network.costs * noise):
            design[link] = False
            design[link] = not relinet.check(instance, network.ids(design)).feasible
            search.offer(design)
            if search.expired:
                return relinet.Outcome.STOPPED
    # A heuristic proves nothing. An exact method would call search.prove(bound) and return Outcome.COMPLETE.
    return relinet.Outcome.STOPPED
