"""The tutorial runs as written, from the wheel."""

import os
import shutil
import subprocess
import sys

import pytest

import relinet
from relinet.study.spec.project import ROOT
from tests.test_docs import blocks, checkout  # noqa: F401
from tests.test_package import site  # noqa: F401


def test_the_tutorial_shows_the_study_that_is_shipped():
    assert blocks("docs/tutorial.md", "yaml") == [(ROOT / "examples/own-program/study.yaml").read_text()]


def test_the_commands_for_other_programs_run(cli, checkout):  # noqa: F811
    assert [cli(*block.split()[1:]).code for block in blocks("docs/own-program.md", "sh")] == [0, 0]
    assert {path.name for path in checkout.glob("five.*")} == {"five.json", "five.mps", "five.lp"}


@pytest.mark.skipif(shutil.which("c++") is None, reason="it needs a C++ compiler")
def test_a_compiled_program_reaches_a_latex_table_locally_and_on_dask(site, tmp_path):  # noqa: F811
    def run(block, folder):
        script = f'set -eo pipefail\nrelinet() {{ "{sys.executable}" -m relinet "$@"; }}\n{block}'
        environment = {**os.environ, "PYTHONPATH": str(site), "SLURM_CONF": os.devnull}
        done = subprocess.run(["bash", "-c", script], cwd=folder, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    get, attempt, study, change, again = blocks("docs/tutorial.md", "sh")
    folder = tmp_path / "lab/examples/own-program"
    run(get, tmp_path)
    assert (tmp_path / "lab/instances/examples/five-links.csv").is_file()
    run(attempt, folder)
    table = run(study, folder).partition(r"\begin{")[2]
    assert all(name in table for name in ("prob-cut", "Prune restarts=1", "Prune restarts=20"))
    before = relinet.load_runs(folder / "results/study/runs.parquet")
    assert "16 done, 0 missing, 12 stale" in run(change, folder)
    run(again, folder)
    after = relinet.load_runs(folder / "results/study/runs.parquet")
    mine = after["method"] == "Prune"
    assert list(after["started"] != before["started"]) == list(mine)
    for runs in (before, after):
        assert list(runs["status"]) == ["feasible" if own else "optimal" for own in mine]
        assert sorted(runs["method_seed"][mine]) == [1] * 4 + [2] * 4 + [3] * 4
        assert not runs["stale"].any()
        assert runs[mine]["objective"].nunique() > 2
