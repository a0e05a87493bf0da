import json

import pytest

from tests.analysis.made_up import AWKWARD, run, write


@pytest.fixture
def compare(cli, tmp_path):
    """Compare two made-up studies by their names."""

    def compared(old, new, *flags):
        write(tmp_path / "results" / "old", old, study="before")
        write(tmp_path / "results" / "new", new, study="after")
        return cli("compare", "old", "new", "--workdir", tmp_path, *flags)

    return compared


def test_runs_are_paired_by_instance_and_method(compare):
    old = [run(seed=1, seconds=8.0), run(seed=2, seconds=2.0), run(seed=3), run("gone", seed=1)]
    new = [run(seed=2, seconds=1.0), run(seed=1, seconds=1.0), run(seed=4)]
    finished = compare(old, new, "--json")
    document = json.loads(finished.out)
    (method,) = document["methods"]
    assert (finished.code, document["pairs"], document["unpaired"], document["findings"]) == (0, 2, [2, 1], [])
    assert (method["method"], method["solved"], method["p"]) == ("auto", [2, 2], None)
    assert method["ratio"] == pytest.approx(1 / 4)
    assert method["time"] == pytest.approx([27**0.5 - 1, 1])


def test_both_sides_get_the_shorter_limit(compare):
    finished = compare([run(seconds=50.0)], [run(status="feasible", time_limit=10.0)], "--json")
    document = json.loads(finished.out)
    assert (document["methods"][0]["solved"], document["methods"][0]["ratio"]) == ([0, 0], None)
    assert document["methods"][0]["at_limit"] == {"old": 0, "new": 0, "both": 1}
    assert document["findings"] == []


def test_a_ratio_with_a_run_at_its_limit_is_a_bound(compare):
    assert "≤ 0.0200 (1)" in compare([run(status="unknown")], [run(seconds=2.0)]).out
    assert "≥ 50 (1)" in compare([run(seconds=2.0)], [run(status="unknown")]).out


def test_seeds_are_pooled_into_one_pair(compare):
    new = [run(method_seed=seed, seconds=seconds) for seed, seconds in enumerate((1.0, 16.0))]
    document = json.loads(compare([run(seconds=2.0)], new, "--json").out)
    assert (document["pairs"], document["unpaired"], document["methods"][0]["ratio"]) == (1, [0, 0], pytest.approx(2))


def test_an_error_gives_no_ratio_and_a_stale_run_is_pointed_out(compare):
    printed = " ".join(compare([run(stale=True)], [run(status="error", message="oops")]).out.split())
    assert "In the old study: Stale: 1 of 1" in printed
    assert "No longer solved: 1" in printed
    assert "100" not in printed


def test_an_instance_that_is_no_longer_solved_is_named(compare):
    finished = compare([run(seed=7, seconds=2.0)], [run(seed=7, status="feasible", seconds=100.0)])
    assert finished.code == 0
    assert "auto (new) on square (seed=7; run k0): feasible after 100 s, but was solved in 2 s" in finished.out


def test_different_optima_exit_with_a_failure(compare):
    finished = compare([run(objective=10.0)], [run(objective=11.0)])
    assert finished.code == 1
    assert "auto (new) on square (run k0): claims the optimum 11, but auto (old) has a checked design" in finished.out


def test_different_machines_are_pointed_out(compare):
    assert "different CPUs" in compare([run(cpu="one")], [run(cpu="other")]).out


@pytest.mark.parametrize(("label", "pair"), [("paper", "paper:auto"), ("my.py:greedy", "my.py:greedy::auto")])
def test_methods_with_different_labels_can_be_paired(compare, label, pair):
    finished = compare([run("auto"), run(label, seconds=4.0)], [run("auto", seconds=2.0)], "--pair", pair, "--json")
    assert [method["ratio"] for method in json.loads(finished.out)["methods"]] == [pytest.approx(0.5)]


def test_files_are_written_with_names_as_text(compare, tmp_path):
    rows = [run(name) for name in AWKWARD]
    assert compare(rows, rows, "--output", tmp_path / "out").code == 0
    assert {path.suffix for path in (tmp_path / "out").iterdir()} == {".md", ".tex", ".csv", ".png", ".pdf", ".html"}
    assert "<script>alert" not in (tmp_path / "out" / "comparison.html").read_text(encoding="utf-8")


def test_a_folder_or_a_file_may_be_named(cli, tmp_path):
    path = write(tmp_path, [run()])
    assert json.loads(cli("compare", path, tmp_path, "--json").out)["pairs"] == 1
    assert "Run the study" in cli("compare", path, "absent", "--workdir", tmp_path).err


@pytest.mark.parametrize(
    ("new", "flags", "message"),
    [
        ([], [], "share no instance"),
        ([run(network="other")], [], "share no instance"),
        ([run("mine")], [], "Use --pair OLD:NEW"),
        ([run("mine")], ["--pair", "auto:mien"], "Did you mean 'mine'?"),
        ([run()], ["--pair", "auto"], "Write OLD:NEW"),
    ],
)
def test_bad_input_gets_one_message(compare, new, flags, message):
    finished = compare([run()], new, *flags)
    assert (finished.code, finished.out) == (2, "")
    assert message in finished.err


def test_a_study_file_finds_its_folder_of_results(cli, tmp_path):
    write(tmp_path / "results" / "my_study", [run()])
    assert cli("compare", "my study.yaml", "my_study", "--workdir", tmp_path).code == 0
