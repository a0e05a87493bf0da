"""The networks and the instances of Arslan and Laporte's study."""

import csv
from collections import defaultdict
from itertools import islice
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import yaml

from relinet.errors import InputError
from relinet.generators import diagonal_grid, sparse_graph
from relinet.generators.arslan_laporte import Settings, java_doubles, prepare
from relinet.generators.family import find_family
from relinet.instance import Draft
from relinet.network import Link, Network
from relinet.study.spec.config import Source
from relinet.study.spec.sweep import expand
from relinet.validation import validate

CONFIG = Path(__file__).parents[2] / "config"
GRIDS = {10: (100, 342), 20: (400, 1482), 30: (900, 3422), 5: (25, 72), 7: (49, 156)}
SET_C = [(10, 5), (10, 10), (20, 5), (20, 10), (20, 20), (30, 5), (30, 10), (30, 20), (30, 30)]
SET_D = [(5, 10), (7, 10), (10, 10), (10, 45), (20, 10)]
SPARSE = [(50, 122), (50, 245), (75, 277), (75, 555), (100, 495), (100, 990)]
SETS_E_R = [(*size, demands) for size in SPARSE for demands in (10, 45)]
TABLE_1 = {
    **{f"C-{at}": [(*GRIDS[side], demands)] * 20 for at, (side, demands) in enumerate(SET_C, 1)},
    **{f"D-{at}": [(*GRIDS[side], demands)] * 10 for at, (side, demands) in enumerate(SET_D, 1)},
    **{f"{kind}-{at}": [counts] * 5 for kind in "ER" for at, counts in enumerate(SETS_E_R, 1)},
}
BY_COST = Settings(base_reliability=0.9, scheme="cost", primary_slack=1, backup_slack=2)
PATH = Network([Link("x", "a", "b", 0), Link("y", "b", "c", 5), Link("z", "c", "d", 10)], nodes=["lonely"])


def test_the_study_has_the_networks_of_table_1():
    experiments = yaml.safe_load((CONFIG / "studies" / "arslan-laporte.yaml").read_text())["experiments"]
    facts = defaultdict(list)
    for source in map(Source.model_validate, experiments["group1"]["networks"] + experiments["group3"]["networks"]):
        family = find_family("generator", source.generator)
        drafts = (family.generate(family.Parameters(**values)) for values in expand(source))
        facts[source.labels["set"]] += [prepare(draft, BY_COST).facts for draft in drafts]
    counts = {name: [(f["node_count"], f["link_count"], f["demand_count"]) for f in facts[name]] for name in facts}
    assert counts == TABLE_1
    lines = (CONFIG / "published" / "arslan-laporte-table1.csv").read_text().splitlines()
    for row in csv.DictReader(line for line in lines if not line.startswith("#")):
        assert all(int(row["least"]) <= f["least_hops"] <= int(row["most"]) for f in facts[row["set"]]), row


@pytest.mark.parametrize("costs", ["euclidean", "random"])
def test_a_sparse_graph_depends_on_its_seed_alone_and_has_no_bridge(costs):
    first, again, other = (
        sparse_graph.generate(sparse_graph.Parameters(nodes=50, links=122, terminals=5, costs=costs, seed=seed))
        for seed in (1, 1, 2)
    )
    assert first == again != other
    assert nx.is_k_edge_connected(nx.Graph((link.tail, link.head) for link in first.network.links), 2)


@pytest.mark.parametrize(
    ("family", "values", "message"),
    [
        (diagonal_grid, {"side": 5}, "exactly one of"),
        (diagonal_grid, {"side": 2, "demands": 3}, "too small"),
        (sparse_graph, {"nodes": 10, "links": 46, "terminals": 2, "costs": "random"}, "links for n nodes"),
        (sparse_graph, {"nodes": 10, "links": 20, "terminals": 11, "costs": "random"}, "more terminals"),
    ],
)
def test_impossible_networks_are_refused(family, values, message):
    with pytest.raises(InputError, match=message):
        validate(family.Parameters, values)


def test_random_reliabilities_are_javas():
    # Printed by OpenJDK for new Random(1000): the first three values and the thousandth.
    values = list(islice(java_doubles(1000), 1000))
    assert values[:3] + values[-1:] == [0.7101849056320707, 0.574836350385667, 0.9464192094792073, 0.6709847901307351]
    draft = Draft(PATH, fields={"demands": [{"from": "a", "to": "b"}]})
    failures = prepare(draft, Settings(base_reliability=0.8, scheme="random")).network.failures
    assert 1 - failures == pytest.approx(0.8 + (0.2 - 1e-7) * np.array(values[:3]), abs=1e-15)


def test_the_recipe_replaces_a_files_own_limits_and_probabilities():
    demands = [{"from": "a", "to": "b", "hops": 9, "backup_hops": 9}, {"from": "d", "to": "a"}]
    prepared = prepare(Draft(PATH, "hop-resilient", {"demands": demands, "max_failures": 1}), BY_COST)
    assert prepared.fields == {"demands": [{**demand, "hops": 4, "backup_hops": 6} for demand in demands]}
    assert prepared.network.failures == pytest.approx([0.1, 0.05000005, 1e-7])


@pytest.mark.parametrize(
    ("fields", "message"),
    [({}, "'demands' is missing"), ({"demands": [{"from": "a", "to": "lonely"}]}, "no path leads from 'a'")],
)
def test_the_recipe_needs_demands_that_have_a_path(fields, message):
    with pytest.raises(InputError, match=message):
        prepare(Draft(PATH, fields=fields), BY_COST)
