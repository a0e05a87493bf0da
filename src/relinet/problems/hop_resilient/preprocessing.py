"""What every method does first: test the whole network, and drop the links that no short path can use."""

from collections.abc import Callable

import numpy as np

from relinet.arrays import Ints
from relinet.problems.hop_resilient.definition import HopResilient
from relinet.problems.hop_resilient.requirements import (
    Candidates,
    OutOfTime,
    Requirement,
    candidates_of,
    requirements_of,
)
from relinet.search import Outcome, Search


def start(
    instance: HopResilient, search: Search, proceed: Callable[[Candidates, list[Requirement]], Outcome]
) -> Outcome:
    """Explain why the instance is infeasible, or else offer all usable links as a design and ``proceed``."""
    candidates = candidates_of(instance)
    requirements = requirements_of(instance)
    everything = np.ones(len(candidates.links), dtype=np.bool_)
    usable = ~everything
    try:
        for at, requirement in enumerate(requirements):
            if search.expired:
                return Outcome.STOPPED
            if (failed := candidates.stranding_set(requirement, everything, search)) is not None:
                return search.infeasible(_explain(instance, at % len(instance.demands), requirement.backup, failed))
            usable |= candidates.usable(requirement)
        search.offer(usable)
        search.prove(0.0)
        if search.closed:
            return Outcome.COMPLETE
        return proceed(candidates.restrict(np.flatnonzero(usable)), requirements)
    except OutOfTime:
        return Outcome.STOPPED


def _explain(instance: HopResilient, index: int, backup: bool, failed: Ints) -> str:
    network, demand = instance.network, instance.demands[index]
    hops = demand.backup_hops if backup else demand.hops
    reason = (
        f"even with every link built, demands[{index}] has no path from {network.nodes[demand.source]!r} "
        f"to {network.nodes[demand.sink]!r} within {hops} {'hop' if hops == 1 else 'hops'}"
    )
    if not len(failed):
        return reason
    names = ", ".join(repr(network.links[link].id) for link in failed)
    chance = "" if instance.resilience is None else f" (probability {network.failures[failed].prod():.3g})"
    return f"{reason} after the failure of {names}{chance}"
