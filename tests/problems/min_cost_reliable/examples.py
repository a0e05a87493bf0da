from tests.problems.strategies import random_network, random_terminals, seeded


def _document(rng):
    network = random_network(rng, most_nodes=4, most_links=8)
    # Products and sums of the links' probabilities are among these, so that designs meet them exactly.
    risk = rng.choice([0.9, 0.5, 0.3, 0.28, 0.2, 0.19, 0.1, 0.06, 0.05, 0.02, 0.01, 0.003, 1e-4])
    return {**network, "problem": "min-cost-reliable", "risk": risk, **random_terminals(rng, network)}


def documents():
    return seeded(_document)
