"""Formats that programs write, networks that are objects, and the public files."""

import gzip

import networkx as nx
import pandas as pd
import pytest

import relinet
from relinet import InputError, Link, read_network
from relinet.formats.libraries import known_digest
from relinet.formats.writers.graphml import to_graphml
from tests.formats.samples import LINKS, TEXTS

RESAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "Windows": lambda text: text.replace(' encoding="UTF-8"', "").replace("\n", "\r\n").encode("cp1252"),
    "old Mac": lambda text: text.replace("\n", "\r"),
    "blank lines": lambda text: "\n" + text.replace("\n", " \n\n"),
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("form", RESAVED)
@pytest.mark.parametrize("name", TEXTS)
def test_every_format_is_recognised_and_survives_resaving(reading, name, form):
    again = reading(RESAVED[form](TEXTS[name]))
    assert again.how["format"] == name
    assert again.draft == reading(TEXTS[name]).draft


def test_a_code_page_is_assumed_aloud_and_can_be_named(reading):
    content = "from,to\nŁódź,a".encode("cp1250")
    assert "--encoding" in reading(content).warnings[0]
    assert reading(content, encoding="cp1250").draft.network.nodes[0] == "Łódź"


def test_a_file_in_two_encodings_is_refused(reading):
    with pytest.raises(InputError, match="line 3"):
        reading("from,to\nKöln,a\n".encode() + "Köln,b".encode("cp1252"))


@pytest.mark.parametrize("name", ["csv", "gml", "graphml", "node-link", "instance", "records", "edge-list"])
def test_the_formats_agree(reading, name):
    assert reading(TEXTS[name]).draft.network.links == LINKS


@pytest.mark.parametrize("name", ["sndlib", "sndlib-xml"])
def test_an_sndlib_link_costs_its_first_module_or_else_its_setup(reading, name):
    network = reading(TEXTS[name]).draft.network
    assert network.links == (Link("L1", "A", "B", 25, capacity=10), Link("L2", "A", "B", 7))
    assert (network.geographic, network.positions["B"]) == (True, (7.1, 50.73))


@pytest.mark.parametrize(
    ("name", "links", "fields"),
    [
        ("rcsp", [("3", "1", 5), ("1", "4", 7), ("4", "3", 11)], {}),
        ("steinlib", [("3", "1", 5), ("1", "2", 7.5)], {"terminals": ["3", "2"]}),
        ("dimacs", [("3", "1", 5), ("1", "2", 7)], {"terminals": ["3", "2"], "demand": 4}),
    ],
)
def test_numbered_formats_keep_their_nodes_in_order(reading, name, links, fields):
    draft = reading(TEXTS[name]).draft
    assert draft.network.directed
    assert list(draft.network.nodes) == sorted(draft.network.nodes)
    assert ([link[1:4] for link in draft.network.links], draft.fields) == (links, fields)


def test_relnet_gives_the_probability_of_working(reading):
    draft = reading("p g\nT 1 2\ne 1 2 0.625\n").draft
    assert (draft.network.links[0].failure, draft.fields) == (0.375, {"terminals": ["1", "2"]})


def test_a_dimacs_graph_that_lists_both_directions_has_each_edge_once(reading):
    assert len(reading("p edge 3 4\ne 1 2\ne 2 1\ne 2 3\ne 3 2").draft.network.links) == 2


def test_repeated_labels_stay_different_nodes(reading):
    text = 'graph [ node [id 1 label "A"] node [id 2 label "A"] node [id 3] edge [source 1 target 2] ]'
    assert reading(text).draft.network.nodes == ("A#1", "A#2", "3")
    assert reading(text, name_column="id").draft.network.nodes == ("1", "2", "3")


def test_written_graphml_is_read_back_whole(reading):
    links = [Link("<script>", "=1+1", 'a "b" & c', 0.1, 1e-9, 3, 4), Link("twin", "=1+1", 'a "b" & c')]
    network = relinet.Network(links, True, ["alone"], {"alone": (7.5, -3)}, True)
    assert reading(to_graphml(network)).draft.network.digest == network.digest


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_what_networkx_writes_is_read_like_the_graph(tmp_path, write):
    graph = nx.MultiDiGraph([(5, 1, {"weight": 2.5}), (5, 1, {"weight": 3.0}), (1, 1, {"weight": 1e-7})])
    graph.add_node(0)
    write(graph, tmp_path / "graph")
    assert read_network(tmp_path / "graph") == read_network(graph)


def test_a_graph_is_posed_with_its_own_nodes_as_terminals():
    instance = relinet.pose(nx.grid_2d_graph(2, 2), "edge-connected", terminals=[(1, 1), (0, 0)], paths=1, cost=3)
    assert [instance.network.nodes[at] for at in instance.terminals] == ["(1, 1)", "(0, 0)"]
    assert instance.network.costs.sum() == 12


def test_a_frame_is_read_like_a_file():
    frame = pd.DataFrame({"Source": [1.0, 2.0], "Target": [2, 3], "cost": [1.234, 5], "availability": [0.95, None]})
    assert read_network(frame).network.links == (Link("e0", "1", "2", 1.234, 0.05), Link("e1", "2", "3", 5))


def test_options_apply_to_a_network_too():
    network = read_network(relinet.Network(LINKS), failure=0.5, directed=True).network
    assert network.directed
    assert network.links == tuple(link._replace(failure=0.5) for link in LINKS)


def test_python_callers_are_warned():
    with pytest.warns(UserWarning, match="--cost-column"):
        read_network(pd.DataFrame({"from": ["a"], "to": ["b"], "c": [3]}))


def test_topohub_gives_kilometres_on_maps_and_plane_distances_elsewhere():
    geant, atlanta = (read_network(f"topohub:sndlib/{name}").network for name in ("geant", "atlanta"))
    assert (geant.geographic, geant.links[0][1:4]) == (True, ("at1.at", "ch1.ch", 804.05))
    assert (atlanta.geographic, atlanta.links[0].cost) == (False, pytest.approx(112.0045))
    with pytest.raises(InputError, match="Use one of: sndlib/geant"):
        read_network("topohub:geant")


COUNTS = {
    "rcsp1": (100, 955),
    "rcsp3": (100, 959),
    "rcsp5": (100, 990),
    "rcsp9": (200, 2040),
    "rcsp13": (200, 2080),
    "rcsp17": (500, 4858),
    "atlanta": (15, 22),
    "di-yuan": (11, 42),
    "ta1": (24, 55),
    "cost266": (37, 57),
    "pioro40": (40, 89),
    "Abilene": (11, 14),
    "Arpanet19728": (29, 32),
    "AttMpls": (25, 57),
    "Interoute": (110, 158),
    "relnet-example": (4, 4),
    "shelby-telecom-arcs": (27, 36),
}


@pytest.mark.filterwarnings("ignore:.*(no column is called|no position)")
@pytest.mark.parametrize("name", COUNTS)
def test_public_files_load_whole(public_data, name):
    paths = list(public_data.glob(f"*/{name}.*"))
    assert paths
    for path in paths:
        network = read_network(path).network
        assert (len(network.nodes), len(network.links)) == COUNTS[name]
        if path.parent.name in ("orlib", "sndlib"):
            assert network.digest == known_digest(path.parent.name, name)
