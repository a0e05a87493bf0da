from tests.problems.strategies import random_network, seeded

COMBINATORIAL = {"separator": "combinatorial"}
OPTIONS = {
    "auto": [{"solver": "scip"}],
    "lbcut": [COMBINATORIAL],
    "resilient-cut": [
        {"setting": 1},
        {"setting": 9},
        {"epsilon": True},
        COMBINATORIAL,
        {**COMBINATORIAL, "setting": 1},
    ],
}


def random_document(rng):
    network = random_network(rng, most_nodes=rng.choice([3, 4, 5]))
    nodes = network["nodes"]
    demands = []
    for _ in range(rng.choice([1, 1, 2, 3])):
        source, sink = sorted(rng.sample(nodes, 2))
        hops = rng.randint(1, 4)
        demands.append({"from": source, "to": sink, "hops": hops, "backup_hops": max(hops + rng.randint(-1, 2), 1)})
    # Each resilience is 1 minus a product of the network's probabilities, so thresholds are met exactly.
    failures = [{"resilience": level} for level in (0.7, 0.8, 0.9, 0.91, 0.94, 0.96, 0.99)]
    failures += [{"max_failures": count} for count in (0, 1, 1, 2)]
    return {**network, "problem": "hop-resilient", "demands": demands, **rng.choice(failures)}


def documents():
    return seeded(random_document)
