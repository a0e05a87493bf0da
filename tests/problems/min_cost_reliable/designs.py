"""Instances that need branching and every kind of row, and all of their designs at once."""

import itertools
import math
import random

import numpy as np

import relinet
from relinet import Link, Network


def random_instance(seed, *, terminals=None, nodes=6, links=16):
    """Links in the plane, with round probabilities so that cuts tie with the risk."""
    rng = random.Random(seed)
    directed, count = rng.random() < 0.5, terminals or rng.choice([2, 2, 3, nodes])
    points = [(0, 0), (100, 0), *((rng.uniform(-5, 105), rng.uniform(-20, 20)) for _ in range(nodes - 2))]
    pairs = [(u, v) for u, v in itertools.permutations(range(nodes), 2) if v != 0 and (u != 1 or count > 2)]
    failures = rng.choice([[0.1], [0.1, 0.01], [0.2, 0.1, 0.05], [5e-3, 1e-3, 1e-4, 1e-5], [0.1, 0.01, 0, 1e-11]])
    ends = rng.choices(pairs, k=links)
    lengths = [math.dist(points[u], points[v]) * rng.choice([1, 1, 1, 0.2]) for u, v in ends]
    chosen = [Link(f"e{at}", str(u), str(v), lengths[at], rng.choice(failures)) for at, (u, v) in enumerate(ends)]
    risk = math.prod(rng.choices([q for q in failures if q], k=rng.choice([1, 2, 2, 3]))) * rng.choice(
        [1, 1, 1, 2, 3.5]
    )
    names = [str(node) for node in range(nodes)]
    return relinet.pose(Network(chosen, directed, names), "min-cost-reliable", terminals=names[:count], risk=risk)


def all_designs(instance):
    """The cost and the unreliability of every subset of the links, indexed by its bits."""
    network = instance.network
    subsets = np.arange(2 ** len(network.links))
    holds = [(subsets >> link & 1).astype(bool) for link in range(len(network.links))]
    reached = np.zeros((len(network.nodes), len(subsets)), dtype=bool)
    reached[instance.terminals[0]] = True
    for _, (link, (tail, head)) in itertools.product(
        network.nodes, enumerate(zip(network.tails, network.heads, strict=True))
    ):
        reached[head] |= reached[tail] & holds[link]
        reached[tail] |= reached[head] & holds[link] & (not network.directed)
    risks = 1.0 - reached[instance.terminals].all(axis=0)
    for link, failure in enumerate(network.failures):
        halves = risks.reshape(-1, 2, 2**link)
        halves[:, 1] = failure * halves[:, 0] + (1 - failure) * halves[:, 1]
    return network.costs @ holds, risks


def optimum(instance):
    costs, risks = all_designs(instance)
    return min(costs[risks <= instance.allowance], default=None)
