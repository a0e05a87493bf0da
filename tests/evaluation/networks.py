"""Networks with known reliabilities, random ones, and evaluation by trying every outcome."""

import itertools
import math

import networkx as nx

from relinet import Link, Network
from relinet.problems.checking import design_graph


def from_pairs(pairs, failure=0.1, directed=False):
    links = [Link(f"e{at}", str(u), str(v), 1, failure) for at, (u, v) in enumerate(pairs)]
    return Network(links, directed)


def grid(side, failure=0.1):
    """A square grid whose opposite corners are "0" and ``str(side * side - 1)``."""
    return from_pairs(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)).edges, failure)


def complete(size, failure=0.1):
    return from_pairs(itertools.combinations(range(size), 2), failure)


def random_case(rng, *, directed, nodes, links):
    """A multigraph with loops and with probabilities from 0 to 1, and the indices of some terminals."""
    names = [str(node) for node in range(nodes)]
    ends = [(rng.choice(names[:at]), names[at]) for at in range(1, nodes)]
    ends += [rng.choices(names, k=2) for _ in range(links - len(ends))]
    failures = [0, 1, 1e-9, *[0.01, 0.1, 0.3, 0.6] * 4]
    network = Network([Link(f"e{at}", *pair, 1, rng.choice(failures)) for at, pair in enumerate(ends)], directed, names)
    others = rng.sample(names[1:], rng.choice([1, 1, 2, nodes - 1]))
    return network, network.find_terminals(["0", *others])


def separating_sets(network, terminals):
    """Every set of links whose failure separates the terminals."""
    links = range(len(network.links))
    graph = design_graph(network, links)
    subsets = (subset for size in range(len(links) + 1) for subset in itertools.combinations(links, size))
    return [set(subset) for subset in subsets if not connects(graph, terminals.tolist(), subset)]


def connects(graph, terminals, failed):
    seen, frontier = {terminals[0]}, [terminals[0]]
    while frontier:
        for other, links in graph.adj[frontier.pop()].items():
            if other not in seen and not set(failed).issuperset(links):
                seen.add(other)
                frontier.append(other)
    return seen.issuperset(terminals)


def enumerated_unreliability(network, terminals):
    return math.fsum(
        math.prod(link.failure if at in failed else 1 - link.failure for at, link in enumerate(network.links))
        for failed in separating_sets(network, terminals)
    )
