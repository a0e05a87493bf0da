"""``relinet reliability`` and ``relinet frontier``."""

import csv
import json

import pytest


@pytest.fixture
def bridge(tmp_path):
    path = tmp_path / "bridge.csv"
    path.write_text("from,to,cost,failure\ns,a,1,0.1\ns,b,2,0.1\na,b,1,0.1\na,t,2,0.1\nb,t,3,0.1\n")
    return path


def test_reliability_as_json(cli, bridge):
    code, out, _ = cli("reliability", bridge, "--terminals", "s,t", "--json")
    answer = json.loads(out)
    assert (code, answer["exact"], answer["weak_spots"]) == (0, True, None)
    assert (answer["reliability"], answer["unreliability"]) == pytest.approx((0.97848, 0.02152))
    assert answer["seconds"] > 0


def test_flags_give_directions_and_probabilities(cli, bridge):
    out = cli(
        "reliability", bridge, "--terminals", "s,a", "--directed", "--failure", 0.2, "--json", "--weak-spots", 1
    ).out
    answer = json.loads(out)
    assert answer["unreliability"] == pytest.approx(0.2)
    assert answer["weak_spots"]["cuts"] == [{"links": ["e0"], "probability": 0.2}]
    assert answer["weak_spots"]["links"] == [{"link": "e0", "share": pytest.approx(1)}]


def test_the_text_names_the_weak_spots(cli, bridge):
    out = cli("reliability", bridge, "--terminals", "s,t").out
    assert "0.97848" in out
    assert "1.000e-02  e0 (s - a), e1 (s - b)" in out


def test_a_failure_model_file_is_exact_and_a_site_can_be_the_top_cut(cli, bridge, tmp_path):
    (tmp_path / "model.yaml").write_text("nodes: {s: 0.5}\n")
    out = cli("reliability", bridge, "--terminals", "s,t", "--failure-model", tmp_path / "model.yaml").out
    assert "0.48924" in out
    assert "5.000e-01  node s (e0, e1)" in out


def test_plain_sampling_stays_plain(cli, bridge):
    flags = "--failure-model", "nodes: {s: 0.5}", "--method", "monte-carlo", "--samples", 5000, "--json"
    answer = json.loads(cli("reliability", bridge, *flags).out)
    assert (answer["exact"], answer["samples"], answer["method"]) == (False, 5000, "monte-carlo")
    assert 0.4 < answer["interval"][0] < answer["reliability"] < answer["interval"][1] < 0.55
    assert answer["unreliability_interval"] == pytest.approx([1 - end for end in reversed(answer["interval"])])


def test_the_text_says_that_only_existing_links_count(cli, tmp_path):
    path = tmp_path / "plan.csv"
    path.write_text("id,from,to,MTBF (h),MTTR (h),status\na,s,t,990,10,existing\nb,s,t,990,10,candidate\n")
    out = cli("reliability", path).out
    assert "the 1 existing, without the 1 candidates" in out
    assert "2.00 nines, down 3.65 days a year" in out
    assert "8.76 a year, of 10 hours on average" in out
    for flags in ["--add", "b"], ["--all-links"]:
        assert json.loads(cli("reliability", path, *flags, "--json").out)["nines"] == pytest.approx(4)


@pytest.mark.parametrize("command", ["reliability", "frontier"])
def test_a_missing_probability_is_bad_input(cli, tmp_path, command):
    (tmp_path / "bare.csv").write_text("from,to,cost\ns,t,1\n")
    code, out, err = cli(command, tmp_path / "bare.csv")
    assert (code, out) == (2, "")
    assert "bare.csv" in err
    assert "--failure" in err


def test_the_frontier_is_printed_tabled_and_plotted(cli, bridge, tmp_path):
    table, plot = tmp_path / "front.csv", tmp_path / "front.png"
    code, out, _ = cli("frontier", bridge, "--terminals", "s,t", "--most-risk", 0.2, "-o", table, "-o", plot, "--json")
    points = json.loads(out)["points"]
    assert (code, [point["cost"] for point in points]) == (0, [3, 6, 8, 9])
    rows = list(csv.DictReader(table.read_text().splitlines()))
    assert [float(row["Unreliability"]) for row in rows] == [point["unreliability"] for point in points]
    assert plot.read_bytes().startswith(b"\x89PNG")
    assert "2.152000e-02" in cli("frontier", bridge, "--terminals", "s,t").out


def test_the_frontier_does_not_overwrite_its_input(cli, bridge):
    code, _, err = cli("frontier", bridge, "-o", bridge)
    assert code == 2
    assert "overwrite" in err
