"""Lines that are no links, matrices, JSON as programs lay it out, and formats that are refused by name."""

import io
import json

import networkx as nx
import openpyxl
import pandas as pd
import pytest
import scipy.io

from relinet import InputError, read_network
from tests.formats.samples import LINKS, workbook

RING = "1 2\n2 3\n3 4\n4 1\n1 3\n"
COSTS = [("1", "2", 4), ("1", "3", 7), ("2", "3", 2.5), ("2", "4", 5), ("3", "4", 3)]


def triples(found):
    return [link[1:4] for link in found.draft.network.links]


@pytest.mark.parametrize(
    "text",
    [
        f"4 5\n{RING}",
        f"5 4\n{RING}",
        f"4\n5\n{RING}",
        f"4\n{RING}",
        f"% a pattern\n4 4 5\n{RING}",
        "4 4 5\n" + RING.replace("\n", " 1\n"),
        "4,5\n" + RING.replace(" ", ",").replace("\n", ",1\n"),
        "| from | to |\n|:--|--:|\n" + "".join(f"| {line.replace(' ', ' | ')} |\n" for line in RING.splitlines()),
        f"from to\n---- ----\n{RING}",
        f"+---+---+\nfrom to\n=======\n{RING}+---+---+",
    ],
)
def test_counts_and_rules_are_no_links(reading, text):
    assert triples(reading(text)) == triples(reading(RING))


def test_a_count_shows_isolated_nodes_and_a_file_that_was_cut_short(reading):
    assert reading("3 1\n1 2 10").draft.network.nodes == ("1", "2", "3")
    with pytest.raises(InputError, match=r"line 1.*--count-line"):
        reading("4 4\n1 2 10\n2 3 10")
    assert "--count-line" in reading(f"4 9\n{RING}").warnings[0]


def test_a_first_line_that_may_be_either_stays_a_link_until_told(reading):
    text = "3 2\n1 2\n1 3"
    assert (len(triples(reading(text))), "--count-line" in reading(text).warnings[0]) == (3, True)
    assert len(triples(reading(text, count_line=True))) == 2
    assert not reading(text, count_line=False).warnings


@pytest.mark.parametrize(
    "header",
    ["router_a,router_b", "PoP A,PoP Z", "bus0,bus1", "fbus,tbus", "from_switch,to_switch", "Init node,Term node"],
)
def test_columns_that_differ_only_by_their_side_are_the_ends(reading, header):
    assert triples(reading(f"{header},km,state\nA,B,40,up\nC,D,70,down")) == [("A", "B", 40), ("C", "D", 70)]


@pytest.mark.parametrize(
    "text", ["here,there,km,state\nA,B,40,up\nB,C,70,down", "here,there\nA,B\nC,D", "A,B,40,link\nC,D,70,link"]
)
def test_a_link_is_never_taken_for_the_header(reading, text):
    with pytest.raises(InputError, match="line 1: no header"):
        reading(text)


def test_nodes_may_be_called_source_and_target(reading):
    assert len(triples(reading("source target 5\nsource a 3\na target 2"))) == 3


def test_merged_cells_hold_for_all_of_their_rows(reading):
    rows = [["Ends", None, "Cost"], ["From", "To"], ["a", "b", 1], [None, "c", 2], ["b", "c", 3], []]
    book = openpyxl.load_workbook(io.BytesIO(workbook(Links=rows)))
    for cells in ("A1:B1", "C1:C2", "A3:A4", "A5:A6", "B5:B6", "C5:C6"):
        book.active.merge_cells(cells)
    book.save(content := io.BytesIO())
    assert triples(reading(content.getvalue())) == [("a", "b", 1), ("a", "c", 2), ("b", "c", 3)]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("0 4 7 0\n4e0 0 2.5 5\n7 2.50 0 3\n0 5 3 0", {}),
        ("4\n- 4 7 inf\n4 - 2.5 5\n7 2.5 - 3\ninf 5 3 -", {}),
        ("- 4 7 -\n- - 2.5 5\n- - - 3\n- - - -", {}),
        (",4,7,\n4,,2.5,5\n7,2.5,,3\n,5,3,", {}),
        ("0 4 7 0\n0 2.5 5\n0 3\n0", {}),
        ("4 7 0\n2.5 5\n3", {"format": "matrix"}),
        ("4\n7 2.5\n0 5 3", {"format": "matrix"}),
        ("999 4 7 0\n4 999 2.5 5\n7 2.5 999 3\n0 5 3 999", {"format": "matrix"}),
        ("Costs\n\nfrom/to;1;2;3;4\n1;;4;7;\n2;;;2,5;5\n3;;;;3\n4;;;;", {}),
        ("1 2 3 4\n1 0\n2 4 0\n3 7 2.5 0\n4 x 5 3 0", {}),
        (workbook(M=[[None, "km", 1, 2, 3, 4], [None, 1], [None, 2, 4], [None, 3, 7, 2.5], [None, 4, 0, 5, 3]]), {}),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_a_matrix_is_read_whole_or_as_a_triangle(reading, text, options):
    found = reading(text, **options)
    assert sorted((*sorted(link[:2]), link[2]) for link in triples(found)) == COSTS
    assert (found.draft.network.directed, found.warnings) == (False, [])


