"""How near a limit of 3 s each `auto` stops on instances ten times the benchmarks' size, and how long the rest takes.

    python benchmarks/time_limits.py [NAME ...]

"Whole" is one call of `relinet.solve`: the search, the check, and the design's further figures.
"""

import sys
import time
from collections.abc import Callable
from itertools import combinations

import numpy as np

import relinet
from relinet.generators import anisi, arslan_laporte, diagonal_grid, rudakov

LIMIT = 3.0


def network_on(ends: list[tuple[int, int]], failure: float, *, directed: bool = False) -> relinet.Network:
    costs = np.random.default_rng(0).integers(1, 101, len(ends)).tolist()
    links = [relinet.Link(f"e{at}", str(u), str(v), costs[at], failure) for at, (u, v) in enumerate(ends)]
    return relinet.Network(links, directed=directed)


def torus(side: int, failure: float = 0.001) -> relinet.Network:
    cells = [(row, column) for row in range(side) for column in range(side)]
    ends = [(r * side + c, (r + down) % side * side + (c + 1 - down) % side) for r, c in cells for down in (0, 1)]
    return network_on(ends, failure)


def sparse(nodes: int, links: int, failure: float, *, directed: bool = False) -> relinet.Network:
    ring = [(node, (node + 1) % nodes) for node in range(nodes)]
    chords = np.random.default_rng(1).integers(nodes, size=(links - nodes, 2)).tolist()
    return network_on([*ring, *map(tuple, chords)], failure, directed=directed)


def hop_grid(resilience: float) -> relinet.Instance:
    draft = diagonal_grid.generate(diagonal_grid.Parameters(side=32, demands=50, reach=7))
    settings = arslan_laporte.Settings(base_reliability=0.8, scheme="cost", primary_slack=2, backup_slack=2)
    return relinet.pose(arslan_laporte.prepare(draft, settings), resilience=resilience)


ENDS = ["0", "1000"]
K100 = list(combinations(range(100), 2))
INSTANCES: dict[str, Callable[[], relinet.Instance]] = {
    "chance-st": lambda: relinet.pose(
        sparse(2000, 20_000, 0.1, directed=True), "chance-constrained", terminals=ENDS, risk=0.05, scenarios=5000
    ),
    "chance-st-scenarios": lambda: relinet.pose(
        sparse(1001, 4000, 0.1), "chance-constrained", terminals=ENDS, risk=0.05, scenarios=50_000
    ),
    "chance-all": lambda: relinet.pose(sparse(400, 1200, 0.01), "chance-constrained", risk=0.05, scenarios=10_000),
    "edge-connected": lambda: relinet.pose(torus(100), "edge-connected", paths=2),
    "edge-connected-3": lambda: relinet.pose(torus(40), "edge-connected", paths=3),
    "hop-resilient": lambda: hop_grid(0.99),
    "max-reliability": lambda: relinet.pose(network_on(K100, 0.1), "max-reliability", budget=900, scenarios=20_000),
    "max-reliability-sparse": lambda: relinet.pose(
        sparse(400, 1200, 0.01), "max-reliability", budget=25_000, scenarios=30_000
    ),
    "min-cost-st": lambda: relinet.pose(
        rudakov.generate(rudakov.Parameters(nodes=320, density=0.75)), "min-cost-reliable", risk=1e-9
    ),
    "min-cost-all": lambda: relinet.pose(sparse(300, 900, 1e-4), "min-cost-reliable", risk=1e-4),
    "survivable-flow": lambda: relinet.pose(anisi.generate(anisi.Parameters(nodes=160, scenarios=40))),
}


def main() -> None:
    print("| Instance | Links | Status | Search (s) | Check (s) | Whole (s) |\n|---|--:|---|--:|--:|--:|")
    for name in sys.argv[1:] or INSTANCES:
        instance = INSTANCES[name]()
        relinet.solve(instance, time_limit=0.5)  # Loads the kernels.
        started = time.perf_counter()
        result = relinet.solve(instance, time_limit=LIMIT)
        solved = time.perf_counter()
        relinet.check(instance, result.links)
        times = f"{result.seconds:.2f} | {time.perf_counter() - solved:.2f} | {solved - started:.2f}"
        print(f"| {name} | {len(instance.network.links):,} | {result.status} | {times} |", flush=True)


if __name__ == "__main__":
    main()
