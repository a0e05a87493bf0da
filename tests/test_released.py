"""What was written against the release at commit e749d18, and what was stored with it, still works."""

import json
import runpy
import shutil
from pathlib import Path

import pytest

import relinet


@pytest.fixture
def released(tmp_path, monkeypatch):
    monkeypatch.chdir(shutil.copytree(Path(__file__).with_name("released"), tmp_path / "released"))


def test_a_released_program_runs(released):
    runpy.run_path("program.py")["main"]()


def test_a_released_store_answers_every_run_of_its_study(released, cli):
    counts = json.loads(cli("plan", "study.yaml", "--json").out)
    assert (counts["runs"], counts["done"], counts["missing"]) == (13, 13, 0)


def test_a_released_runs_file_opens_whole_and_makes_a_report(released, cli):
    runs = relinet.load_runs("results/study/runs.parquet")
    assert list(runs["status"]) == ["optimal"] * 13
    assert runs["links"].map(len).min() > 0
    assert cli("report", "study.yaml").code == 0
    assert "price-improved" in Path("results/study/report.html").read_text(encoding="utf-8")
