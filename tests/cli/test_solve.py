"""``relinet solve``: posing by flags, its outputs, and what happens when things go wrong."""

import csv
import json
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from relinet.cli import progress
from relinet.cli.network_flags import PANELS
from relinet.formats.options import ReadOptions

EXAMPLES = Path(__file__).parents[2] / "instances" / "examples"
FIVE = EXAMPLES / "five-links.csv"
ENDS = ("--terminals", "Depot,Hospital")


def answer(finished):
    assert finished.code == 0, finished.err
    return json.loads(finished.out)


@pytest.fixture
def own_method(tmp_path):
    """Write a method that offers every link and then runs these statements."""

    def write(*statements):
        lines = ["search.offer([True] * len(instance.network.links))", "search.prove(4)", *statements]
        body = "".join(f"    {line}\n" for line in lines)
        (tmp_path / "own.py").write_text(f"import signal\ndef method(instance, search):\n{body}")
        return "--method", f"{tmp_path / 'own.py'}:method"

    return write


def test_each_file_gets_a_line_with_the_contracts_fields(cli, tmp_path):
    hopeless = json.loads((EXAMPLES / "bridge.json").read_text()) | {"nodes": ["far"], "terminals": ["s", "far"]}
    (tmp_path / "hopeless.json").write_text(json.dumps(hopeless))
    finished = cli("solve", EXAMPLES / "bridge.json", tmp_path / "hopeless.json", "--json")
    first, second = map(json.loads, finished.out.splitlines())
    assert (first["status"], first["objective"], first["bound"], first["links"]) == ("optimal", 7, 7, ["a", "c"])
    assert {"seconds", "nodes"} <= first.keys()
    assert (finished.code, second["status"], second["objective"]) == (0, "infeasible", None)


@pytest.mark.parametrize(
    ("flags", "problem", "objective"),
    [
        ("--problem edge-connected", "edge-connected", 12),
        ("--paths 1", "edge-connected", 5),
        ("--risk 0.05", "min-cost-reliable", 7),
        ("--risk 0.06 --scenarios 5000 --seed 3 --field fresh_samples=0", "chance-constrained", 7),
        ("--budget 0 --scenarios 10 --field fresh-samples=0", "max-reliability", 0),
        ("--max-failures 1", "hop-resilient", 12),
        ("--resilience 0.9 --hops 2", "hop-resilient", 5),
        ("--demand 8 --capacity 5 --failure 0 --scenarios 2", "survivable-flow", 12),
    ],
)
def test_flags_pose_every_problem(cli, flags, problem, objective):
    found = answer(cli("solve", FIVE, *ENDS, *flags.split(), "--json"))
    assert (found["problem"], found["status"], found["objective"]) == (problem, "optimal", objective)


def test_demands_scenarios_and_a_failure_model_come_from_files_and_text(cli, tmp_path):
    (tmp_path / "pairs.csv").write_text("From;To;Hops;Backup hops\nDepot;North;1;2\n")
    (tmp_path / "storms.csv").write_text("failed\r\ne1\r\n", encoding="utf-16")
    model = "--failure-model", "{shocks: [{links: [e1], probability: 9e-1}]}", "--scenarios", 500
    for flags, links in [
        (["--demands", tmp_path / "pairs.csv", "--max-failures", 1], ["e0", "e1", "e4"]),
        ([*ENDS, "--risk", 0, "--scenarios", tmp_path / "storms.csv", "--directed"], ["e0", "e2"]),
        ([*ENDS, "--risk", 0.065, *model, "--directed", "--field", "fresh_samples=0"], ["e0", "e2"]),
    ]:
        assert answer(cli("solve", FIVE, *flags, "--json"))["links"] == links


def test_a_flag_overrides_an_instance_file(cli):
    assert answer(cli("solve", EXAMPLES / "bridge.json", "--risk", 0.2, "--json"))["objective"] == 5


def test_the_text_gives_cost_reliability_and_links(cli):
    text = " ".join(cli("solve", FIVE, *ENDS, "--paths", 1).out.split())
    assert "status optimal cost 5 reliability 0.9025 exactly" in text
    assert "e1 Depot South 3 0.05" in text


def test_a_design_that_misses_the_risk_on_new_scenarios_gets_a_warning(cli):
    finished = cli("solve", FIVE, *ENDS, "--risk", 0.001, "--scenarios", 2, "--field", "fresh_samples=5000")
    assert "warning:" in finished.err
    assert "exactly (unreliability" in finished.out


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("", "no problem is posed"),
        ("--problem chance-constrained", "needs --risk"),
        ("--problem edge-conected", "Did you mean 'edge-connected'"),
        ("--paths 2 --seed 1", "--seed does not apply"),
        ("--paths 2 --terminals Depot,Hospitl", "Did you mean 'Hospital'"),
        ("--risk nan", "risk"),
        ("--risk 0.1 --failure 2", "--failure"),
        ("--risk 0.1 --failure 0.1 --failure-per-km 1", "Give only one"),
        ("--risk 0.1 --scenarios 0", "scenarios"),
        ("--paths 2 --field path=1", "Did you mean 'paths'"),
        ("--paths 2 --method best", "unknown edge-connected method"),
        ("--paths 2 --option solver", "KEY=VALUE"),
        ("--paths 2 --option solver=cplex", "solver"),
        ("--paths 2 --time-limit -1", "--time-limit"),
        ("--paths 2 -o design.docx", ".graphml"),
        ("--paths 2 -o five-links.csv", "overwrite an input"),
        ("--paths 2 -o five-links.csv/design.csv", "not a folder"),
        ("five-links.csv --paths 2 -o design.csv", "{name}"),
        ("missing.csv --paths 2", "missing.csv"),
    ],
)
def test_bad_input_gets_one_message_before_any_solving(cli, tmp_path, monkeypatch, flags, message):
    monkeypatch.chdir(tmp_path)
    shutil.copy(FIVE, tmp_path)
    code, out, err = cli("solve", FIVE.name, *flags.split())
    assert (code, out, err.count("\n")) == (2, "", 1)
    assert message in err


