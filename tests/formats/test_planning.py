"""Existing links, choices, shared risks, failing nodes and candidates."""

import itertools
import math
import random

import pytest

from relinet import InputError, Link, Network, read_network
from relinet.failures.model import FailureModel
from relinet.formats.geometry import distance
from relinet.formats.reading import ReadOptions, read, read_with_model
from relinet.formats.writers.design_file import WRITERS, design_of
from tests.formats.samples import PLAN, workbook

DUCTS = "from,to,cost,failure,duct\na,b,1,0.1,north\nb,c,1,0.1,north\nc,a,1,0.1,"


def groups(found):
    return {shock["name"]: shock["links"] for shock in found.draft.fields["failure_model"]["shocks"]}


def test_a_planners_table_is_read_whole(reading):
    found = reading(PLAN)
    network = found.draft.network
    assert network.costs.tolist() == [0, 210, 50, 60]
    assert (network.existing, network.choices) == ({"old"}, {"fibre": "BC", "radio": "BC"})
    assert network.repair_hours == {"old": 12, "fibre": 8, "radio": 2, "spur": 12}
    assert found.draft.fields["failure_model"]["shocks"] == [
        {"name": "north", "links": ["old", "fibre"], "probability": 1e-5, "repair_hours": 12},
        {"name": "south", "links": ["fibre", "spur"], "probability": 2e-5, "repair_hours": 12},
    ]
    assert not found.warnings
    assert FailureModel.model_validate(found.draft.fields["failure_model"]).shocks


def test_a_plan_survives_being_read_again_with_options(reading):
    draft = reading(PLAN).draft
    assert read_network(draft, directed=False) == draft
    assert read_network(draft.network, failure=0.5).network == draft.network.with_column("failure", [0.5] * 4)


@pytest.mark.parametrize("ending", WRITERS)
def test_a_design_survives_writing_and_reading(reading, ending):
    design = design_of(reading(PLAN).draft, ["old", "radio", "spur"], {})
    again = reading(WRITERS[ending](design))
    assert again.draft.network == design.network
    assert (again.draft.network.existing, again.draft.network.choices) == ({"old"}, {"radio": "BC"})
    assert not again.warnings


@pytest.mark.parametrize(
    ("header", "cells", "options", "existing", "warning"),
    [
        ("Status", ("Existing", "planned", ""), {}, {"e0"}, None),
        ("link status", ("existing fibre", "non-existing", "In service"), {}, {"e0", "e2"}, None),
        ("status", ("existing", "exisitng", "new"), {}, {"e0"}, "'exisitng' are taken as candidates"),
        ("status", ("existing", "not yet existing", "doesn't exist"), {}, {"e0"}, "are taken as candidates"),
        ("status", ("pre-existing", "no longer exists", "upgrade of existing"), {}, {"e0"}, "are taken as candidates"),
        ("existing", ("yes", "no", "TRUE"), {}, {"e0", "e2"}, None),
        ("status", ("up", "down", "active"), {}, set(), None),
        ("status", ("1", "0", "1"), {}, set(), None),
        ("status", ("in service", "planned", "planned"), {}, set(), "--existing-status 'in service'"),
        ("status", ("up", "down", "Lit"), {"existing_status": ["UP", "lit"]}, {"e0", "e2"}, None),
        ("phase", ("built", "new", "new"), {"status_column": "phase"}, {"e0"}, None),
        ("status", ("existing", "new", "new"), {"ignore_columns": ["status"]}, set(), None),
    ],
)
def test_a_status_counts_only_where_it_speaks_of_existing_links(reading, header, cells, options, existing, warning):
    found = reading("from,to,cost,{}\na,b,1,{}\nb,c,1,{}\nc,a,1,{}".format(header, *cells), **options)
    assert found.draft.network.existing == existing
    assert warning in found.warnings[0] if warning else not found.warnings


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (("A", "A B", "B"), {"A": ["e0", "e1"], "B": ["e1", "e2"]}),
        (("A B", "B C", "C A"), {"A": ["e0", "e2"], "B": ["e0", "e1"], "C": ["e1", "e2"]}),
        (("12 7", "12 7", "-"), {"12": ["e0", "e1"], "7": ["e0", "e1"]}),
        (("Duct 1", "Duct 1", "Duct 2"), {"Duct 1": ["e0", "e1"], "Duct 2": ["e2"]}),
        (("New York; Rome", "New York", "none"), {"New York": ["e0", "e1"], "Rome": ["e0"]}),
        (('"[1, 2]"', "1.0", "[]"), {"1": ["e0", "e1"], "2": ["e0"]}),
    ],
)
def test_a_link_may_be_in_several_groups(reading, cells, expected):
    assert groups(reading("from,to,SRLG\na,b,{}\nb,c,{}\nc,a,{}".format(*cells), shared_risk_failure=0.1)) == expected


