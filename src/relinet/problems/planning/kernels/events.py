"""The disjoint events in which a design fails, under each shock and under none."""

import numpy as np

from relinet.arrays import Floats, Ints, Mask
from relinet.evaluation.exact.kernels.factoring import factor
from relinet.kernels.graph import Graph, reversed_graph
from relinet.kernels.jit import kernel
from relinet.kernels.reach import reachable


@kernel
def failure_events(
    graph: Graph,
    failures: Floats,
    survivals: Floats,
    terminals: Ints,
    struck: Mask,
    weights: Floats,
    floor: float,
    max_steps: int,
    max_events: int,
) -> tuple[float, float, int, Floats, Ints, Mask]:
    """Factor each scenario, of the given ``weights``, down to events of the probability ``floor``.

    Returns the probability that is seen to separate the terminals, that which is undecided, and the steps taken. Then
    come up to ``max_events`` events: their probabilities, their scenarios, and the nodes that reach a cut-off terminal.
    """
    chances, scenarios = np.empty(max_events), np.empty(max_events, np.int64)
    shores, inward = np.empty((max_events, graph.size), np.bool_), reversed_graph(graph)
    left, working = np.empty(len(failures)), np.empty(len(failures), np.bool_)
    separated = undecided = 0.0
    steps = count = 0
    for scenario in range(len(weights)):
        weight = weights[scenario]
        if weight < floor or not weight:
            undecided += weight
            continue
        for link in range(len(left)):
            left[link] = 0.0 if struck[scenario, link] else survivals[link]
            working[link] = left[link] > 0
        room = (max_events - count) // (1 if scenario + 1 == len(weights) else 2)
        apart, _, open_mass, taken, masses, starts, failed = factor(
            graph, failures, left, terminals, floor / weight, max_steps - steps, room
        )
        separated += weight * apart
        undecided += weight * open_mass
        steps += taken
        for event in range(len(masses)):
            for link in failed[starts[event] : starts[event + 1]]:
                working[link] = False
            reached = reachable(graph, working, terminals[0])
            missed = 1
            while reached[terminals[missed]]:
                missed += 1
            shore = reachable(inward, working, terminals[missed])
            for node in range(graph.size):
                shores[count, node] = shore[node]
            chances[count], scenarios[count] = weight * masses[event], scenario
            count += 1
            for link in failed[starts[event] : starts[event + 1]]:
                working[link] = True
    return separated, undecided, steps, chances[:count], scenarios[:count], shores[:count]