def test_costs_are_not_made_up_beside_a_column_that_may_hold_them(cli, tmp_path):
    (tmp_path / "links.csv").write_text("from,to,cots\na,b,5\n")
    code, _, err = cli("solve", tmp_path / "links.csv", "--paths", 1)
    assert code == 2
    assert "--cost-column" in err


def test_odd_names_stay_text_in_every_output(cli, tmp_path):
    names = ["<script>", "=1+1", "a_b%", "$x^$", "[bold]", "#1", "Washington, DC", "\x1b[2J"]
    links = [{"id": name, "from": name, "to": "hub", "cost": 1} for name in names[:-1]]
    (tmp_path / "odd.json").write_text(json.dumps({"format": 1, "links": links}))
    question = (tmp_path / "odd.json", "--paths", 1, "--terminals", ",".join(names[:-1]))
    outputs = {suffix: tmp_path / "new" / f"odd.{suffix}" for suffix in ("csv", "json", "graphml", "svg")}
    finished = cli("solve", *question, *(f"--output={tmp_path}/new/{{name}}.{suffix}" for suffix in outputs))
    assert all(name in finished.out for name in names[:-1])
    assert "'=1+1" in [row["from"] for row in csv.DictReader(outputs["csv"].read_text().splitlines())]
    assert set(nx.read_graphml(outputs["graphml"])) == {*names[:-1], "hub"}
    assert not [tag for tag in ElementTree.parse(outputs["svg"]).iter() if tag.tag.endswith("script")]
    for suffix in ("csv", "json", "graphml"):
        assert answer(cli("check", question[0], outputs[suffix], *question[1:], "--json"))["links"] == names[:-1]

    (tmp_path / "escape.csv").write_text(f"from,to\n{names[-1]},hub\n")
    assert "\x1b" not in cli("solve", tmp_path / "escape.csv", "--paths", 1).out


def test_a_saved_instance_gives_the_same_answer(cli, tmp_path):
    flags = "--risk", 0.1, "--scenarios", 50, "--field", "fresh_samples=0", "--save-instance", tmp_path / "saved.json"
    first = answer(
        cli("solve", EXAMPLES / "rhine-links.csv", "--nodes", EXAMPLES / "rhine-nodes.csv", *flags, "--json")
    )
    second = answer(cli("solve", tmp_path / "saved.json", "--json"))
    assert (first["links"], first["details"]["reliability"]) == (second["links"], second["details"]["reliability"])


@pytest.mark.parametrize("presses", [1, 2])
def test_ctrl_c_keeps_the_best_design_and_skips_later_files(cli, own_method, tmp_path, presses):
    method = own_method(*["signal.raise_signal(signal.SIGINT)"] * presses, "assert search.expired")
    files = FIVE, EXAMPLES / "rhine-links.csv"
    finished = cli("solve", *files, "--paths", 1, *method, "-o", tmp_path / "{name}.csv", "--json")
    found = json.loads(finished.out)
    assert (finished.code, found["status"], found["objective"], found["bound"]) == (130, "feasible", 13, 4)
    assert [path.name for path in tmp_path.glob("*.csv")] == [FIVE.name]


def test_a_crash_keeps_the_design_and_a_print_stays_out_of_the_json(cli, own_method):
    finished = cli("solve", FIVE, "--paths", 1, *own_method("print('noise')", "1 / 0"), "--json")
    found = json.loads(finished.out)
    assert (finished.code, found["status"], found["objective"]) == (1, "error", 13)
    assert "ZeroDivisionError" in found["message"]


def test_progress_shows_incumbent_bound_and_gap_unless_quiet(cli, own_method, monkeypatch):
    monkeypatch.setattr(progress, "_LOG_SECONDS", 0)
    assert "incumbent 13  bound 4  gap 69.23%" in cli("solve", FIVE, "--paths", 1, *own_method(), "--json").err
    assert not cli("solve", FIVE, "--paths", 1, *own_method(), "--json", "--quiet").err


def test_every_reading_option_is_a_flag():
    assert {name for flags in PANELS.values() for name in flags} == set(ReadOptions.model_fields)


def test_solving_loads_no_heavy_library():
    report = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from relinet.cli.app import main; main()"
    )
    command = [sys.executable, "-c", report, "solve", FIVE, "--paths", "1"]
    loaded = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "optimal" in loaded
    assert not {"snakemake", "dask", "pandas", "pyarrow", "matplotlib", "openpyxl"} & set(loaded)


@pytest.mark.parametrize("page", ["commands.md", "planning.md"])
def test_the_manuals_examples_run(cli, tmp_path, monkeypatch, page):
    shutil.copytree(EXAMPLES, tmp_path / "instances" / "examples")
    monkeypatch.chdir(tmp_path)
    lines = (EXAMPLES.parents[1] / "docs" / page).read_text(encoding="utf-8").replace("\\\n", "").splitlines()
    codes = [cli(*shlex.split(line)[1:]).code for line in lines if line.startswith("relinet ")]
    assert set(codes) == {0}


def test_a_field_that_is_no_number_is_refused(cli):
    finished = cli("solve", "topohub:sndlib/geant", "--failure", "0.01", "--field", "risk=1%", "--seed", "1")
    assert (finished.code, "risk" in finished.err) == (2, True)