def test_numbered_columns_name_the_same_groups(reading):
    found = reading("from,to,duct 1,duct 2\na,b,7,8\nb,c,8,", shared_risk_failure=0.1)
    assert groups(found) == {"7": ["e0"], "8": ["e0", "e1"]}
    assert not found.cost_doubt


def test_a_groups_failures_may_be_times(reading):
    found = reading("from,to,duct,duct MTBF (h),duct MTTR (h)\na,b,x,90,10\nb,c,x,,")
    [shock] = found.draft.fields["failure_model"]["shocks"]
    assert (shock["probability"], shock["repair_hours"]) == pytest.approx((0.1, 10))
    assert found.draft.network.links[0].failure is None


def test_a_group_has_one_probability(reading):
    with pytest.raises(InputError, match=r"line 3.*'x' has several"):
        reading("from,to,duct,duct probability\na,b,x,0.1\nb,c,x,0.2")


def test_groups_without_a_probability_are_left_out_aloud_unless_there_is_a_model(saved):
    plain = read(saved(DUCTS), ReadOptions())
    assert not plain.draft.fields
    assert ["--shared-risk-failure" in warning for warning in plain.warnings] == [True]
    assert not read(saved(DUCTS), ReadOptions(), {"shocks": []}).warnings


@pytest.mark.parametrize("model", [{"nodes": 0.2}, FailureModel(nodes=0.2)])
def test_a_model_keeps_the_tables_parts_that_it_lacks(saved, model):
    nodes = saved("site,MTBF,MTTR\na,9,1", "nodes")
    merged = read_with_model(saved(DUCTS), model, shared_risk_failure=0.1, nodes=nodes).fields["failure_model"]
    assert (merged.keys(), merged["nodes"]) == ({"nodes", "shocks"}, 0.2)


@pytest.mark.parametrize(
    ("nodes", "repair_hours"),
    [
        ("site,availability\na,99.9\nb,", None),
        ("node;lat;lon;Site availability;pf\na;50,730;7,100;0,999;0,95\nb;51,000;7,000;1;0,9", None),
        ("name,nines\na,3", None),
        ("node,x,y,MTBF (h),MTTR (h)\na,0,0,3996,4\nb,1,1,,", {"a": 4}),
    ],
)
def test_the_node_table_says_how_often_nodes_fail(reading, saved, nodes, repair_hours):
    model = reading("from,to,cost\na,b,1", nodes=saved(nodes, "nodes")).draft.fields["failure_model"]
    assert (model["nodes"], model.get("node_repair_hours")) == (pytest.approx({"a": 1e-3}), repair_hours)
    assert FailureModel.model_validate(model).nodes


def test_percent_holds_for_nodes_and_shared_risks_too(reading, saved):
    nodes = saved("node,failure\na,0.5", "nodes")
    draft = reading("from,to,cost,failure,duct,duct failure\na,b,1,0.5,D,0.5", nodes=nodes, percent=True).draft
    model = draft.fields["failure_model"]
    assert draft.network.links[0].failure == model["nodes"]["a"] == model["shocks"][0]["probability"] == 0.005


