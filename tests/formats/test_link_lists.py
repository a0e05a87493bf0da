"""Lists of links as spreadsheets and people save them."""

import math
import unicodedata

import pytest

from relinet import InputError
from tests.formats.samples import CSV, LINKS, workbook

BODY = CSV.partition("\n")[2]
SAME_AS_CLEAN = {
    "title": f"Links from Köln to Bonn\nExported,2024\n\n{CSV}",
    "title over spaces": f"Links from Köln to Bonn\n{CSV.replace(',', '   ')}",
    "blank rows and columns": ",,,\n" + "".join(f",{line},,\n,,\n" for line in CSV.splitlines()),
    "comments": f"# a plan\n# {CSV}# the end, at last\n",
    "total": f"{CSV}Total,,14230.5,\n",
    "joined files": CSV.replace("NA,Köln", "from,to,cost,failure\nNA,Köln"),
    "tabs": CSV.replace(",", "\t"),
    "bars and padding": CSV.replace(",", " | "),
    "Excel's hint": "sep=;\n" + CSV.replace(",", ";"),
    "decimal commas": CSV.replace(",", ";").replace(".", ","),
    "quoted commas": 'from,to,cost,failure\nKöln,Bonn,"1250,5","0,05"\nBonn,NA,980,"0,002"\nNA,Köln,12000,"0,125"',
    "thousands": "Von;Nach;Kosten;Ausfall\nKöln;Bonn;1.250,50 €;5 %\nBonn;NA;980 €;0,2 %\nNA;Köln;12.000 €;12,5 %",
    "dollars": 'from,to,cost,failure\nKöln,Bonn,"$1,250.50",5%\nBonn,NA,$980,.2%\nNA,Köln,"$12,000",12.5%',
    "percent heading": "from,to,cost,Failure (%)\nKöln,Bonn,1250.5,5\nBonn,NA,980,0.2\nNA,Köln,12000,12.5",
    "availability": "from,to,cost,Reliability\nKöln,Bonn,1250.5,0.95\nBonn,NA,980,0.998\nNA,Köln,12000,0.875",
    "uptime in percent": "from,to,cost,uptime\nKöln,Bonn,1250.5,95\nBonn,NA,980,99.8\nNA,Köln,12000,87.5",
    "both chances": "from,to,cost,p_up,p_fail\nKöln,Bonn,1250.5,.95,.05\nBonn,NA,980,.998,.002\nNA,Köln,12e3,.875,.125",
    "decomposed letters": CSV.replace("NA,Köln", unicodedata.normalize("NFD", "NA,Köln\xa0")),
}


@pytest.mark.parametrize("form", SAME_AS_CLEAN)
def test_a_saved_list_gives_the_clean_network_without_doubts(reading, form):
    found = reading(SAME_AS_CLEAN[form])
    assert found.draft.network.links == LINKS
    assert not found.warnings


@pytest.mark.parametrize(
    "header",
    [
        "SOURCE,TARGET,WEIGHT,FAILURE",
        "Node A,Node B,Cost (EUR),Probability of failure",
        "node1,node2,link_cost,failureProb",
        "u,v,Price,unavailability",
        "Start Node,End Node,Build cost [k€],P(fail)",
        "src,dst,capex,fail_prob",
    ],
)
def test_usual_synonyms_are_known(reading, header):
    assert reading(f"{header}\n{BODY}").draft.network.links == LINKS


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"here,there,cost,failure\n{BODY}", {"from_column": "HERE", "to_column": "there"}),
        (f"from,to,c,p\n{BODY}", {"cost_column": "c", "failure_column": "p"}),
        (BODY, {"columns": ["from", "to", "cost", "failure"]}),
        (CSV.replace(",", ":"), {"delimiter": ":"}),
        ("from,to,cost,failure\nKöln,Bonn,1250.5,5\nBonn,NA,980,0.2\nNA,Köln,12000,12.5", {"percent": True}),
    ],
)
def test_options_settle_what_the_file_leaves_open(reading, text, options):
    assert reading(text, **options).draft.network.links == LINKS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("from,to,probability\na,b,0.9", "--failure-column, --availability-column"),
        ("from,to,failure (‰)\na,b,0.9", "--failure-column"),
        ("from,to,failures per year\na,b,0.9", "--failure-column"),
        ("from,to,probability of not failing\na,b,0.9", "--availability-column"),
        ("from,to,failure,availability\na,b,0.1,0.8", "line 2.*do not sum to 1"),
        ("from,to,cost,price\na,b,1,2", "--cost-column"),
        ("from,to,cost,cost\na,b,1,2", "--cost-column"),
        ("from;to;cost\na;b;1.234", "line 2.*--decimal"),
        ('from,to,cost\na,b,"1,234"', "line 2.*--decimal"),
        ("from,to,failure\na,b,5", "line 2.*--percent"),
        ("from,to,failure\na,b,5%\nb,c,0.5", "line 3.*--percent"),
        ("a,b,1,0.9\nb,c,1,0.9", "--columns"),
        ("a b 0.9\nb c 0.8", "--columns"),
        ("here,there\na,b\nb,c", "--from-column"),
        ("start,end\nstart,a\na,end", "--columns"),
        ("from,to,cost\na,b,1,5", "line 2: there are 3 columns, but this row has 4"),
        ("from,to,cost,failure\na,b,1,0.1\nb,c,1", "line 3.*Complete the row"),
        ("from,to,cost\na,b,\n", "line 2.*cost is missing"),
        ("from,to,cost\na,,1\n", "line 2.*'to' is blank"),
        ("from,to,cost\na,b,-1\n", "line 2, column 'cost'"),
        ("from,to,cost\na,b,inf\n", "line 2, column 'cost'"),
        ("from,to,cost\na,b,5%\n", "line 2, column 'cost'"),
        ('from,to,note\na,b,"open\nb,c,shut\n', "line 2: a quote is never closed"),
        ("a,b,1\nfrom,to,cost\nb,c,2\n", "line 1.*above the header"),
    ],
)
def test_a_doubtful_list_is_refused_with_the_place_and_the_remedy(reading, text, message):
    with pytest.raises(InputError, match=message):
        reading(text)


