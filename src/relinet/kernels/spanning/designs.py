"""Judging, completing and thinning a design in all scenarios at once."""

from typing import NamedTuple

import numpy as np

from relinet.arrays import Floats, Ints, Mask, Words
from relinet.kernels.bits import weigh_bits
from relinet.kernels.graph import Graph
from relinet.kernels.jit import kernel
from relinet.kernels.partitions import singletons, unite
from relinet.kernels.reach import connected_scenarios


class Task(NamedTuple):
    """A design is feasible if the scenarios that it leaves disconnected weigh at most ``allowance``."""

    graph: Graph
    costs: Floats
    terminals: Ints
    alive: Words
    everything: Words
    weights: Floats
    allowance: float


@kernel
def failing_weight(task: Task, design: Mask) -> float:
    """The weight of the scenarios that a design leaves disconnected."""
    scenarios = connected_scenarios(task.graph, task.alive, design, task.terminals, task.everything)
    for word in range(len(scenarios)):
        scenarios[word] ^= task.everything[word]
    return weigh_bits(scenarios, task.weights)


@kernel
def thin_out(task: Task, design: Mask, links: Ints) -> None:
    """Remove these links in turn from a feasible design, putting back those that it needs."""
    for link in links:
        design[link] = False
        design[link] = failing_weight(task, design) > task.allowance


@kernel
def add_cheapest_tree(task: Task, design: Mask, works: Mask, cheapest_first: Ints) -> None:
    """Connect all nodes by Kruskal's algorithm, in the scenario, a row of ``works``, where that costs least."""
    graph, least = task.graph, np.inf
    added, best, best_count = np.empty(graph.size, np.int64), np.empty(graph.size, np.int64), 0
    for scenario in range(len(works)):
        parent, cost, count = singletons(graph.size), 0.0, 0
        for link in range(len(design)):
            if design[link] and works[scenario, link]:
                unite(parent, graph.tails[link], graph.heads[link])
        for link in cheapest_first:
            if cost < least and works[scenario, link] and unite(parent, graph.tails[link], graph.heads[link]):
                added[count], cost, count = link, cost + task.costs[link], count + 1
        if cost < least:
            least, added, best, best_count = cost, best, added, count
    for at in range(best_count):
        design[best[at]] = True