def test_a_table_of_availabilities_keeps_the_files_own_positions(saved):
    draft = read_network("topohub:sndlib/polska", nodes=saved("site,uptime\nWarsaw,0.99"))
    assert draft.network == read_network("topohub:sndlib/polska").network
    assert draft.fields == {"failure_model": {"nodes": {"Warsaw": 0.01}}}


def test_a_workbooks_sheet_of_sites_needs_no_coordinates(reading):
    book = workbook(Links=[["from", "to"], ["a", "b"]], Sites=[["site", "failure"], ["b", 0.25]])
    assert reading(book).draft.fields == {"failure_model": {"nodes": {"b": 0.25}}}


@pytest.mark.parametrize("geographic", [False, True])
@pytest.mark.parametrize(("nearest", "within"), [(3, None), (None, 0.3), (2, 0.2), (99, None)])
def test_candidates_are_the_near_pairs_that_no_link_joins(geographic, nearest, within):
    rng = random.Random(1)
    places = {str(at): (rng.uniform(-180, 180), rng.uniform(-80, 80)) for at in range(25)}
    within = within and within * (20_000 if geographic else 300)
    network = Network([Link("c0", "0", "1", 5, 0.1)], nodes=list(places), positions=places, geographic=geographic)
    options = ReadOptions(
        candidates_nearest=nearest, candidates_within=within, coordinates=None if geographic else "plane"
    )
    found = read(network, options).draft.network
    apart = {pair: distance(*map(places.get, pair), geographic) for pair in itertools.permutations(places, 2)}
    near = [sorted((pair for pair in apart if pair[0] == node), key=apart.get)[:nearest] for node in places]
    wanted = {frozenset(pair) for pairs in near for pair in pairs if apart[pair] <= (within or math.inf)}
    assert sorted(sorted(link[1:3]) for link in found.links) == sorted(map(sorted, wanted | {frozenset("01")}))
    assert found.existing == {"c0"}


def test_candidates_follow_the_rates_of_the_files_links_and_say_so(reading, saved):
    nodes = saved("node,x,y\na,0,0\nb,30,0\nc,30,40", "nodes")
    links = "from,to,km,cost,failure,MTTR (h)\na,b,60,600,0.06,10\nb,c,80,800,0.08,14"
    found = reading(links, nodes=nodes, candidates_nearest=2)
    *_, new = found.draft.network.links
    assert new == pytest.approx(Link("c0", "a", "c", 1000, 1 - (0.94 * 0.92) ** (100 / 140)))
    assert found.draft.network.repair_hours["c0"] == 12
    assert "2 times the straight line, a cost of 10 per km" in found.warnings[0]
    told = reading(links, nodes=nodes, candidates_nearest=2, cost_per_km=3, cuts_per_km_year=0.876, repair_hours=1)
    assert told.draft.network.links[-1] == pytest.approx(Link("c0", "a", "c", 300, 0.01 / 1.01))


def test_a_table_of_sites_alone_gives_candidates(reading):
    sites = "site,x,y\na,0,0\nb,3,0\nc,3,4"
    network = reading(sites, candidates_within=4, failure=0.1).draft.network
    assert (network.links, network.existing) == ((Link("c0", "a", "b", 3, 0.1), Link("c1", "b", "c", 4, 0.1)), set())
    with pytest.raises(InputError, match="table of nodes"):
        reading(sites)
    with pytest.raises(InputError, match="coordinate is past"):
        reading(sites.replace("3,4", "1e200,4"), candidates_within=4)


def test_candidates_need_positions(reading):
    with pytest.raises(InputError, match="--nodes"):
        reading("from,to,cost\na,b,1", candidates_nearest=2)
