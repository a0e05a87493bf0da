"""Random planning instances with every combination of the fields, and all of their designs against all states."""

import itertools
import math
import random

import numpy as np

FAILURES = [
    [0.1],
    [0.05, 0.1],
    [0.3, 0.2, 0.1, 0.05],
    [0.004, 0.002, 0.001],
    [1e-3],
    [0.1, 1e-3, 1e-5, 0, 1],
    [0.6, 0.4],
]


def random_network(rng, nodes, links):
    names = [f"n{at}" for at in range(nodes)]
    directed, failures = rng.random() < 0.25, rng.choice(FAILURES)
    ring = list(itertools.pairwise([*names, names[0]]))
    ends = ring + [rng.sample(names, 2) if rng.random() < 0.97 else [names[1]] * 2 for _ in range(links - nodes)]
    existing, choosing = rng.choice([0, 0, 0.3, 0.6]), rng.choice([0, 0, 0.5])
    entries = []
    for at, (tail, head) in enumerate(ends):
        entry = {"id": f"e{at}", "from": tail, "to": head, "cost": rng.randint(0, 30), "failure": rng.choice(failures)}
        if rng.random() < choosing and at >= 2:
            entry["choice"] = rng.choice("abc")
        taken = any(other.get("existing") and other.get("choice", 0) == entry.get("choice") for other in entries)
        entries.append(entry | {"existing": not taken and rng.random() < existing * (1 if at < nodes else 0.3)})
    document = {"format": 1, "directed": directed, "nodes": names, "links": entries}
    if rng.random() < 0.6:
        chances = [min(failures[0] ** power * factor, 0.5) for power in (1, 2, 3) for factor in (0.3, 2)]
        groups = [rng.sample(entries, rng.randint(1, 3)) for _ in range(rng.randint(0, 3))]
        document["failure_model"] = {
            "shocks": [
                {"links": [link["id"] for link in group], "probability": rng.choice(chances)} for group in groups
            ],
            "nodes": {node: rng.choice(chances) for node in rng.sample(names, rng.choice([0, 0, 1, 2]))},
        }
    return document


def random_terminals(rng, names):
    return rng.choice([names, names, rng.sample(names, 2), rng.sample(names, rng.randint(1, len(names)))])


def random_target(seed, nodes=6, links=12):
    """Each risk is about, or exactly, what some good design achieves."""
    rng = random.Random(seed)
    document = random_network(rng, nodes, links)
    names = document["nodes"]
    sets = rng.choice(
        [
            [random_terminals(rng, names)],
            [names],
            [[names[0], site] for site in names[1:]],
            [random_terminals(rng, names) for _ in range(3)],
        ]
    )
    design = sum(1 << at for at in range(links) if rng.random() < 0.85)
    risks = [unreliabilities(document, each)[design] * rng.choice([0.9, 1, 1, 1.2, 2, 5]) for each in sets]
    requirements = [
        {"terminals": each, "risk": min(max(risk, 1e-12), 0.9)} for each, risk in zip(sets, risks, strict=True)
    ]
    return {**document, "problem": "min-cost-reliable", "requirements": requirements}


def random_budget(seed, nodes=6, links=12):
    rng = random.Random(seed)
    document = random_network(rng, nodes, links)
    budget = sum(link["cost"] for link in document["links"] if not link["existing"] and rng.random() < 0.7)
    fields = {"terminals": random_terminals(rng, document["nodes"]), "budget": budget, "scenarios": "exact"}
    return {**document, "problem": "max-reliability", **fields}


def _holds(document):
    designs = np.arange(2 ** len(document["links"]))
    return designs, [(designs >> at & 1).astype(bool) for at in range(len(document["links"]))]


def unreliabilities(document, terminals):
    """For every subset of the links, indexed by its bits."""
    links, (designs, holds) = document["links"], _holds(document)
    reached = {node: np.full(len(designs), node == terminals[0]) for node in document["nodes"]}
    for _, (link, works) in itertools.product(reached, zip(links, holds, strict=True)):
        reached[link["to"]] |= reached[link["from"]] & works
        reached[link["from"]] |= reached[link["to"]] & works & (not document["directed"])
    risks = 1.0 - np.all([reached[terminal] for terminal in terminals], axis=0)
    for at, link in enumerate(links):
        halves = risks.reshape(-1, 2, 2**at)
        halves[:, 1] = link["failure"] * halves[:, 0] + (1 - link["failure"]) * halves[:, 1]
    model = document.get("failure_model", {"shocks": [], "nodes": {}})
    shocks = [(shock["links"], shock["probability"]) for shock in model["shocks"]]
    shocks += [([e["id"] for e in links if node in (e["from"], e["to"])], p) for node, p in model["nodes"].items()]
    for ids, chance in shocks:
        struck = sum(1 << at for at, link in enumerate(links) if link["id"] in ids)
        risks = chance * risks[designs & ~struck] + (1 - chance) * risks
    return risks


def costs(document):
    """For every subset of the links; infinite if it lacks an existing link or breaks a choice."""
    links, (designs, holds) = document["links"], _holds(document)
    total = np.zeros(len(designs))
    for link, built in zip(links, holds, strict=True):
        total += np.where(built, 0, math.inf) if link["existing"] else link["cost"] * built
    for choice in "abc":
        total[
            sum((b for link, b in zip(links, holds, strict=True) if link.get("choice") == choice), 0 * designs) > 1
        ] = math.inf
    return total


def feasible(document):
    meets = [
        unreliabilities(document, each["terminals"]) <= each["risk"] * (1 + 1e-9) for each in document["requirements"]
    ]
    return np.all(meets, axis=0) & np.isfinite(costs(document))
