from tests.problems.strategies import random_network, random_terminals, seeded


def _document(rng):
    network = random_network(rng)
    fields = {"paths": rng.choice([1, 1, 2, 2, 3]), **random_terminals(rng, network)}
    return {**network, "problem": "edge-connected", **fields}


def documents():
    return seeded(_document)
