"""Networks with known reliabilities, random ones, and evaluation by trying every outcome."""

import itertools
import math

import networkx as nx
import numpy as np

from relinet import Link, Network
from relinet.failures.model import FailureModel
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


def random_model(rng, network, *, shocks):
    """Some failing nodes, and shocks on up to four links, with probabilities from 0 to 1."""
    chances = [0, 1e-12, *[0.002, 0.05, 0.3] * 5]
    ids = [link.id for link in network.links]
    return FailureModel(
        nodes={node: rng.choice(chances) for node in rng.sample(network.nodes, rng.randint(0, min(shocks, 4)))},
        shocks=[
            {"links": rng.sample(ids, rng.randint(1, 4)), "probability": rng.choice([*chances, 1])}
            for _ in range(rng.randint(0, shocks))
        ],
    )


def parts_of(network, model):
    """What fails on its own, as its name, its probability and the ids of its links, read straight from the model."""
    parts = [(link.id, link.failure, {link.id}) for link in network.links]
    for node, probability in model.nodes.items():
        parts.append((f"node {node}", probability, {link.id for link in network.links if node in link[1:3]}))
    return parts + [(f"shock on {' & '.join(s.links)}", s.probability, set(s.links)) for s in model.shocks]


def every_state(network, parts, sources):
    """For every state, which parts have failed, its probability, and which nodes the sources reach."""
    failed = (np.arange(2 ** len(parts))[:, None] >> np.arange(len(parts)) & 1).astype(bool)
    chances = np.array([probability for _, probability, _ in parts])
    reached = np.zeros((len(network.nodes), len(failed)), bool)
    reached[sources] = True
    works = [~failed[:, [link.id in links for _, _, links in parts]].any(axis=1) for link in network.links]
    for _ in network.nodes:
        for tail, head, alive in zip(network.tails, network.heads, works, strict=True):
            reached[head] |= reached[tail] & alive
            reached[tail] |= reached[head] & alive & (not network.directed)
    return failed, np.where(failed, chances, 1 - chances).prod(axis=1), reached