@pytest.mark.parametrize(("column", "option"), [("SLA uptime", "failure_column"), ("outage", "availability_column")])
def test_a_column_is_never_taken_for_its_opposite(reading, column, option):
    with pytest.raises(InputError, match="by its name"):
        reading(f"from,to,{column}\na,b,0.9", **{option: column})


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        ("from,to,failure\na,b,0.9", "probability of working"),
        ("from,to,failure rate\na,b,0.1", "not for a rate"),
        ("from,to,km,eur\na,b,3,4", "--cost-column"),
        ("from,to\nBonn,a\nbonn.,a", "two nodes"),
        ("from,to\na,b\nb,a\nb,c\nc,b", "--directed"),
        ("from,to,oneway\na,b,yes", "--directed"),
        ("id,from,to\nx,a,b\nx,b,c", "repeated"),
        ("from,to,cost\na,b,1\n#b,c,2", "line 3 starts with #"),
        ("from,to,cost\na,b,1\n\nFrom the plan of 2024", "line 4 was skipped"),
    ],
)
def test_an_assumption_is_told(reading, text, warning):
    assert warning in " ".join(reading(text).warnings)


@pytest.mark.parametrize(
    ("text", "links"),
    [
        ("from,to\n1.0,2\n2.0,1", [("1", "2", 1), ("2", "1", 1)]),
        ("from,to\n1.0,1.1\n1.10,007", [("1.0", "1.1", 1), ("1.10", "007", 1)]),
        ("from,to\nnull,None\nNone,nan", [("null", "None", 1), ("None", "nan", 1)]),
        ("from,to\n#1,#2\n#2,#3", [("#1", "#2", 1), ("#2", "#3", 1)]),
        ("a b\nb c", [("a", "b", 1), ("b", "c", 1)]),
        ("s,t,5\nt,u,2.5", [("s", "t", 5), ("t", "u", 2.5)]),
        ("a b 1,5\nb c 2,5", [("a", "b", 1.5), ("b", "c", 2.5)]),
        ("% counts\n1 2 3\n2 3 4", [("1", "2", 3), ("2", "3", 4)]),
        ('from to cost\n"New York" b 2', [("New York", "b", 2)]),
        ("from,to,cost\na,b,1\nTotal,a,1", [("a", "b", 1), ("Total", "a", 1)]),
        ("from,to,cost\n1,2,5\n2,4,6\nTotal,6,11", [("1", "2", 5), ("2", "4", 6)]),
    ],
)
def test_names_and_lists_without_a_header_are_read_as_meant(reading, text, links):
    assert [link[1:4] for link in reading(text).draft.network.links] == links


def test_cost_and_failure_follow_from_a_length_in_any_unit(reading):
    [link] = reading("from,to,Length (m)\na,b,2000", cost_per_km=3, failure_per_km=0.1).draft.network.links
    assert (link.cost, link.failure) == pytest.approx((6, 1 - math.exp(-0.2)))


@pytest.mark.parametrize(
    "nodes",
    [
        "city,lat,lon\na,0,0\nb,0,90",
        "Sites\n\nID;Name;Longitude;Latitude\n1;a;0,0;0\n2;b;90;0,0",
        workbook(Places=[["name", "lng", "lat"], ["a", 0, 0], ["b", 90, 0]]),
    ],
    ids=["plain", "named beside ids", "workbook"],
)
def test_a_node_table_gives_great_circle_costs(reading, saved, nodes):
    network = reading("from,to\nb,a", nodes=saved(nodes, "nodes")).draft.network
    assert network.nodes == ("b", "a")
    assert network.geographic
    assert network.links[0].cost == pytest.approx(10007.56)


@pytest.mark.parametrize(
    ("nodes", "message"),
    [
        ("node,x,y\na,0,0", "node 'b' has no position"),
        ("node,lon,lat\na,0,0\nb,10,120", "line 3.*not on the globe"),
        ("node,x,y\na,0,0\nb,1,1\na,2,2", "line 4.*another position"),
        ("node,x,y\np,0,0", "no row names a node"),
    ],
)
def test_a_faulty_node_table_is_refused(reading, saved, nodes, message):
    with pytest.raises(InputError, match=message):
        reading("from,to\na,b", nodes=saved(nodes, "nodes"), cost_per_km=1)


def test_a_workbook_is_read_with_its_percentages_and_its_sheet_of_nodes(reading):
    links = [["Plan"], [], ["From", "To", "Cost", "Failure %"], *(link[1:5] for link in LINKS)]
    nodes = [["node", "x", "y"], ["Bonn", 1, 2]]
    network = reading(workbook("D", Notes=[["hello"]], Plan=links, Sites=nodes)).draft.network
    assert network.links == LINKS
    assert network.positions == {"Bonn": (1, 2)}


def test_one_of_several_sheets_of_links_must_be_chosen(reading):
    book = workbook(Old=[["from", "to"], [1, 2]], New=[["from", "to"], [1.0, 3]])
    with pytest.raises(InputError, match="--sheet"):
        reading(book)
    assert reading(book, sheet="new").draft.network.nodes == ("1", "3")
