"""The reductions that both methods start from."""

import math
from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from relinet.arrays import Ints, Mask, Words, flagged
from relinet.errors import Unsupported
from relinet.failures.conditional import Sample
from relinet.failures.scenarios import ScenarioSet, pack, unpack
from relinet.instance import SUM_TOLERANCE
from relinet.kernels.graph import graph_of
from relinet.kernels.reach import connected_scenarios
from relinet.problems.budgeted.kernels.designs import Budgeted, Threats, failing
from relinet.problems.max_reliability.definition import ExactMaxReliability, MaxReliability
from relinet.search import Search


@dataclass(frozen=True)
class ReducedInstance:
    """The question on those of the network's ``links`` that may help, and the distinct scenarios that they can connect.

    ``total`` is the weight of all scenarios, including those that no design connects.
    """

    budgeted: Budgeted
    links: Ints
    total: float

    def offer(self, design: Mask, search: Search) -> None:
        """Offer a design on the kept links that is within the budget."""
        lost = unpack(failing(self.budgeted, design), len(self.budgeted.weights))
        search.offer(
            flagged(self.links[design], len(search.network.links)),
            math.fsum(self.budgeted.weights[~lost].tolist()) / self.total,
        )

    def prove(self, loss: float, search: Search) -> None:
        """Note that no design has a smaller loss."""
        search.prove((math.fsum(self.budgeted.weights.tolist()) - loss) / self.total)


def preprocess(instance: MaxReliability | ExactMaxReliability, search: Search) -> ReducedInstance:
    """Reduce the instance, and give the search the empty design and the bound of building everything."""
    if isinstance(instance, ExactMaxReliability):
        raise Unsupported("this method needs a sample. Give a number of scenarios, or use 'auto'.")
    network, budget = instance.network, instance.budget * (1 + SUM_TOLERANCE)
    links = np.flatnonzero((network.costs <= budget) & (network.tails != network.heads))
    graph = graph_of(network).restrict(links)
    scenarios = instance.sample.scenarios
    alive, threatened = scenarios.alive[links], []
    for (link, triggers), struck in _threats(instance.sample, links, network.is_existing).items():
        if triggers:
            threatened.append((link, triggers, struck))
        else:
            alive[link] &= ~struck
    counting = pack(scenarios.weights > 0)
    built = np.ones(len(links), dtype=np.bool_)
    connectable = connected_scenarios(graph, alive, built, instance.terminals, counting)
    # Two scenarios are equal only if their threats are too, so those are merged like further links.
    rows = np.vstack([alive, *(struck for _, _, struck in threatened)])
    distinct = ScenarioSet(rows, scenarios.weights).select(unpack(connectable, len(scenarios))).merged()
    rows = np.ascontiguousarray(distinct.alive)
    threats = Threats(
        np.array([link for link, _, _ in threatened], np.int64),
        np.cumsum([0, *(len(triggers) for _, triggers, _ in threatened)]),
        np.array([trigger for _, triggers, _ in threatened for trigger in triggers], np.int64),
        rows[len(links) :],
    )
    weighted = rows[: len(links)], distinct.weights, distinct.everything
    reduced = ReducedInstance(
        Budgeted(graph, network.costs[links], budget, instance.terminals, *weighted, threats), links, scenarios.total
    )
    search.details["distinct_scenarios"] = len(distinct)
    reduced.offer(~built, search)
    reduced.prove(0.0, search)
    return reduced


def _threats(sample: Sample, links: Ints, existing: Mask) -> dict[tuple[int, tuple[int, ...]], Words]:
    """Split the events by failed link. That link is no trigger: if it is not built, its state does not matter."""
    place = {link: at for at, link in enumerate(links.tolist())}
    threats: dict[tuple[int, tuple[int, ...]], Words] = defaultdict(lambda: np.zeros_like(sample.scenarios.everything))
    for event in sample.conditional:
        needed = event.if_built[~existing[event.if_built]].tolist()
        if not len(event.scenarios) or not all(link in place for link in needed):
            continue
        struck = flagged(event.scenarios, len(sample.scenarios))
        for link in filter(place.__contains__, event.failed.tolist()):
            threats[place[link], tuple(place[other] for other in needed if other != link)] |= pack(struck)
    return threats
