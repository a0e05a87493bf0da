"""The commands that solve nothing."""

import json
from pathlib import Path

import pytest

from relinet.problems.registry import PACKAGES

EXAMPLES = Path(__file__).parents[2] / "instances" / "examples"
TWINS = "id,from,to,cost\np,a,b,1\nq,a,b,2\nr,b,c,4\n"


def test_inspect_counts_and_tells_which_column_is_which(cli):
    arguments = "inspect", EXAMPLES / "rhine-links.csv", "--nodes", EXAMPLES / "rhine-nodes.csv"
    found = json.loads(cli(*arguments, "--json").out)
    assert (found["nodes"], found["links"], found["positions"]) == (8, 14, 8)
    assert found["ranges"]["failure"] == {"least": 0.002, "most": 0.04, "missing": 0}
    assert "failure 1 minus column 'availability' 0.002 to 0.04" in " ".join(cli(*arguments).out.split())


def test_inspect_points_out_loops_twins_parts_and_unread_columns(cli, tmp_path):
    (tmp_path / "links.csv").write_text("from,to,owner\na,b,x\nb,a,x\na,a,x\nc,d,x\n")
    text = cli("inspect", tmp_path / "links.csv").out
    assert all(part in text for part in ("1 parallel", "1 loop", "2 separate parts", "not read: 'owner'"))


@pytest.fixture
def check(cli, tmp_path):
    """Check a design's text against a network with parallel links."""

    def run(design):
        (tmp_path / "links.csv").write_text(TWINS)
        (tmp_path / "design").write_text(design)
        return cli("check", tmp_path / "links.csv", tmp_path / "design", "--paths", 1, "--json")

    return run


@pytest.mark.parametrize(
    "design",
    [
        '{"status": "optimal", "links": ["q", "r"]}',
        '["r", "q"]',
        "q\nr\n",
        "id\nq\nr\n",
        "id,from,to\nq,a,b\nr,c,b\n",
        "Source;Target;Cost\nb;a;2\nb;c;4\n",
    ],
)
def test_check_takes_a_design_by_ids_or_by_ends(check, design):
    finished = check(design)
    found = json.loads(finished.out)
    assert (finished.code, found["feasible"], found["objective"], found["links"]) == (0, True, 6, ["q", "r"])


@pytest.mark.parametrize(
    ("design", "message"),
    [
        ("from,to\na,b\nb,c\n", "builds 1 of the 2 links"),
        ("from,to\na,c\n", "no link from 'a' to 'c'"),
        ("id,from,to\nr,a,b\n", "joins other nodes"),
        ("q\nz\n", "unknown link id 'z'"),
    ],
)
def test_check_refuses_a_design_that_it_cannot_match(check, design, message):
    code, _, err = check(design)
    assert code == 2
    assert message in err


@pytest.mark.parametrize("links", ["b,d", ""])
def test_check_says_why_a_design_is_not_feasible(cli, links):
    code, out, _ = cli("check", EXAMPLES / "bridge.json", "--links", links)
    assert code == 1
    assert "above the risk 0.06" in out


def test_methods_lists_every_problem_with_its_options(cli):
    found = json.loads(cli("methods", "--json").out)
    assert found.keys() == PACKAGES.keys()
    assert all("auto" in problem["methods"] for problem in found.values())
    text = cli("methods", "edge-connected").out
    assert "solver=scip|highs (by default scip)" in text
    assert "link-disjoint paths must lead" in text
