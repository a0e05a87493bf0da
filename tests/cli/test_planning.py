"""A planner's questions on the command line."""

import json

import pytest

LINKS = """id,from,to,cost,failure,status,choice
ab,A,B,10,0.001,existing,
bc,B,C,10,0.001,existing,
cd,C,<D>,10,0.001,existing,
ac,A,C,7,0.001,candidate,
fibre,A,<D>,20,0.001,candidate,north
radio,A,<D>,9,0.02,candidate,north
bd,B,<D>,8,0.001,candidate,
"""
DUCT = "{shocks: [{links: [ab, ac], probability: 1.0e-4}]}"


@pytest.fixture
def ask(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "net.csv").write_text(LINKS)

    def run(*flags, command="solve"):
        done = cli(command, "net.csv", "--json", *flags)
        assert done.code == 0, done.err
        return json.loads(done.out)

    return run


@pytest.mark.parametrize("target", [("--risk", "1e-5"), ("--availability", "99.999%"), ("--downtime", "5.256")])
def test_a_target_in_any_unit_poses_the_exact_problem(ask, target):
    answer = ask(*target)
    assert (answer["problem"], answer["objective"], answer["added"]) == ("min-cost-reliable", 15, ["ac", "bd"])
    assert len(answer["links"]) == 5
    (standing,) = answer["requirements"]
    assert standing["before"] == pytest.approx(1 - 0.999**3)
    assert standing["after"] == pytest.approx(answer["details"]["unreliability"])


def test_a_duct_changes_the_answer_and_the_sampled_details_stay(ask):
    answer = ask("--risk", "1e-5", "--failure-model", DUCT, "--seed", "3")
    assert (answer["problem"], answer["added"]) == ("min-cost-reliable", ["fibre"])
    assert answer["details"]["reliability"] == answer["details"]["fresh_low"] == 1 - answer["details"]["unreliability"]


def test_a_target_holds_for_each_site_or_for_listed_pairs(ask, tmp_path):
    assert [each["name"] for each in ask("--risk", "1e-4", "--hub", "B")["requirements"]] == [
        "B to A",
        "B to C",
        "B to <D>",
    ]
    assert ask("--risk", "1e-4", "--hub", "B", "--terminals", "A,C")["added"] == ["ac"]
    (tmp_path / "pairs.csv").write_text("from,to\nB,C\n")
    assert ask("--risk", "1e-4", "--pairs", "pairs.csv", "--pairs", "A,B")["added"] == ["ac"]


def test_a_budget_buys_the_exact_optimum(ask):
    answer = ask("--budget", "14")
    assert (answer["problem"], answer["added"], answer["details"]["cost"]) == ("max-reliability", ["radio"], 9)


def test_the_frontier_starts_from_the_existing_links_and_keeps_to_choices(ask):
    points = ask("--hub", "A", "--failure-model", DUCT, "--least-risk", "1e-9", command="frontier")["points"]
    assert [point["cost"] for point in points[:3]] == [0, 7, 9]
    assert points[-1]["cost"] == 35
    assert not any({"fibre", "radio"} <= set(point["links"]) for point in points)


def test_the_answer_leads_with_the_additions_and_comes_as_a_page_and_a_map(ask, cli, tmp_path):
    done = cli("solve", "net.csv", "--availability", "99.99%", "--hub", "A", "-o", "plan.html", "-o", "plan.svg")
    assert done.out.startswith("Add 1 link, for 9.")
    page = (tmp_path / "plan.html").read_text(encoding="utf-8")
    assert page.count("<svg") == 2
    assert "Weak spots that remain" in page
    assert "A to &lt;D&gt;" in page
    assert "<D>" not in page


def test_a_saved_instance_and_a_design_are_read_back(ask, cli):
    answer = ask("--risk", "1e-5", "--hub", "A", "--failure-model", DUCT, "--save-instance", "i.json", "-o", "d.csv")
    again = json.loads(cli("solve", "i.json", "--json", "--start", "d.csv", "--method-seed", "7").out)
    assert again["added"] == answer["added"]
    assert cli("check", "i.json", "d.csv").code == 0
    assert cli("check", "i.json", "--links", "ac").code == 1
    assert json.loads(cli("solve", "i.json", "--json", "--risk", "0.01").out)["added"] == []


def test_a_sample_that_is_too_small_is_announced_and_named_methods_keep_their_problem(cli):
    flags = ["topohub:sndlib/polska", "--failure", "0.001", "--failure-model", "{nodes: 1.0e-7}", "--json"]
    done = cli("solve", *flags, "--risk", "1e-4", "--scenarios", "100")
    assert done.err.count("100 scenarios are too few") == 1
    assert (
        json.loads(cli("solve", *flags, "--risk", "0.1", "--method", "benders").out)["problem"] == "chance-constrained"
    )


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--risk", "0.1", "--downtime", "5"], "both set the target"),
        (["--availability", "100%"], "must allow some downtime"),
        (["--availability", "99.9"], "99.999%"),
        (["--hub", "A"], "needs a target"),
        (["--hub", "Z", "--risk", "0.1"], "--hub"),
        (["--pairs", "A", "--risk", "0.1"], "neither two nodes nor a file"),
        (["--hub", "A", "--risk", "0.1", "--problem", "chance-constrained"], "--hub does not apply"),
        (["--paths", "2", "-o", "plan.html"], "the page is for"),
    ],
)
def test_a_faulty_target_is_refused(ask, cli, flags, message):
    done = cli("solve", "net.csv", *flags)
    assert (done.code, message in done.err) == (2, True), done.err
