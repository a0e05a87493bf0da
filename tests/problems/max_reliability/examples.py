from tests.problems.strategies import random_network, random_scenarios, random_terminals, seeded

OPTIONS = {"auto": [{"heuristic": False}], "saa-cut": [{"fractional": False}]}


def conditional_events(rng, ids):
    """Shocks that need all their links, causes that need one, and arbitrary sets, which may be empty."""
    events = []
    for _ in range(rng.choice([0, 1, 1, 3])):
        some, others = (rng.sample(ids, rng.randint(0, min(3, len(ids)))) for _ in range(2))
        events.append({"failed": some, "if_built": rng.choice([some, others[:1], others])})
    return events


def random_document(rng, **size):
    network = random_network(rng, **size)
    scenarios = random_scenarios(rng, network)
    if rng.random() < 0.5:
        ids = [link["id"] for link in network["links"]]
        scenarios = [{**scenario, "conditional": conditional_events(rng, ids)} for scenario in scenarios]
    # The cost of some links is a budget that some design meets exactly.
    share = rng.choice([0, 0.3, 0.5, 0.5, 0.7, 0.7, 1])
    budget = sum(link["cost"] for link in network["links"] if rng.random() < share)
    fields = {"budget": budget, "scenarios": scenarios, **random_terminals(rng, network)}
    return {**network, "problem": "max-reliability", **fields}


def documents():
    return seeded(random_document)
