"""Random small instances, as the content of instance files.

Each problem's ``examples.py`` has ``documents()``, a strategy, and may have ``OPTIONS``, which gives for a
method the sets of options to try besides its defaults and ``solver=highs``.
"""

import itertools
import random

from hypothesis import strategies as st


def seeded(make):
    """A strategy of ``make(rng)``. Plain random draws are feasible and varied more often than hypothesis's own."""
    return st.integers(0, 2**32).map(lambda seed: make(random.Random(seed)))


def random_network(rng, *, directed=None, most_nodes=5, most_links=9):
    """A multigraph with, now and then, parallel links, loops, zero or fractional costs, and isolated nodes."""
    nodes = [f"n{at}" for at in range(rng.randint(2, most_nodes))]
    ends = list(itertools.pairwise(nodes)) if rng.random() < 0.9 else []
    for _ in range(rng.randint(most_links // 2, most_links) - len(ends)):
        ends.append(rng.sample(nodes, 2) if rng.random() < 0.95 else [rng.choice(nodes)] * 2)
    unit = rng.choice([1, 1, 1, 0.37, 1e-7, 1e7])
    links = [
        {
            "id": f"e{at}",
            "from": tail,
            "to": head,
            "cost": unit * rng.choice([0, *range(1, 15)]),
            "failure": rng.choice([0, 1, *[0.01, 0.05, 0.1, 0.2, 0.3] * 4]),
        }
        for at, (tail, head) in enumerate(ends)
    ]
    directed = rng.random() < 0.5 if directed is None else directed
    return {"format": 1, "directed": directed, "nodes": nodes, "links": links}


COST_STYLES = {
    "prohibitive": lambda rng, dear: dear if rng.random() < 0.6 else rng.randint(1, 5000) / 100,
    "prohibitive, each its own": lambda rng, dear: (
        rng.uniform(1, 9) * 1e10 if rng.random() < 0.6 else rng.uniform(1, 9)
    ),
    "millions with cents": lambda rng, _: (rng.randint(1, 7) * 10**8 + rng.choice([0, 0, 1, 2, 99])) / 100,
    "any millions with cents": lambda rng, _: rng.randint(10**8, 10**10) / 100,
    "nearly equal": lambda rng, dear: min(dear, 1e12) + rng.randint(0, 9),
    "millionths": lambda rng, _: rng.randint(1, 999) * 1e-6,
    "ten orders": lambda rng, _: rng.randint(1, 9) * 10.0 ** rng.randint(-2, 8),
    "ten orders, no decimals": lambda rng, _: 10 ** rng.uniform(-4, 6),
}


def with_costs(document, style, rng):
    """The same instance with costs that try a solver's tolerances, and a budget that some design meets exactly."""
    dear = rng.choice([999_999_999, 1e12, 1e12, 1e15])
    links = [{**link, "cost": COST_STYLES[style](rng, dear)} for link in document["links"]]
    for link in links:
        if "failure_cost" in link:
            link["failure_cost"] = rng.choice(links)["cost"] * (dear < 1e15)
    budget = {"budget": sum(link["cost"] for link in links if rng.random() < 0.6)} if "budget" in document else {}
    return {**document, "links": links, **budget}


def random_terminals(rng, network):
    """The fields for two terminals, for some, or for all nodes."""
    nodes = network["nodes"]
    some = [nodes[0], *rng.sample(nodes[1:], rng.randint(1, len(nodes) - 1))]
    return rng.choice([{"terminals": [nodes[0], nodes[-1]]}] * 2 + [{"terminals": some}, {}])


def random_scenarios(rng, network):
    """Scenarios with equal, whole or fractional weights; sometimes more than fit in one word."""
    weights = rng.choice([[1], [1, 2, 5], [0, 0.1, 0.25, 1 / 3]])
    scenarios = [
        {
            "weight": rng.choice(weights),
            "failed": [link["id"] for link in network["links"] if rng.random() < link["failure"]],
        }
        for _ in range(rng.choice([1, 4, 10, 20, 70]))
    ]
    scenarios[0]["weight"] = weights[-1]
    return scenarios
