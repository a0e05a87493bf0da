"""The reference runs: what is shipped, the command that tabulates it, and how other runs are judged by it."""

import json
import re

import pyarrow.parquet as pq
import pytest

import relinet
from relinet.analysis.data import reference
from relinet.analysis.data.findings import find_faults, read_claims
from relinet.analysis.data.runs import read_study
from relinet.analysis.report.publish import publish
from relinet.study.planning.plan import plan_study
from relinet.study.spec.project import ROOT
from relinet.study.spec.settings import Settings
from tests.analysis.made_up import run, write

SHIPPED = relinet.reference_runs()
GAPS = "gaps: {rows: method, values: [{of: primal_gap, format: .0%}, {of: proven_gap, format: .0%}]}"


@pytest.mark.parametrize("name", SHIPPED)
def test_shipped_runs_are_whole_sound_and_anonymous(name, tmp_path):
    table, about = read_study(SHIPPED[name], ["key", "log", "host", "cpu", "commit", "time_limit"])
    columns = table.to_pydict()
    assert {finding.title for finding in find_faults(read_claims(SHIPPED[name]))} <= {"Warnings", "Out of memory"}
    assert set(columns["log"]) == set(columns["host"]) == {""}
    assert all(cpu.endswith("(reference runs)") for cpu in set(columns["cpu"]))
    assert all(re.fullmatch("[0-9a-f]{40}", commit) for commit in set(columns["commit"]))
    assert min(columns["time_limit"]) > 0
    # They join a user's runs only as long as the study has the same keys.
    assert columns["key"] == [each.key for each in plan_study(Settings(study=about.study), tmp_path).runs]


def test_twenty_thousand_runs_fit_in_ten_megabytes():
    paths = list((ROOT / "results/reference").glob("*.parquet"))
    assert sum(pq.read_metadata(path).num_rows for path in paths) >= 20_000
    assert sum(path.stat().st_size for path in paths) <= 10**7


def test_one_command_writes_a_papers_tables(cli, tmp_path):
    assert cli("reference", "song-luedtke-frontier", "--workdir", tmp_path).code == 0
    folder = tmp_path / "results/papers/song-luedtke-frontier"
    assert "Mean cost" in (folder / "tables/chance-constrained.tex").read_text()
    assert (folder / "plots/figure7.pdf").is_file()
    assert "Did you mean 'barrera'?" in cli("reference", "barera", "--workdir", tmp_path).err


@pytest.fixture
def known(tmp_path, monkeypatch):
    """Reference runs with a design of 10 and a bound of 8."""
    rows = [run(status="feasible", objective=10.0, bound=8.0)]
    write(tmp_path / "reference", rows).rename(tmp_path / "reference/paper.parquet")
    write(tmp_path / "reference", [run(network="other")]).rename(tmp_path / "reference/unrelated.parquet")
    monkeypatch.setattr(reference, "FOLDER", tmp_path / "reference")


@pytest.mark.usefixtures("known")
def test_an_own_method_is_judged_by_the_best_known_design_and_bound(tmp_path):
    runs = write(tmp_path, [run("mine", status="feasible", objective=20.0)], tables=GAPS, standard_plots=False)
    assert [path.name for path in reference.references_for(runs)] == ["paper.parquet"]
    assert publish(runs, tmp_path) == []
    assert re.search(r"mine.*50%.*60%", (tmp_path / "tables/gaps.md").read_text())


@pytest.mark.usefixtures("known")
@pytest.mark.parametrize("claim", [{"objective": 12.0}, {"status": "feasible", "objective": 7.0}])
def test_a_run_that_contradicts_them_is_flagged(tmp_path, claim):
    (line,) = publish(write(tmp_path, [run("mine", **claim)], standard_plots=False), tmp_path)
    assert "paper.parquet" in line


def test_merged_into_a_store_they_leave_only_an_own_method_to_solve(cli, tmp_path):
    assert cli("merge", "reference:barrera", "--workdir", tmp_path).code == 0
    assert json.loads(cli("plan", "barrera-reference", "--workdir", tmp_path, "--json").out)["missing"] == 0
    assert cli("merge", "reference:barera", "--workdir", tmp_path).code == 2
