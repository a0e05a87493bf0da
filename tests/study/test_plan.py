"""Expanding and checking a study, before anything is solved."""

import json

import pytest

from relinet.study.planning import networks, shards
from relinet.study.spec.project import ROOT

SHIPPED = sorted([*ROOT.glob("config/studies/*.yaml"), *ROOT.glob("benchmarks/*.yaml"), *ROOT.glob("examples/*.yaml")])


def test_plan_counts_without_solving(lab, cli):
    lab.solve()
    lab.write(paths=[1, 2, 3, 4, 5], limits={"seconds": 1800})
    counts = json.loads(cli("plan", lab.folder / "study.yaml", "--workdir", lab.folder, "--json").out)
    assert counts.items() >= {"runs": 5, "done": 3, "missing": 2, "stale": 0, "core_hours": 1}.items()
    assert lab.new_solves() == 0


@pytest.mark.parametrize("study", SHIPPED, ids=lambda path: path.stem)
def test_shipped_studies_plan_without_a_download(study, cli, tmp_path, no_downloads):
    done = cli("plan", study, "--workdir", tmp_path, "--json", *no_downloads)
    assert done.code == 0, done.err
    runs = json.loads(done.out)["runs"]
    assert runs == 90_540 if study.stem == "arslan-laporte" else runs > 0


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"metods": ["auto"]}, ["experiments.main", "'metods'", "'methods'"]),
        ({"methods": ["atuo"]}, ["methods", "'atuo'", "'auto'"]),
        ({"methods": ["missing.py:solve"]}, ["missing.py", "cannot import"]),
        ({"methods": [{"method": "auto", "options": {"solver": "cplex"}}]}, ["solver", "'scip'"]),
        ({"methods": [{"method": "auto", "label": "x"}, {"method": "methods.py:cheapest", "label": "x"}]}, ["'x'"]),
        ({"problem": "edge-conected"}, ["problem", "'edge-connected'"]),
        ({"paths": [1, -2]}, ["paths", "-2"]),
        ({"parameters": {"path": 1}}, ["'path'", "'paths'"]),
        ({"parameters": {"terminals": ["s", "x"]}}, ["terminals", "'x'", "bundle"]),
        ({"networks": [{"file": "absent.json"}]}, ["networks[0]", "absent.json"]),
        ({"networks": [{"generator": "nothing"}]}, ["unknown generator"]),
        ({"sample": {"count": 1, "by": ["size"]}}, ["sample", "'size'"]),
        ({"limits": {"seconds": float("nan")}}, ["limits.seconds"]),
        ({"vary": {name: list(range(100)) for name in "abcd"}}, ["limit of 5,000,000"]),
        ({"top": {"extends": "study.yaml"}}, ["extends", "circle"]),
    ],
)
def test_bad_input_is_one_message_before_any_solving(lab, cli, changes, words):
    lab.write(**changes)
    done = cli("run", lab.folder / "study.yaml", "--workdir", lab.folder)
    assert (done.code, done.out, done.err.count("\n"), lab.new_solves()) == (2, "", 1, 0)
    assert all(word in done.err for word in ["study.yaml", *words]), done.err


@pytest.mark.parametrize("text", ["experiments: {main: [", "a: 1\na: 2", "- 1", "", "a: &a [*a]", "[" * 5000, "\tx"])
def test_damaged_yaml_is_one_message(lab, cli, text):
    (lab.folder / "study.yaml").write_text(text)
    done = cli("plan", lab.folder / "study.yaml")
    assert (done.code, done.err.count("\n"), "study.yaml" in done.err) == (2, 1, True)


def test_a_study_extends_another_from_a_different_folder(lab):
    (lab.folder / "sub").mkdir()
    (lab.folder / "sub" / "more.yaml").write_text(
        "extends: ../study.yaml\nexperiments: {main: {vary: {paths: [5, 6]}}}\nlimits: {seconds: 1e2}\n"
    )
    runs = lab.plan("sub/more").runs
    assert [(run.case.parameters, run.entrant.seconds) for run in runs] == [({"paths": 5}, 100), ({"paths": 6}, 100)]


def test_a_larger_sample_keeps_the_smaller_one_in_each_stratum(lab):
    lab.write_network("dear", scale=2)

    def sampled(count):
        lab.write(paths=range(1, 13), networks=[{"file": "*.json"}], sample={"count": count, "by": ["network"]})
        return {(subject.network.name, subject.values["paths"]) for subject in lab.plan().subjects}

    assert sorted(name for name, _ in sampled(2)) == ["bundle", "bundle", "dear", "dear"]
    assert sampled(2) < sampled(3)


def test_a_month_of_runs_makes_few_jobs_that_fit_the_partition(lab):
    lab.write(paths=range(1, 5001), limits={"seconds": 7200})
    runs = lab.plan().runs
    parts = shards.split_for_cluster(runs, 720, 100)
    assert len(parts) == 100
    assert sorted(run.key for part in parts for run in part) == sorted(run.key for run in runs)
    assert {shards.minutes_for(part, 720) for part in parts} == {720}
    assert 126 < shards.minutes_for(runs[:1], 720) < 135
    with pytest.raises(ValueError, match="Raise wall_minutes"):
        shards.require_fit(runs, 120)


def test_many_generated_networks_are_made_where_they_are_needed(lab, monkeypatch):
    monkeypatch.setattr(networks, "_MAX_GENERATED_FILES", 2)
    monkeypatch.setattr(networks, "_BATCH", 1)
    monkeypatch.setattr(networks, "user_cache_path", lambda _: lab.folder / "cache")
    source = {"generator": "rudakov", "parameters": {"nodes": 6, "density": 1}, "vary": {"seed": [1, 2, 3]}}
    lab.write(paths=[1], networks=[source])
    plan = lab.plan()
    keeper, planned = networks.Networks(lab.folder, plan.settings), [subject.network for subject in plan.subjects]
    keeper.keep_all(planned)
    assert len(list(lab.folder.glob("instances/prepared/*"))) == 1
    texts = [networks.read_prepared(lab.folder, network.digest) for network in planned]
    assert texts == [keeper.keep(network).read_text() for network in planned]


@pytest.mark.parametrize("name", ["published", "tables"])
def test_an_experiment_may_have_the_name_of_a_key(lab, name):
    lab.write(
        top={
            "experiments": {
                name: {"problem": "edge-connected", "networks": [{"file": "bundle.json"}], "parameters": {"paths": 1}}
            }
        }
    )
    assert len(lab.plan().runs) == 1
