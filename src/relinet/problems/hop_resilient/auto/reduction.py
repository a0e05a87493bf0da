"""Dropping the requirements that others imply, and splitting the rest into parts that share no link."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from relinet.arrays import Floats, Ints, Mask, flagged
from relinet.problems.hop_resilient.requirements import Candidates, OutOfTime, Requirement
from relinet.search import Search


@dataclass(frozen=True, eq=False)
class Component:
    """Requirements that can be solved apart from all others. ``uses[r, link]`` flags the graph of requirement r."""

    candidates: Candidates
    requirements: list[Requirement]
    uses: Mask

    @cached_property
    def needs(self) -> Ints:
        """The requirements as the kernels take them, a row each."""
        return np.array(self.requirements, dtype=np.int64)

    @cached_property
    def weights(self) -> Floats:
        """The links' weights for a primary path, on which nothing fails, and for a backup."""
        return np.array([np.full(len(self.candidates.links), np.inf), self.candidates.weights])


def split(candidates: Candidates, requirements: list[Requirement], search: Search) -> list[Component]:
    """The independent parts, the smallest first."""
    requirements = _essential(candidates, requirements, search)
    uses = np.array([_usable(candidates, requirement, search) for requirement in requirements])
    # Each link is labelled with the last requirement of its part so far.
    labels = np.full(len(candidates.links), -1)
    for at, usable in enumerate(uses):
        joined = flagged(labels[usable], len(uses) + 1)
        joined[-1] = False
        labels[usable | joined[labels]] = at
    homes = labels[uses.argmax(axis=1)]
    parts = []
    for label in np.unique(homes):
        links, members = np.flatnonzero(labels == label), np.flatnonzero(homes == label)
        own = [requirements[at] for at in members]
        parts.append(Component(candidates.restrict(links), own, uses[np.ix_(members, links)]))
    return sorted(parts, key=lambda part: part.uses.sum())


def _essential(candidates: Candidates, requirements: list[Requirement], search: Search) -> list[Requirement]:
    """Keep, for each pair of nodes, the tightest backup, and the tightest primary path if that is tighter still.

    A path within fewer hops is one within more, and a backup is also needed when nothing fails.
    """
    tightest: dict[tuple[int, int, bool], int] = {}
    for requirement in requirements:
        source, sink, hops, backup = requirement
        backup = backup and bool(np.isfinite(candidates.weights[_usable(candidates, requirement, search)]).any())
        if not candidates.graph.directed:
            source, sink = sorted((source, sink))
        tightest[source, sink, backup] = min(hops, tightest.get((source, sink, backup), hops))
    return [
        Requirement(source, sink, hops, backup)
        for (source, sink, backup), hops in tightest.items()
        if backup or hops < tightest.get((source, sink, True), hops + 1)
    ]


def _usable(candidates: Candidates, requirement: Requirement, search: Search) -> Mask:
    if search.expired:
        raise OutOfTime
    return candidates.usable(requirement)
