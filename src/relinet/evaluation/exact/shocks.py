"""Shocks that are simpler than they look: those of nodes, those on one link, and those on the same links."""

import numpy as np

from relinet.arrays import Floats, Ints
from relinet.evaluation.exact.kernels.steps import find_centres
from relinet.evaluation.system import LinkShock, System


def centres_of(system: System, lists: tuple[Ints, Ints] | None = None) -> Ints:
    """For each shock, the node whose failure it amounts to, or else -1. ``lists`` are the system's, if at hand."""
    if not system.shocks:
        return np.zeros(0, np.int64)
    return find_centres(system.size, system.tails, system.heads, *(lists or system.shock_lists()))


def merge_shocks(system: System) -> System:
    """Fold into the links the shocks that are certain or on one link, and join those on the same links."""
    if not system.shocks:
        return system
    failures, survivals = system.failures.copy(), system.survivals.copy()
    merged: dict[frozenset[int], LinkShock] = {}
    for shock in system.shocks:
        if len(shock.links) < 2 or shock.survival == 0:
            for link in shock.links:
                failures[link] += survivals[link] * shock.failure
                survivals[link] *= shock.survival
        elif twin := merged.get(links := frozenset(shock.links)):
            failure = twin.failure + twin.survival * shock.failure
            merged[links] = LinkShock(shock.links, failure, twin.survival * shock.survival)
        elif shock.failure > 0:
            merged[links] = shock
    return system._replace(failures=failures, survivals=survivals, shocks=tuple(merged.values()))


def star_bounds(system: System) -> Floats:
    """For each node but the root, a lower bound on the probability that the root does not reach it.

    It is cut off if all links into it fail, or all out of the root. Shocks only make failures coincide, so a set of
    links fails at least as often as if each did so alone (Harris's inequality), or as any one shock on all of them.
    """
    failures = system.failures.copy()
    for shock in system.shocks:
        for link in shock.links:
            failures[link] += (1 - failures[link]) * shock.failure
    failures[system.tails == system.heads] = 1
    into, out = np.ones(system.size), np.ones(system.size)
    np.multiply.at(into, system.heads, failures)
    np.multiply.at(out, system.tails, failures)
    if not system.directed:
        into = out = into * out
    for shock, centre in zip(system.shocks, centres_of(system).tolist(), strict=True):
        if centre >= 0:
            into[centre], out[centre] = max(into[centre], shock.failure), max(out[centre], shock.failure)
    return np.maximum(into, out[system.terminals[0]])
