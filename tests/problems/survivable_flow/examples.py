import relinet
from tests.problems.strategies import random_network, seeded

OPTIONS = {
    "auto": [{"heuristic": False}, {"solver": "scip"}],
    "benders": [{"accelerated": False}],
    "benders-fmin": [{"solver": "scip"}],
}


def _document(rng):
    network = random_network(rng, most_nodes=4, most_links=8)
    links, unit = network["links"], rng.choice([1, 1, 0.1, 1 / 3, 1e-9, 1e9])
    sizes = rng.choice([range(1, 10), range(1, 100), [1e-7, 1e-5, 1, 1, 2, 1e8]])
    for link in links:
        link["capacity"] = unit * rng.choice(sizes)
        if rng.random() < 0.5:
            link["failure_cost"] = rng.choice(links)["cost"]
    scenarios = [
        {"failed": [link["id"] for link in links if rng.random() < 0.3], "remaining": rng.choice([0, 0.2, 0.5, 0.7, 1])}
        for _ in range(rng.randint(1, 4))
    ]
    ends = [network["nodes"][0], network["nodes"][-1]]
    document = {**network, "problem": "survivable-flow", "terminals": ends, "scenarios": scenarios}
    # Demands at the very edge of what some design carries, and a hair beyond it, try the solvers' tolerances.
    design = [link["id"] for link in links if rng.random() < 0.85]
    return {**document, "demand": _carried(document, design) * rng.choice([0.3, 0.6, 0.85, 1, 1, 1 + 1e-8]) or unit}


def _carried(document, design):
    """The most flow that the design carries in every scenario, by trying every cut."""
    instance = relinet.load({**document, "demand": 1})
    network = instance.network
    capacities = instance.capacities * [link.id in design for link in network.links]
    least = float("inf")
    for side in range(1, 2 ** (len(network.nodes) - 1), 2):
        tails, heads = side >> network.tails & 1, side >> network.heads & 1
        least = min(least, (capacities @ (tails > heads if network.directed else tails != heads)).min())
    return float(least)


def documents():
    return seeded(_document)
