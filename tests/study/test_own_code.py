"""A user's generator, recipe and problem, and the memory of a user's method."""

import json
import shutil
import sys

import pytest

import relinet
from relinet.generators.family import find_family
from relinet.study.executors.shard_job import solve_shard
from relinet.study.planning.reuse import plan_status
from relinet.study.spec.project import ROOT

FAMILIES = """
import networkx as nx
import relinet

class Parameters(relinet.Schema):
    size: int = 3

def generate(parameters):
    return relinet.read_network(nx.cycle_graph(parameters.size), cost=1, failure=0.1)

def ring(size: int, seed: int = 0):
    return relinet.read_network(nx.cycle_graph(size), cost=1 + seed, failure=0.1).network

def broken():
    return 1 / 0
"""


def test_the_example_problem_runs_without_its_files_and_one_edit_makes_one_method_stale(lab, tmp_path):
    shutil.copytree(ROOT / "examples", lab.folder, dirs_exist_ok=True)
    shard, source = lab.shard("own-problem"), lab.folder / "diameter.py"
    text = source.read_text()
    source.unlink()
    assert solve_shard(shard, lab.folder / "out.parquet")
    source.write_text(text)
    rows = lab.rows("own-problem")
    assert {(row["problem"], row["status"], row["check"], row["stale"]) for row in rows} == {
        ("small-diameter", "feasible", "passed", False)
    }
    assert (len(rows), rows[0]["network"]) == (12, "scatter-1")
    lab.folder = shutil.copytree(lab.folder, tmp_path / "moved")
    for old, stale in [("instance.diameter < 2", {"star": 4}), ("costs + charge", {"star": 4, "greedy": 8})]:
        (lab.folder / "diameter.py").write_text(text.replace(old, f"{old} + 0"))
        status = plan_status(lab.plan("own-problem"))
        assert (status.missing, status.stale_methods) == (0, stale)


def test_a_generator_takes_keywords_or_a_schema_and_its_faults_are_input_errors(lab):
    (lab.folder / "families.py").write_text(FAMILIES)
    for name in ("generate", "ring"):
        family = find_family("generator", f"{lab.folder}/families.py:{name}")
        assert len(family.generate(family.Parameters(size=5)).network.links) == 5
    for name, words in [("ring", "'size' is missing"), ("rign", "Did you mean 'ring'"), ("broken", "ZeroDivision")]:
        lab.write(networks=[{"generator": f"families.py:{name}"}])
        with pytest.raises(relinet.InputError, match=words):
            lab.plan()


def test_a_generators_seed_is_not_hidden_by_the_scenarios(lab):
    (lab.folder / "families.py").write_text(FAMILIES)
    networks = [{"generator": "families.py:ring", "parameters": {"size": 3, "seed": 1}}]
    lab.write(
        problem="chance-constrained",
        networks=networks,
        vary={"seed": [7], "risk": [0.5], "scenarios": [9]},
        methods=["auto"],
    )
    assert lab.plan().subjects[0].columns().items() >= {"seed": 7, "generator_seed": 1}.items()


def test_an_instance_of_another_problem_is_refused(tmp_path):
    text = (ROOT / "examples/diameter.py").read_text()
    (tmp_path / "mine.py").write_text(text.replace("name=SmallDiameter.problem", "name='other'"))
    with pytest.raises(relinet.InputError, match="problem = 'other'"):
        relinet.pose(relinet.Network([relinet.Link("a", "s", "t")]), f"{tmp_path}/mine.py:PROBLEM", diameter=1)


@pytest.mark.skipif(sys.platform != "linux", reason="elsewhere the column is empty")
def test_a_run_is_charged_the_memory_that_it_took_whatever_came_before(lab):
    (lab.folder / "eater.py").write_text(
        "KEPT = []\n"
        "def eat(instance, search, *, megabytes: int, keep: bool = False):\n"
        "    meal = [b'x' * (2**14 + 0 * at) for at in range(64 * megabytes)]\n"
        "    KEPT.append(meal if keep else b'y' * (2**14 + megabytes))\n"
    )
    meals = [
        {"megabytes": 40},
        {"megabytes": 120, "keep": True},
        {"megabytes": 0},
        {"megabytes": 90},
        {"megabytes": 41},
    ]
    lab.write(paths=[2], methods=[{"method": "eater.py:eat", "options": meal} for meal in meals])
    lab.solve()
    for row in lab.rows():
        assert row["peak_memory_mb"] == pytest.approx(json.loads(row["options"])["megabytes"], abs=6)
        assert row["process_memory_mb"] > row["peak_memory_mb"] + 20
