import subprocess
import sys

import pytest

from relinet.analysis.data.findings import find_faults, grave_lines, read_claims
from tests.analysis.made_up import run, write

WITNESS = {"status": "feasible", "objective": 10.0}


def grave_findings(runs):
    return grave_lines(find_faults(read_claims(runs)))


@pytest.mark.parametrize(
    ("claim", "maximise", "words"),
    [
        ({"objective": 11.0}, False, "claims the optimum 11"),
        ({"objective": 9.0}, True, "claims the optimum 9"),
        ({"objective": 10.001}, False, "claims the optimum 10.001"),
        ({"status": "unknown", "bound": 10.5}, False, "claims the bound 10.5"),
        ({"status": "error", "bound": 9.5}, True, "claims the bound 9.5"),
        ({"root_bound": 12.0}, False, "claims the bound 12"),
        ({"status": "infeasible"}, False, "claims that no design is feasible"),
    ],
)
def test_a_claim_that_a_checked_design_disproves_is_grave(tmp_path, claim, maximise, words):
    rows = [run("honest", risk=0.1, maximise=maximise, **WITNESS), run("rash", risk=0.1, maximise=maximise, **claim)]
    assert grave_findings(write(tmp_path, rows)) == [
        f"rash on square (risk=0.1; run k1): {words}, but honest has a checked design of 10 (run k0)"
    ]


def test_the_tolerance_is_relative_so_that_tiny_costs_are_guarded(tmp_path):
    assert grave_findings(write(tmp_path, [run("a", objective=1e-8), run("b", objective=2e-8)]))


@pytest.mark.parametrize(
    "other",
    [
        {"objective": 10.0 + 1e-9},
        {"status": "feasible", "objective": 12.0, "bound": 10.0},
        {"objective": 11.0, "risk": 0.2},
        {"status": "infeasible", "network": "other"},
        {"status": "error", "message": "crashed"},
        {"status": "unsupported"},
        {"stale": True},
    ],
)
def test_consistent_runs_are_not_grave(tmp_path, other):
    assert grave_findings(write(tmp_path, [run("a", **WITNESS), run("b", **other)])) == []


def test_a_failed_check_is_grave_and_disproves_nothing(tmp_path):
    rows = [run("a"), run("b", status="error", objective=1.0, check="failed", message="the design fails the check")]
    assert grave_findings(write(tmp_path, rows)) == ["b on square (run k1): the design fails the check"]


def test_a_claim_is_also_tried_against_the_runs_of_other_files(tmp_path):
    known = write(tmp_path / "known", [run(objective=9.0), run("a", "other", objective=1.0), run("b", "other")])
    (line,) = grave_lines(find_faults(read_claims(write(tmp_path, [run("mine")])), [known]))
    assert f"claims the optimum 10, but auto of {known} has a checked design of 9" in line


def test_a_flood_of_faults_is_counted_but_not_listed(tmp_path):
    lines = grave_findings(write(tmp_path, [run(seed=seed, status="error", check="failed") for seed in range(80)]))
    assert lines[50:] == ["Failed checks: 30 more."]


def test_lesser_faults_are_kept_apart(tmp_path):
    rows = [
        run("a", status="error", message="killed", log="Traceback"),
        run("b", stale=True),
        run("c", status="memory"),
        run("d", details={"warning": "the risk is missed"}),
        run("e", details={"remark": "warning"}),
    ]
    findings = find_faults(read_claims(write(tmp_path, rows)))
    assert [(finding.title, finding.grave, finding.cases) for finding in findings] == [
        ("Errors", False, [("a on square (run k0): killed", "Traceback")]),
        ("Stale runs", False, [("1 of b", "")]),
        ("Out of memory", False, [("c on square (run k2): memory", "")]),
        ("Warnings", False, [("d on square (run k3): the risk is missed", "")]),
    ]


def test_findings_and_tables_load_no_plotting_library(tmp_path):
    script = (
        "import sys, pathlib\n"
        "from relinet.analysis.products import missing_products\n"
        "assert 'pandas' not in sys.modules\n"
        "from relinet.analysis.report.publish import publish\n"
        "publish(pathlib.Path('runs.parquet'), pathlib.Path())\n"
        "print('matplotlib' in sys.modules)"
    )
    write(tmp_path, [run()], standard_plots=False)
    assert subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True) == "False\n"
