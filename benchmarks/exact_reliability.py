"""Exact evaluation against graphillion, the memory for a 10×10 grid, and the speed of Monte Carlo.

    python benchmarks/exact_reliability.py

Every link fails with probability 0.1. relinet's time includes its reductions and its choice of a link order.
graphillion's does not include its own choice, and is the best over three of its orders from the first terminal.
"""

import math
import multiprocessing
import os
import resource
import time
from collections.abc import Callable, Iterator

import networkx as nx

import relinet

FAILURE = 0.1
TRAVERSALS = ("as-is", "bfs", "greedy")
MAX_SECONDS, MAX_BYTES = 4, 3 * 2**30


def fastest(task: Callable[[], float]) -> tuple[float, float]:
    """The least time of a few calls, or of one slow call, and the answer."""
    times = []
    while len(times) < 20 and sum(times) < 0.5:
        started = time.perf_counter()
        answer = task()
        times.append(time.perf_counter() - started)
    return min(times), answer


def grid(side: int) -> relinet.Network:
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    return relinet.read_network(graph, failure=FAILURE).network


def cases() -> Iterator[tuple[str, relinet.Network, list[str]]]:
    networks = {f"{side}×{side} grid": grid(side) for side in range(6, 10)}
    networks["cost266"] = relinet.read_network("topohub:sndlib/cost266", failure=FAILURE).network
    for name, network in networks.items():
        yield name, network, [network.nodes[0], network.nodes[-1]]
        yield name, network, list(network.nodes)


def time_relinet(network: relinet.Network, terminals: list[str] | None, method: str) -> tuple[float, float]:
    relinet.reliability(grid(4), method=method, samples=64)
    return fastest(lambda: relinet.reliability(network, terminals, method=method).reliability)


def time_graphillion(network: relinet.Network, terminals: list[str], traversal: str) -> tuple[float, float]:
    """Run in a child process, since a bad order takes all the memory there is. That counts as infinite time."""
    with multiprocessing.get_context("fork").Pool(1) as pool:
        try:
            return pool.apply_async(_run_graphillion, (network, terminals, traversal)).get(MAX_SECONDS)
        except (multiprocessing.TimeoutError, MemoryError):
            return math.inf, math.nan


def _run_graphillion(network: relinet.Network, terminals: list[str], traversal: str) -> tuple[float, float]:
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_BYTES, MAX_BYTES))
    # One thread each. graphillion's threads wait busily, and slow it a thousandfold on a machine that is in use.
    os.environ["OMP_NUM_THREADS"] = "1"
    from graphillion import GraphSet, Universe

    edges = [(link.tail, link.head) for link in network.links]
    Universe.set_universe(edges, traversal=traversal, source=terminals[0])
    survivals = dict.fromkeys(edges, 1 - FAILURE)
    return fastest(lambda: GraphSet.reliability(survivals, terminals))


def main() -> None:
    seconds, _ = time_relinet(grid(10), ["0", "99"], "exact")
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"10×10 grid, opposite corners: {seconds:.3f} s, {megabytes:.0f} MB for the whole process")
    pioro40 = relinet.read_network("topohub:sndlib/pioro40", failure=FAILURE).network
    print(f"pioro40, a million samples: {time_relinet(pioro40, None, 'monte-carlo')[0]:.3f} s\n")
    print("| Network | Terminals | relinet, ms | graphillion, ms | Ratio |\n|---|--:|--:|--:|--:|")
    for name, network, terminals in cases():
        ours, answer = time_relinet(network, terminals, "exact")
        theirs, other = min(time_graphillion(network, terminals, traversal) for traversal in TRAVERSALS)
        if not math.isclose(answer, other, rel_tol=1e-10):
            raise SystemExit(f"{name}: relinet gives {answer}, graphillion {other}")
        print(f"| {name} | {len(terminals)} | {1000 * ours:.2f} | {1000 * theirs:.2f} | {theirs / ours:.1f} |")


if __name__ == "__main__":
    main()
