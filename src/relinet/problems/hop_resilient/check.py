"""The independent check: a failure set that strands a demand must hit every short path, so branch on one."""

import math
from collections.abc import Mapping, Sequence
from collections.abc import Set as AbstractSet
from typing import Any

import networkx as nx

from relinet.problems.checking import design_cost, design_graph
from relinet.problems.hop_resilient.definition import Demand, HopResilient
from relinet.result import Verdict

Steps = Mapping[int, Sequence[tuple[int, int, int]]]
"""For each node: a link out of it, that link's other end, and the fewest hops from there to the sink."""


def check(instance: HopResilient, links: Sequence[int]) -> Verdict:
    """Look, demand by demand, for a missing primary path or for a failure set that leaves no backup."""
    network = instance.network
    cost = design_cost(instance.network, links)
    design = design_graph(network, links)
    steps_to: dict[int, Steps] = {}
    for demand in sorted(set(instance.demands), key=lambda demand: demand.sink):
        if demand.sink not in steps_to:
            steps_to = {demand.sink: _steps(design, demand.sink)}
        steps = steps_to[demand.sink]
        lacks = f"no path leads from {network.nodes[demand.source]!r} to {network.nodes[demand.sink]!r} within"
        if _short_path(steps, demand, demand.hops, set()) is None:
            return Verdict(False, cost, f"{lacks} {demand.hops} hops")
        if (failed := _stranding_set(instance, steps, demand)) is not None:
            names = ", ".join(repr(network.links[link].id) for link in sorted(failed))
            return Verdict(False, cost, f"{lacks} {demand.backup_hops} hops" + (names and f" without {names}"))
    return Verdict(True, cost)


def _steps(design: Any, sink: int) -> Steps:
    ahead = dict(nx.single_target_shortest_path_length(design, sink))
    return {
        node: [(link, other, ahead[other]) for other, links in design[node].items() if other in ahead for link in links]
        for node in ahead
    }


def _short_path(steps: Steps, demand: Demand, hops: int, down: AbstractSet[int]) -> list[int] | None:
    paths: dict[int, list[int]] = {demand.source: []}
    queue = [demand.source]
    for node in queue:
        for link, other, ahead in steps.get(node, ()):
            if other not in paths and link not in down and len(paths[node]) + ahead < hops:
                paths[other] = [*paths[node], link]
                if other == demand.sink:
                    return paths[other]
                queue.append(other)
    return None


def _stranding_set(instance: HopResilient, steps: Steps, demand: Demand) -> set[int] | None:
    """Search the failure sets. Each branch has links that have failed, and links that it assumes to work."""
    branches: list[tuple[set[int], set[int]]] = [(set(), set())]
    while branches:
        failed, working = branches.pop()
        paths = _paths_to_hit(instance, steps, demand, failed, working)
        if paths == []:
            return failed
        if paths is not None:
            links = min(paths, key=len)
            branches += [(failed | {link}, working.union(links[:at])) for at, link in enumerate(links)]
    return None


def _paths_to_hit(
    instance: HopResilient, steps: Steps, demand: Demand, failed: set[int], working: set[int]
) -> list[list[int]] | None:
    """Collect backup paths, each as its links that may still fail, with no such link in two of them.

    Returns None once even the likeliest way to hit them all is no failure set.
    """
    paths: list[list[int]] = []
    down, likeliest = set(failed), list(failed)
    while (path := _short_path(steps, demand, demand.backup_hops, down)) is not None:
        links = [link for link in path if link not in working and _may_fail(instance, [*failed, link])]
        if not links:
            return None
        likeliest.append(max(links, key=lambda link: instance.network.links[link].failure or 0.0))
        if not _may_fail(instance, likeliest):
            return None
        paths.append(links)
        down.update(links)
    return paths


def _may_fail(instance: HopResilient, links: Sequence[int]) -> bool:
    if instance.max_failures is not None:
        return len(links) <= instance.max_failures
    return math.prod(instance.network.links[link].failure or 0.0 for link in links) >= instance.threshold