def test_a_matrix_that_is_not_symmetric_is_directed_aloud(reading):
    found = reading(",a,b\na,0,1\nb,2,0")
    assert (triples(found), found.draft.network.directed) == ([("a", "b", 1), ("b", "a", 2)], True)
    assert "not symmetric" in found.warnings[0]


def test_a_matrix_may_hold_probabilities(reading):
    text = ",a,b\na,0,0.75\nb,0.75,0"
    assert "--availability-column entry" in reading(text).warnings[0]
    assert reading(text, availability_column="entry").draft.network.links[0][3:5] == (1, 0.25)


def test_a_frame_may_be_a_matrix():
    graph = nx.Graph([("a", "b", {"weight": 2}), ("b", "c", {"weight": 3})])
    assert read_network(nx.to_pandas_adjacency(graph)) == read_network(graph)


@pytest.mark.parametrize("orient", ["records", "columns", "index", "split", "table", "lines"])
def test_every_json_of_pandas_is_read(reading, orient):
    frame = pd.DataFrame([link[1:5] for link in LINKS], columns=["from", "to", "cost", "failure"])
    text = frame.to_json(orient="records", lines=True) if orient == "lines" else frame.to_json(orient=orient)
    assert reading(text).draft.network.links == LINKS


@pytest.mark.parametrize(
    "document",
    [
        nx.cytoscape_data(nx.Graph([("a", "b", {"cost": 7})])),
        {"graph": {"nodes": {"a": {}, "b": {}}, "edges": [{"source": "a", "target": "b", "metadata": {"cost": 7}}]}},
        {"edges": [["a", "b", {"cost": 7}]]},
        {"links": [{"node1": "a", "node2": "b", "cost": 7, "data": {"cost": 1}, "style": {"weight": 2}}]},
        [["a", "b", 7]],
    ],
)
def test_nested_json_is_read(reading, document):
    assert triples(reading(json.dumps(document))) == [("a", "b", 7)]


def test_a_cost_under_another_key_is_offered(reading):
    text = json.dumps({"links": [{"source": "a", "target": "b", "economics": {"cost": 7}}]})
    assert "'economics.cost'" in reading(text).cost_doubt
    assert triples(reading(text, cost_column="economics.cost")) == [("a", "b", 7)]


@pytest.mark.parametrize("graph", [nx.path_graph(3), nx.grid_2d_graph(2, 2), nx.Graph([("a", "b", {"weight": 0.5})])])
def test_the_default_edge_list_of_networkx_is_read(tmp_path, graph):
    nx.write_edgelist(graph, tmp_path / "graph")
    assert read_network(tmp_path / "graph").network.links == read_network(graph).network.links


@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("Pajek", nx.write_pajek),
        ("GEXF", nx.write_gexf),
        ("adjacency list", nx.write_adjlist),
        ("Matrix Market", lambda graph, file: scipy.io.mmwrite(file, nx.to_scipy_sparse_array(graph))),
    ],
)
def test_what_libraries_write_is_refused_by_name(reading, name, write):
    write(nx.path_graph(3), content := io.BytesIO())
    with pytest.raises(InputError, match=name):
        reading(content.getvalue())


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("METIS", "% weights\n3 2 001\n2 5\n1 5 3 7\n2 7\n"),
        ("METIS", "4 2\n2\n1 3\n2\n\n"),
        ("TGF", "1\n2\n#\n1 2 fibre\n"),
        ("MATPOWER", "% a case\nfunction mpc = case2\nmpc.branch = [\n1 2 0.1;\n];"),
        ("EPANET", "; a model\n[TITLE]\n\n[PIPES]\nP1 J1 J2 500"),
        ("DOT", "// a graph\nstrict digraph G {\na -> b\n}"),
        ("KML", '<?xml version="1.0"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"/>'),
        ("TSPLIB", "NAME: three\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\nEOF"),
        ("shapefile", b"\x00\x00\x27\x0a" + bytes(96)),
        ("GeoPackage", b"SQLite format 3\x00"),
    ],
)
def test_other_formats_are_refused_by_name(reading, name, content):
    with pytest.raises(InputError, match=f"{name}.*which is not read"):
        reading(content)
