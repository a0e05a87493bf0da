from tests.problems.strategies import random_network, random_scenarios, random_terminals, seeded


def _document(rng):
    network = random_network(rng)
    fields = {
        "risk": rng.choice([0, 0.05, 0.1, 0.2, 0.25, 0.5, 1]),
        "scenarios": random_scenarios(rng, network),
    }
    return {**network, "problem": "chance-constrained", **fields, **random_terminals(rng, network)}


def documents():
    return seeded(_document)


OPTIONS = {
    "auto": [{"solver": "scip"}, {"enumeration": False}],
    "benders-plus": [{"dominance": True}],
    "prob-cut": [{"dominance": True}],
}
