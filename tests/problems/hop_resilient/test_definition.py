"""The fields, the check and the count of failure sets."""

import itertools
import math
import random

import networkx as nx
import numpy as np
import pytest

import relinet
from relinet.errors import InputError
from relinet.problems.hop_resilient.failure_sets import count_failure_sets, list_failure_sets
from tests.problems.hop_resilient.examples import random_document

DEMAND = {"from": "a", "to": "c", "hops": 2, "backup_hops": 2}


def triangle(failure=0.1, **fields):
    links = [{"id": name, "from": name[0], "to": name[1], "cost": 1, "failure": failure} for name in ("ab", "bc", "ac")]
    document = {"format": 1, "problem": "hop-resilient", "links": links, "demands": [DEMAND], "resilience": 0.95}
    return {key: value for key, value in {**document, **fields}.items() if value is not None}


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"demands": [DEMAND, {**DEMAND, "to": "a"}]}, r"demands\[1\]: 'from' and 'to' are both 'a'"),
        ({"demands": [{**DEMAND, "to": "z"}]}, r"demands\[0\]: unknown node 'z'"),
        ({"demands": [{**DEMAND, "hops": 0}]}, r"demands\[0\].hops: got 0"),
        ({"demands": [{**DEMAND, "backup_hops": 1.5}]}, r"demands\[0\].backup_hops: got 1.5"),
        ({"demands": [{"from": "a", "to": "c", "hops": 1}]}, r"demands\[0\]: the key 'backup_hops' is missing"),
        ({"demands": None}, "the key 'demands' is missing"),
        ({"terminals": ["a", "b"]}, "both 'demands' and 'terminals'"),
        ({"resilience": 0}, "resilience: got 0"),
        ({"resilience": 1}, "resilience: got 1"),
        ({"resilience": None}, "neither 'resilience' nor 'max_failures'"),
        ({"max_failures": 1}, "both 'resilience' and 'max_failures'"),
        ({"resilience": None, "max_failures": -1}, "max_failures: got -1"),
        ({"failure": None}, "link 'ab' has no 'failure'"),
        ({"demands": None, "hops": 1, "backup_hops": 1, "nodes": list(map(str, range(400)))}, "at most 300"),
    ],
)
def test_bad_input_is_named(fields, message):
    with pytest.raises(InputError, match=message):
        relinet.load(triangle(**fields))


@pytest.mark.parametrize(
    ("fields", "cost"),
    [
        ({"failure": 0}, 1),
        ({"failure": 1}, None),
        ({"demands": []}, 0),
        ({"failure": None, "resilience": None, "max_failures": 1}, 3),
        ({"resilience": None, "max_failures": 10**30}, None),
        ({"demands": [{**DEMAND, "hops": 10**30, "backup_hops": 10**30}]}, 3),
        ({"demands": None, "hops": 2, "backup_hops": 2, "resilience": 0.5}, 2),
        ({"failure": 1e-9, "resilience": 0.999999999}, 3),
        ({"failure": 1e-12, "resilience": 0.999999999999}, 3),
        ({"links": [], "nodes": ["a", "c"]}, None),
    ],
)
def test_extreme_input_is_legal(fields, cost):
    result = relinet.solve(triangle(**fields))
    assert (result.status, result.objective) == ("infeasible" if cost is None else "optimal", cost)


def survives_by_definition(document, built):
    def within(links, demand, limit):
        graph = nx.MultiDiGraph() if document["directed"] else nx.MultiGraph()
        graph.add_nodes_from(document["nodes"])
        graph.add_edges_from((link["from"], link["to"]) for link in links)
        return demand["to"] in nx.single_source_shortest_path_length(graph, demand["from"], demand[limit])

    def may_fail(links):
        if "max_failures" in document:
            return len(links) <= document["max_failures"]
        return math.prod(link["failure"] for link in links) >= (1 - document["resilience"]) * (1 - 1e-9)

    subsets = (subset for size in range(len(built) + 1) for subset in itertools.combinations(built, size))
    survivors = [[link for link in built if link not in failed] for failed in filter(may_fail, subsets)]
    return all(
        within(built, demand, "hops") and all(within(links, demand, "backup_hops") for links in survivors)
        for demand in document["demands"]
    )


def test_the_check_agrees_with_trying_every_failure_set():
    rng, verdicts = random.Random(0), []
    for _ in range(400):
        document = random_document(rng)
        built = [link for link in document["links"] if rng.random() < 0.85]
        verdicts.append(relinet.check(relinet.load(document), [link["id"] for link in built]).feasible)
        assert verdicts[-1] == survives_by_definition(document, built), document
    assert 50 < sum(verdicts) < 350


def test_the_check_does_not_list_the_failure_sets_of_a_large_design():
    links = [{"from": u, "to": v, "cost": 1} for u, v in itertools.combinations(map(str, range(30)), 2)]
    document = {"format": 1, "problem": "hop-resilient", "links": links, "demands": [{"from": "0", "to": "1"}]}
    for failures, feasible in ((28, True), (29, False)):
        instance = relinet.load({**document, "hops": 1, "backup_hops": 4, "max_failures": failures})
        assert relinet.check(instance, [link.id for link in instance.network.links]).feasible == feasible


@pytest.mark.parametrize("choices", [[1.0], [0.0], [0.0, 0.7, 1.1, 2.3, math.inf], [0.5, 0.9, 1.3, 4.0], [math.inf]])
def test_failure_sets_are_counted_and_listed_exactly(choices):
    weights, budget = np.random.default_rng(1).choice(choices, 11), 3.45
    subsets = (list(subset) for size in range(12) for subset in itertools.combinations(range(11), size))
    fitting = [subset for subset in subsets if weights[subset].sum() <= budget]
    assert sorted(map(sorted, list_failure_sets(weights, budget))) == sorted(fitting)
    assert [1, *count_failure_sets(weights, budget)] == np.bincount([len(subset) for subset in fitting]).tolist()


def test_counting_gives_up_on_too_many_failure_sets():
    assert count_failure_sets(np.linspace(0.1, 0.2, 300), 3.0) is None


def test_a_result_tells_the_number_and_sizes_of_the_failure_sets():
    details = relinet.solve(triangle(resilience=0.99)).details
    sizes = [details[f"{which}_failure_set"] for which in ("smallest", "mean", "largest")]
    assert (details["failure_sets"], sizes) == (6, [1, 1.5, 2])
