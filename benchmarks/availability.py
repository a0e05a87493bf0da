"""Exact evaluation under failure models, and the speed and the coverage of the rare-event method.

    python benchmarks/availability.py exact      # seconds
    python benchmarks/availability.py rare       # half a minute
    python benchmarks/availability.py coverage   # some minutes; its figures do not depend on the load

The gain over plain sampling is the ratio of variance times CPU time. It is understated, since the rare-event method
is credited only with the relative error that it was asked for, though its least number of batches often does better.
"""

import argparse
import math
import random
import time
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

import networkx as nx

import relinet

RELATIVE_ERROR, COVERAGE_ERROR = 0.01, 0.03
PLAIN_SAMPLES, SEEDS = 100_000, 200
Z = 1.96


def network_of(graph: nx.Graph, failure: float) -> relinet.Network:
    numbered = nx.convert_node_labels_to_integers(graph)
    return relinet.read_network(numbered, failure=failure, directed=graph.is_directed()).network


def grid(side: int, failure: float) -> relinet.Network:
    return network_of(nx.grid_2d_graph(side, side), failure)


def local_ducts(network: relinet.Network, count: int, probability: float) -> list[dict]:
    """Ducts at random nodes, each shared by two of the node's links."""
    rng = random.Random(0)
    stars = [[link.id for link in network.links if node in link[1:3]] for node in rng.sample(network.nodes, count)]
    return [{"links": rng.sample(star, 2), "probability": probability} for star in stars]


def milliseconds(task: Callable[[], object]) -> float:
    """The least CPU time of a few calls."""
    times: list[float] = []
    while len(times) < 3 or sum(times[1:]) < 0.3:
        started = time.process_time()
        task()
        times.append(time.process_time() - started)
    return 1000 * min(times)


def print_table(headings: list[str], rows: Iterable[Iterable[object]]) -> None:
    print(f"| {' | '.join(headings)} |\n|---|{'--:|' * (len(headings) - 1)}")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def exact() -> None:
    germany = relinet.read_network("topohub:sndlib/germany50", failure=0.01).network
    cases = {
        "germany50, failing nodes and 20 ducts": (germany, {"nodes": 1e-3, "shocks": local_ducts(germany, 20, 1e-3)}),
        "8×8 grid, failing nodes": (grid(8, 0.1), {"nodes": 0.01}),
    }

    def row(name: str) -> list[str]:
        network, model = cases[name]
        ends = [network.nodes[0], network.nodes[-1]]
        questions = [(relinet.reliability, ends), (relinet.reliability, None), (relinet.availability, ends[:1])]
        times = [
            [milliseconds(partial(ask, network, nodes, failure_model=each, method="exact")) for each in (None, model)]
            for ask, nodes in questions
        ]
        return [name, *(f"{alone:.1f} / {shocked:.1f}" for alone, shocked in times)]

    print("Milliseconds with independent links / under the model.\n")
    print_table(["Network and model", "Two terminals", "All nodes", "Each site to a hub"], map(row, cases))


def rare() -> None:
    networks = {
        "K30 at 0.3": network_of(nx.complete_graph(30), 0.3),
        "7-cube at 0.02": network_of(nx.hypercube_graph(7), 0.02),
        "30×30 grid at 1e-4": grid(30, 1e-4),
        "30×30 grid at 0.1": grid(30, 0.1),
    }

    def row(name: str, both_ends: bool) -> list[object]:
        network = networks[name]
        terminals = [network.nodes[0], network.nodes[-1]] if both_ends else None
        started = time.process_time()
        found = relinet.reliability(network, terminals, relative_error=RELATIVE_ERROR)
        ours, started = time.process_time() - started, time.process_time()
        relinet.reliability(network, terminals, method="monte-carlo", samples=PLAIN_SAMPLES)
        a_sample = (time.process_time() - started) / PLAIN_SAMPLES
        plain = a_sample * found.reliability / found.unreliability * (Z / RELATIVE_ERROR) ** 2
        low, high = found.unreliability_interval
        figures = f"{found.unreliability:.4g}", f"{(high - low) / 2 / found.unreliability:.2%}", f"{found.seconds:.2f}"
        return [name, 2 if both_ends else "all", *figures, f"{plain / ours:.2g}"]

    for method in "auto", "rare-event", "monte-carlo":
        relinet.reliability(grid(25 if method == "auto" else 4, 0.1), method=method, samples=64)
    headings = ["Network", "Terminals", "Unreliability", "Relative error", "Seconds", "Gain"]
    print_table(headings, (row(name, both_ends) for name in networks for both_ends in (True, False)))


def gilbert(size: int, failure: Fraction) -> float:
    """The all-terminal unreliability of a complete graph, by Gilbert's recursion in exact arithmetic."""
    connected = {1: Fraction(1)}
    for n in range(2, size + 1):
        terms = (math.comb(n - 1, k - 1) * connected[k] * failure ** (k * (n - k)) for k in range(1, n))
        connected[n] = 1 - sum(terms)
    return float(1 - connected[size])


def coverage() -> None:
    sides = nx.grid_2d_graph(6, 6)
    sides.add_edges_from((end, (row, at)) for end, row in (("s", 0), ("t", 5)) for at in range(6))
    crossing = network_of(sides, 0.15)
    crossing = crossing.with_column("failure", [0.15 * {"36", "37"}.isdisjoint(link[1:3]) for link in crossing.links])
    arcs = network_of(nx.grid_2d_graph(4, 4).to_directed(), 0.01)
    ducts = {"nodes": dict.fromkeys(arcs.nodes[1:-1], 0.001), "shocks": local_ducts(arcs, 6, 1e-4)}
    cases = {
        "5×5 grid at 1e-4, corner to centre: one dominant cut": (grid(5, 1e-4), ["0", "12"], None),
        "Ring of 60 rungs at 1e-3, all nodes: 180 cuts": (network_of(nx.circular_ladder_graph(60), 1e-3), None, None),
        "6×6 grid at 0.15, side to side: thousands of cuts": (crossing, ["36", "37"], None),
        "Directed 4×4 grid at 0.01 with failing nodes and ducts": (arcs, ["0", "15"], ducts),
        "K22 at 0.5, all nodes": (network_of(nx.complete_graph(22), 0.5), None, None),
    }

    def row(name: str) -> list[str]:
        network, terminals, model = cases[name]
        evaluate = partial(relinet.reliability, network, terminals, failure_model=model, time_limit=600)
        truth = gilbert(22, Fraction(1, 2)) if name.startswith("K22") else evaluate(method="exact").unreliability
        estimates = (
            evaluate(method="rare-event", relative_error=COVERAGE_ERROR, seed=s, cores=1) for s in range(SEEDS)
        )
        covered = sum(low <= truth <= high for low, high in (each.unreliability_interval for each in estimates))
        return [name, f"{truth:.4g}", f"{covered / SEEDS:.1%}"]

    print_table(["Network", "Unreliability", f"Covered, of {SEEDS} seeds"], map(row, cases))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (exact, rare, coverage)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("part", choices=parts)
    parts[parser.parse_args().part]()
