"""Small files of the kinds that planners bring, each through the command that once misread or refused it."""

import json
from pathlib import Path

import pytest

from relinet.formats.geometry import great_circle


@pytest.fixture
def run(cli, monkeypatch):
    monkeypatch.chdir(Path(__file__).parent / "files")
    return lambda command: cli(*command.split(), "--json")


@pytest.mark.parametrize(
    ("arguments", "unreliability"),
    [
        ("both-ways.json --merge-both-ways", 0.00059203),
        ("osmnx-metres.graphml --failure-per-km 0.001 --undirected", 3.171e-6),
        ("xy-links.csv --nodes xy-nodes.csv --failure-per-km 0.001 --coordinates geographic", 0.0869),
        ("yed-no-arrows.graphml --failure 0.01", 1 - 0.999702),
        ("count-line.txt --failure 0.01", 1 - 0.99979609),
        ("mtbf.csv", 0.0031886),
        ("nines.csv", 0.0010999),
        ("available-yes.csv", 1 - 0.9702),
        ("avail-999.csv", 5.99995e-5),
    ],
)
def test_the_unreliability_is_right(run, arguments, unreliability):
    assert json.loads(run(f"reliability {arguments}").out)["unreliability"] == pytest.approx(unreliability, rel=3e-4)


@pytest.mark.parametrize(
    ("arguments", "cost"),
    [
        ("both-ways.json --paths 2 --terminals A,B --merge-both-ways", 4),
        ("both-ways.csv --paths 2 --terminals A,B --undirected --merge-both-ways", 4),
        (
            "zoo-partial.gml --paths 1 --missing-length 0",
            great_circle((8, 50), (7, 50)) + great_circle((8, 50), (20, 60)),
        ),
        ("weight-beats-cost.csv --paths 1", 12),
        ("nested-attr.json --paths 1", 7),
        ("zero-capacity.csv --risk 0.1", 7),
        ("pypsa.csv --paths 1", 1000),
        ("orlib-stein.txt --paths 1", 30),
        ("east-west.xlsx --paths 1", 110),
    ],
)
def test_the_cost_is_right(run, arguments, cost):
    assert json.loads(run(f"solve {arguments}").out)["objective"] == pytest.approx(cost, rel=1e-3)


@pytest.mark.parametrize(
    ("arguments", "nodes", "links"),
    [
        ("count-lines-two.txt --columns from,to,cost", 4, 4),
        ("markdown-nocost.md", 3, 2),
        ("src-dst.json --from-column src --to-column dst", 3, 3),
        ("row-as-header.csv", 3, 3),
        ("lines.geojson", 4, 4),
        ("records.json", 4, 4),
        ("matrix-labelled.csv", 4, 5),
    ],
)
def test_the_counts_are_right(run, arguments, nodes, links):
    found = json.loads(run(f"inspect {arguments}").out)
    assert (found["nodes"], found["links"], found["warnings"]) == (nodes, links, [])


@pytest.mark.parametrize(
    ("command", "code", "said", "unsaid"),
    [
        ("inspect both-ways.json", 0, "--merge-both-ways", "error"),
        ("inspect both-ways.csv --undirected", 0, "--merge-both-ways", "error"),
        ("inspect xy-links.csv --nodes xy-nodes.csv --failure-per-km 0.001", 0, "look like degrees", "error"),
        ("solve zoo-partial.gml --paths 1", 2, "node 'Peer' has no position", "--cost-column"),
        ("solve zoo-speed-partial.gml --paths 1", 2, "node 'Peer' has no position", "LinkSpeed"),
        ("inspect metis.graph", 2, "METIS", "header"),
        ("inspect ring.tgf", 2, "TGF", "header"),
        ("inspect ring.net", 2, "Pajek", "header"),
        ("inspect water.inp", 2, "EPANET", "columns"),
        ("plan study-gbk.yaml", 2, "UTF-8", "--encoding"),
    ],
)
def test_the_cause_is_named(run, command, code, said, unsaid):
    finished = run(command)
    assert (finished.code, said in finished.err, unsaid in finished.err) == (code, True, False)


def test_inspect_shows_each_unit_and_conversion(cli, saved):
    path = saved("from,to,length,cuts per 1000 km-year,MTTR (days),cost/mi,capacity\na,b,4000,2,0.5,3,10G")
    shown = " ".join(cli("inspect", path, "--length-unit", "m").out.split())
    for remark in ("from m to km", "units of 0.001 failures per km and year", "to hours (× 24)", "0.621371", "Gbit/s"):
        assert remark in shown
