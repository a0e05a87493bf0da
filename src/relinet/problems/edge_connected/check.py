"""The independent check: augmenting paths to each terminal, from all terminals that have passed already.

A cut of too few links leaves those on the first terminal's side, so they may stand in for it. Taken in a random
order they soon lie near every other, and the searches stay short.
"""

import random
from collections import Counter
from collections.abc import Sequence

from relinet.problems.checking import design_cost
from relinet.problems.edge_connected.definition import EdgeConnected
from relinet.result import Verdict


def check(instance: EdgeConnected, links: Sequence[int]) -> Verdict:
    """Count the link-disjoint paths from the first terminal to each other."""
    network = instance.network
    cost = design_cost(instance.network, links)
    entering: list[dict[int, int]] = [{} for _ in network.nodes]
    for tail, head in zip(network.tails[list(links)].tolist(), network.heads[list(links)].tolist(), strict=True):
        entering[head][tail] = entering[head].get(tail, 0) + 1
        entering[tail][head] = entering[tail].get(head, 0) + (not network.directed)
    root, *others = instance.terminals.tolist()
    random.Random(0).shuffle(others)
    passed = {root}
    for terminal in others:
        flow = Counter[tuple[int, int]]()
        for paths in range(instance.paths):
            if not _augment(entering, flow, passed, terminal):
                ends = f"from {network.nodes[root]!r} to {network.nodes[terminal]!r}"
                return Verdict(False, cost, f"only {paths} of {instance.paths} link-disjoint paths lead {ends}")
        passed.add(terminal)
    return Verdict(True, cost)


def _augment(entering: list[dict[int, int]], flow: Counter[tuple[int, int]], sources: set[int], sink: int) -> bool:
    """Send one more unit to the sink from the nearest source, if one can. ``entering[v][u]`` counts links u to v."""
    onward, queue = {sink: sink}, [sink]
    for node in queue:
        if node in sources:
            while node != sink:
                flow[node, onward[node]] += 1
                flow[onward[node], node] -= 1
                node = onward[node]
            return True
        for other, count in entering[node].items():
            if other not in onward and flow.get((other, node), 0) < count:
                onward[other] = node
                queue.append(other)
    return False
