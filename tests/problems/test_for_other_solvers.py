"""What is written for other programs is the same instance: the file that stands alone, and the compact model."""

import json
from pathlib import Path

import numpy as np
import pyscipopt
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relinet
from relinet.formats.instance_file import from_document
from relinet.mip.export import write_model
from relinet.problems.compact import compact_model
from relinet.problems.standalone import standalone_document
from tests.problems.strategies import seeded
from tests.problems.test_every_method import examples_of, exhaustive_optimum

CASES = Path(__file__).parents[1] / "cases"
COMPACT = ["chance-constrained", "edge-connected", "hop-resilient", "max-reliability", "survivable-flow"]
LINKS = [
    {"id": f"{u} {v}", "from": u, "to": v, "cost": 1 + at, "failure": 0.3, "capacity": 2}
    for at, (u, v) in enumerate(["sa", "sb", "at", "bt", "ab"])
]
SHOCK = {"shocks": [{"links": ["s a", "s b"], "probability": 0.4, "if_built": True}]}


def solve_file(path):
    """By SCIP, which did not write it. Returns the optimum and the columns that are one."""
    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    model.optimize()
    if model.getStatus() == "infeasible":
        return None, []
    return model.getObjVal(), [column.name for column in model.getVars() if model.getVal(column) > 0.5]


@pytest.mark.parametrize("problem", COMPACT)
@settings(max_examples=settings().max_examples // 2)
@given(data=st.data(), rng=seeded(lambda rng: rng))
def test_an_exported_model_has_the_optimum_of_exhaustive_search(problem, tmp_path_factory, data, rng):
    document = data.draw(examples_of(problem).documents())
    if problem == "survivable-flow":
        # These examples try a solver's tolerances, which a file cannot guard against.
        document["demand"] = rng.randint(1, 6)
        document["links"] = [link | {"capacity": rng.randint(1, 9)} for link in document["links"]]
    for link in document["links"]:
        link["existing"] = rng.random() > 0.85
    instance = relinet.load(document)
    ids, optimum = [link.id for link in instance.network.links], exhaustive_optimum(instance)
    for suffix in (".mps", ".lp"):
        path = tmp_path_factory.getbasetemp() / f"model{suffix}"
        write_model(compact_model(instance), ids, path, suffix)
        found, built = solve_file(path)
        assert found == (optimum if optimum is None else pytest.approx(optimum, rel=1e-6, abs=1e-6))
        if optimum is not None:
            assert relinet.check(instance, [link for at, link in enumerate(ids) if f"x{at}" in built]).feasible


def test_export_writes_what_the_flags_pose_and_refuses_what_it_cannot(cli, tmp_path):
    assert cli("export", CASES / "chance-st-1.json", "-o", tmp_path / "{name}.lp").code == 0
    assert (
        solve_file(tmp_path / "chance-st-1.lp")[0]
        == json.loads((CASES.parent / "expected.json").read_text())["chance-st-1"]["objective"]
    )
    assert (tmp_path / "chance-st-1.lp").read_text().startswith("\\ x0 builds ")
    for arguments, words in [
        ([CASES / "reliable-st-1.json", "-o", tmp_path / "a.mps"], "no compact model"),
        ([CASES / "hop-1.json", "-o", tmp_path / "a.txt"], ".mps, .lp"),
        (["topohub:sndlib/germany50", "--max-failures", 3, "-o", tmp_path / "a.mps"], "limit of 5,000,000"),
    ]:
        done = cli("export", *arguments)
        assert (done.code, words in done.err) == (2, True), done.err
    assert len(list(tmp_path.iterdir())) == 1


@pytest.mark.parametrize(
    "fields",
    [
        {"problem": "chance-constrained", "risk": 0.5, "scenarios": 70, "seed": 3},
        {"problem": "chance-constrained", "risk": 0.5, "scenarios": 70, "failure_model": {"nodes": 0.1}},
        {"problem": "max-reliability", "budget": 12, "scenarios": 70, "failure_model": SHOCK},
        {"problem": "survivable-flow", "terminals": ["s", "t"], "demand": 2, "scenarios": 70, "remaining": 0.5},
        {"problem": "hop-resilient", "terminals": ["s", "t"], "hops": 2, "backup_hops": 3, "max_failures": 1},
        {"problem": "min-cost-reliable", "risk": 0.4},
    ],
)
def test_a_standalone_file_judges_every_design_as_its_source_does(fields):
    source = {"format": 1, "links": LINKS, **fields}
    document = json.loads(json.dumps(standalone_document(from_document(source))))
    assert document.get("terminals") or document["demands"] == [{"from": "s", "to": "t", "hops": 2, "backup_hops": 3}]
    assert len(scenarios := document.get("scenarios", [])) == fields.get("scenarios", 0)
    assert all({"weight", "failed"} <= scenario.keys() for scenario in scenarios)
    assert any("conditional" in scenario for scenario in scenarios) == (fields.get("failure_model") == SHOCK)
    assert all(scenario.get("remaining") == fields.get("remaining") for scenario in scenarios)
    document.pop("failure_model", None)
    drawn, listed = relinet.load(source), relinet.load(document)
    for flags in np.ndindex(*[2] * len(LINKS)):
        design = drawn.network.ids(np.array(flags))
        assert relinet.check(listed, design) == relinet.check(drawn, design)
