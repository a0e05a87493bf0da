"""Links that are listed both ways, arrows, and terminals that are never reached."""

import networkx as nx
import pytest

from relinet import InputError, Link, Network, read_network
from relinet.evaluation.unreached import why_unreached
from relinet.formats.writers.design_file import WRITERS
from relinet.instance import Draft
from tests.formats.samples import YED

ARCS = ["ab", "bc", "cd", "da", "ba", "cb", "dc", "ad"]


def listed(arcs, directed=False):
    return Draft(Network([Link(f"e{at}", *arc) for at, arc in enumerate(arcs)], directed))


@pytest.mark.parametrize("ending", [".csv", ".json", ".graphml"])
@pytest.mark.parametrize("arcs", [ARCS, [*ARCS, "aa"], ARCS[:-1]], ids=["whole", "loop", "missing row"])
@pytest.mark.parametrize("options", [{}, {"directed": False}])
def test_reverse_twins_are_doubted_and_can_be_merged(reading, ending, arcs, options):
    text = WRITERS[ending](listed(arcs))
    assert "--merge-both-ways" in reading(text, **options).warnings[0]
    merged = reading(text, merge_both_ways=True, **options)
    assert ["".join(link[1:3]) for link in merged.draft.network.links if link.tail != link.head] == ARCS[:4]
    assert not merged.warnings


@pytest.mark.parametrize("options", [{"directed": True}, {"merge_both_ways": False}])
def test_twins_that_are_confirmed_are_kept_quietly(reading, options):
    found = reading(WRITERS[".csv"](listed(ARCS)), **options)
    assert (len(found.draft.network.links), found.warnings) == (8, [])


REPETITA = "NODES 60\nlabel x y\n" + "town 0.0 0.0\n" * 60 + "\nEDGES 8\nlabel src dest weight bw delay\n"
TNTP = (
    "<NUMBER OF ZONES> 4\t\n<ORIGINAL HEADER>~\tInit node\tTerm node\tCapacity\tLength\t;\n<END OF METADATA>\t\n\n"
    "~\tinit_node\tterm_node\tcapacity\tlength\t;\n"
)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (REPETITA, "edge {} {} 6 1000 1\n"),
        (TNTP, "\t{}\t{}\t25900.2\t6\t;\n"),
        ("to_node from_node cost prob_failure\n", "{1} {0} 6 0.004\n"),
    ],
    ids=["Repetita", "TNTP", "TeaVaR"],
)
def test_public_lists_of_arcs_merge_into_their_cables(reading, header, row):
    found = reading(header + "".join(row.format(*arc) for arc in ARCS), merge_both_ways=True)
    assert [link[1:4] for link in found.draft.network.links] == [(*arc, 6) for arc in ARCS[:4]]


def test_a_directed_graph_with_twins_is_doubted_too():
    graph = nx.cycle_graph(4).to_directed()
    with pytest.warns(UserWarning, match="fail apart"):
        read_network(graph)
    assert repr(read_network(graph, merge_both_ways=True).network) == "<Network: 4 nodes, 4 edges>"


def test_merging_keeps_parallel_cables_and_the_worse_of_unequal_values(reading):
    rows = "a,b,1,.1,,\na,b,2,.1,,\nb,a,2,.1,existing,\nb,a,1,.1,,\nb,c,5,.1,,\nc,b,4,.2,,x"
    found = reading(f"from,to,cost,failure,status,duct\n{rows}", merge_both_ways=True, shared_risk_failure=0.5)
    network = found.draft.network
    assert network.links == (Link("e0", "a", "b", 1, 0.1), Link("e1", "a", "b", 2, 0.1), Link("e4", "b", "c", 5, 0.2))
    assert (network.existing, found.draft.fields["failure_model"]["shocks"][0]["links"]) == ({"e1"}, ["e4"])
    assert "differ for 1 of the links" in found.warnings[0]


def test_yed_is_read_as_it_is_drawn(reading):
    network = reading(YED, cost_column="label").draft.network
    assert (network.nodes, network.directed) == (("Ash", "Birch", "Cedar"), False)
    assert [link[1:4] for link in network.links] == [("Ash", "Birch", 4), ("Birch", "Cedar", 3)]
    forward = YED.replace('target="none"/>', 'target="standard"/>')
    with pytest.raises(InputError, match="arrows"):
        reading(forward)
    network = reading(forward.replace('source="none"/>', 'source="delta"/>')).draft.network
    assert (network.directed, [link[1:3] for link in network.links]) == (True, [("Ash", "Birch"), ("Cedar", "Birch")])


@pytest.mark.parametrize(("style", "directed"), [("", False), ('targetArrow "standard"', True)])
def test_yeds_gml_is_read_alike(reading, style, directed):
    nodes = 'node [ id 0 label "A" ] node [ id 1 label "B" ] node [ id 2 label "Box" isGroup 1 ]'
    text = f'Creator "yFiles"\ngraph [ directed 1 {nodes} edge [ source 0 target 1 graphics [ width 1 {style} ] ] ]'
    network = reading(text).draft.network
    assert (network.nodes, network.directed) == (("A", "B"), directed)


def test_gephis_type_gives_the_direction(reading):
    text = "Source,Target,Type\na,b,{}\nb,c,{}"
    assert reading(text.format("Directed", "Directed")).draft.network.directed
    assert not reading(text.format("Undirected", "Undirected")).draft.network.directed
    assert not reading(text.format("Directed", "fibre")).draft.network.directed
    with pytest.raises(InputError, match="--undirected"):
        reading(text.format("Directed", "Undirected"))


@pytest.mark.parametrize(
    ("links", "cause"),
    [
        ([Link("1", "a", "b")], ""),
        ([Link("1", "b", "a")], "the links are directed"),
        ([Link("1", "a", "b", failure=1)], "always fails"),
        ([], "no links join them"),
    ],
)
def test_an_unreached_terminal_is_named_with_the_cause(links, cause):
    network = Network(links, True, ["a", "b"])
    said = why_unreached(network, network.find_terminals(None))
    assert said.startswith("'a' does not reach 'b'") and cause in said if cause else not said
