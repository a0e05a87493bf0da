"""Only what changed is solved again."""

import json
import shutil

import pytest

from relinet.errors import InputError
from relinet.study.planning import networks
from relinet.study.planning.reuse import plan_status

MINE = "methods.py:cheapest"


@pytest.fixture
def solved(lab):
    assert lab.solve() == 3
    return lab


def edit_method(lab, old, new):
    path = lab.folder / "methods.py"
    path.write_text(path.read_text().replace(old, new))


def test_an_added_value_method_or_network_solves_only_its_runs(solved):
    assert solved.solve() == 0
    solved.write(paths=[1, 2, 3, 4])
    assert solved.solve() == 1
    methods = [MINE, {"method": MINE, "options": {"at": 7}}]
    solved.write(paths=[1, 2, 3, 4], methods=methods)
    assert solved.solve() == 4
    solved.write_network("dear", scale=2)
    solved.write(paths=[1, 2, 3, 4], methods=methods, networks=[{"file": "*.json"}])
    assert solved.solve() == 8


def test_an_edited_network_reruns_only_its_runs(solved):
    solved.write_network("dear", scale=2)
    solved.write(networks=[{"file": "bundle.json"}, {"file": "dear.json"}])
    assert solved.solve() == 3
    solved.write_network("dear", scale=3)
    assert solved.solve() == 3
    assert [row["objective"] for row in solved.rows()] == [1, 3, 6, 3, 9, 18]


def test_reordering_renaming_reformatting_and_moving_rerun_nothing(solved, tmp_path):
    keys = {row["key"] for row in solved.rows()}
    (solved.folder / "other.json").write_text(
        json.dumps(json.loads((solved.folder / "bundle.json").read_text()), indent=3)
    )
    methods = [{"method": MINE, "label": "mine", "options": {"act": "solve"}}]
    solved.write("renamed", [3, 1, 2], limits={"seconds": 30.0}, methods=methods, networks=[{"file": "other.json"}])
    solved.folder = shutil.copytree(solved.folder, tmp_path / "moved")
    assert solved.solve("renamed") == 0
    assert {(row["key"], row["method"], row["network"]) for row in solved.rows("renamed")} == {
        (key, "mine", "other") for key in keys
    }


def test_a_higher_time_limit_reruns_only_the_runs_that_hit_the_old_one(lab):
    methods = [MINE, {"method": MINE, "options": {"seconds": 1.1}}]
    lab.write(paths=[2], methods=methods, limits={"seconds": 1})
    assert lab.solve() == 2
    assert [row["status"] for row in lab.rows()] == ["optimal", "feasible"]
    lab.write(paths=[2], methods=methods, limits={"seconds": 30})
    assert lab.solve() == 1
    assert [(row["status"], row["time_limit"]) for row in lab.rows()] == [("optimal", 30)] * 2
    lab.write(paths=[2], methods=methods, limits={"seconds": 0.9})
    assert len(plan_status(lab.plan()).pending) == 1


def test_changed_code_is_stale_and_rerun_only_on_request(solved):
    edit_method(solved, "    costs =", "    # A remark.\n\n    costs =")
    edit_method(solved, "Build the cheapest", "Choose the cheapest")
    assert plan_status(solved.plan()).stale == 0
    edit_method(solved, "search.prove(1)", "search.prove(0.5)")
    assert plan_status(solved.plan()).counts().items() >= {"done": 3, "missing": 0, "stale": 3, "to_solve": 0}.items()
    assert [row["stale"] for row in solved.rows()] == [True] * 3
    assert solved.solve(rerun_stale=True) == 3
    assert solved.solve(rerun_stale=True) == 0
    assert [row["stale"] for row in solved.rows()] == [False] * 3


def test_errors_are_retried_only_on_request(lab):
    lab.write(options={"act": "raise", "at": 2})
    assert lab.solve() == 3
    lab.mend()
    assert lab.solve() == 0
    assert lab.solve(retry_errors=True) == 1
    assert [row["status"] for row in lab.rows()] == ["optimal"] * 3


def test_chosen_methods_or_experiments_are_solved_again_and_the_new_run_counts(lab):
    lab.write(methods=[MINE, {"method": MINE, "options": {"act": "raise", "at": 2}, "label": "shaky"}])
    lab.mend()
    assert lab.solve() == 6
    (lab.folder / "mended").unlink()
    assert lab.solve(rerun=["shaky"]) == 3
    assert [row["status"] for row in lab.rows() if row["method"] == "shaky"] == ["optimal", "error", "optimal"]
    assert lab.solve() == 0
    names = ("all", "main", "main/shaky", "cheapest")
    assert [len(plan_status(lab.plan(rerun=[name])).pending) for name in names] == [6, 6, 3, 6]
    with pytest.raises(InputError, match="Did you mean 'shaky'"):
        plan_status(lab.plan(rerun=["shakey"]))


def test_each_seed_and_each_varied_option_is_a_run(lab):
    lab.write(paths=[2], methods=[MINE])
    lab.solve()
    (plain,) = lab.rows()
    seeded = {"method": MINE, "label": "mine", "seeds": [0, 5], "vary": {"at": [0, 7]}}
    lab.write(paths=[2], methods=[MINE, seeded, {**seeded, "seeds": [9], "label": "mine at {at}"}])
    assert lab.solve() == 6
    rows = lab.rows()
    assert rows[0] == plain
    assert [(row["method"], row["variant"], row["method_seed"], json.loads(row["options"])) for row in rows[1:]] == [
        *(("mine", f"at={at}", seed, {"at": at}) for at in (0, 7) for seed in (0, 5)),
        *((f"mine at {at}", "", 9, {"at": at}) for at in (0, 7)),
    ]


def test_a_seed_reaches_the_search_and_a_keyword_of_that_name(lab):
    (lab.folder / "seeded.py").write_text("def f(_, search, *, seed: int):\n    search.nodes = 10 * seed + search.seed")
    lab.write(paths=[2], methods=[{"method": "seeded.py:f", "seeds": [1, 2]}])
    lab.solve()
    assert [(row["method"], row["nodes"]) for row in lab.rows()] == [("f", 11), ("f", 22)]


def test_a_run_is_solved_again_under_each_of_its_limits(lab):
    methods = [{"method": MINE, "label": f"{limit} s", "limits": {"seconds": limit}} for limit in (10, 60)]
    for method in methods:
        lab.write(paths=[2], methods=[method])
        assert lab.solve(rerun=["all"]) == 1
    lab.write(paths=[2], methods=methods)
    before = {row["started"] for row in lab.rows()}
    lab.solve(rerun=["all"])
    assert before.isdisjoint(row["started"] for row in lab.rows())


@pytest.mark.parametrize("source", [{"sndlib": "atlanta"}, {"generator": "complete-graph", "parameters": {"nodes": 3}}])
def test_an_edited_table_of_nodes_makes_new_runs(lab, monkeypatch, source):
    lab.write_network("atlanta")
    monkeypatch.setattr(networks, "fetch", lambda *_, **__: lab.folder / "atlanta.json")
    lab.write(networks=[{**source, "read": {"nodes": "sites.csv"}}])
    keys = set()
    for place in (1, 2, 1):
        rows = [f"{node},{place * at},0" for at, node in enumerate("st" if "sndlib" in source else "012")]
        (lab.folder / "sites.csv").write_text("\n".join(["node,x,y,failure", *(f"{row},0.0{place}" for row in rows)]))
        keys.add(lab.shard().runs[0].key)
    assert len(keys) == 2
