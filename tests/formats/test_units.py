"""Failures, lengths, costs and capacities in the units that planners use."""

import math

import pytest

from relinet import InputError
from relinet.formats.reading import ReadOptions, read

TENTH_A_YEAR = 12 / (87600 + 12)
"""One failure in ten years, and twelve hours to repair it."""


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("MTBF (h),MTTR (h)", "87600,12"),
        ("mtbf,mttr", "87600,12"),
        ("MTTF Hr,MTTR Hr", "87600,12"),
        ("mtbf_years,mttr_minutes", "10,720"),
        ("MTBFHours,repairHours", "87600,12"),
        ("Mean time between failures [days],Mean time to repair [d]", "3650,0.5"),
        ("MTBF,Repair time", "10 years,12h"),
        ("MTBF (1000 h),MTTR", "87.6,12:00"),
        ("MTBF (km-years),MTTR (h)", "500,12"),
        ("failure rate (1/yr),repair time (h)", "0.1,12"),
        ("failures_per_year,repair_hours", "0.1,12"),
        ("λ (f/yr),outage duration (hours)", "0.1,12"),
        ("Ausfallrate (1/a),Reparaturzeit (h)", "0.1,12"),
        ("failure rate (yr⁻¹),repair rate (1/yr)", "0.1,730"),
        ("Annual failure rate,MTTR (h)", "10%,12"),
        ("AFR (%),MTTR (h)", "10,12"),
        ("AFR (%),MTTR (h)", "10%,12"),
        ("failures per 5 years,MTTR (h)", "0.5,12"),
        ("failures per 2.5 years,MTTR (h)", "0.25,12"),
        ("faults per 12 months,MTTR (h)", "0.1,12"),
        ("faults per year 2023,MTTR (h)", "0.1,12"),
        ("cuts per 500 km per year,MTTR (h)", "1,12"),
        ("cuts per 1.000 km-year,MTTR (h)", "2,12"),
        ('"cuts per 1,500km-year",MTTR (h)', "3,12"),
        ("failure rate (x10^-6/h),MTTR (h)", f"{1e6 / 87600},12"),
        ("failure rate (x10⁻⁶/h),MTTR (h)", f"{1e6 / 87600},12"),
        ("failure rate (10-6/h),MTTR (h)", f"{1e6 / 87600},12"),
        ("failures per 106 h,MTTR (h)", f"{1e6 / 87600},12"),
        ("MTBF (x10^3 h),MTTR", "87.6,12:00"),
        ("failures per 10^6 h,MTTR (h)", f"{1e6 / 87600},12"),
        ("FIT,MTTR (h)", f"{1e9 / 87600},12"),
        ("FIT/km,MTTR (h)", f"{1e9 / 87600 / 50},12"),
        ("cuts per km and year,MTTR (h)", "0.002,12"),
        ("cuts/1000 km/yr,MTTR (h)", "2,12"),
        ("failure rate [1/(km·a)],MTTR (h)", "0.002,12"),
        ("faults per 100 mile-years,MTTR (h)", "0.3218688,12"),
    ],
)
def test_times_and_rates_give_the_share_of_time_down(reading, header, cells):
    found = reading(f"from,to,km,{header}\na,b,50,{cells}")
    assert found.draft.network.links[0].failure == pytest.approx(TENTH_A_YEAR, rel=1e-12)
    assert found.draft.network.repair_hours == pytest.approx({"e0": 12})
    assert not found.warnings


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("km", "50", {"cuts_per_km_year": 0.002, "repair_hours": 12}),
        ("km,MTTR (h)", "50,12", {"cuts_per_km_year": 0.002}),
        ("MTBF (years)", "10", {"repair_hours": 12}),
        ("failures per year,MTTR (h)", "0.1,12", {"failure_column": "failures per year"}),
        ("a,b", "0.1,0.5", {"rate_column": "a", "mttr_column": "b", "units": {"a": "1/year", "B": "days"}}),
        ("failure,MTBF (h),MTTR (h)", "0.5,87600,12", {"mtbf_column": "MTBF (h)", "cost": 1}),
    ],
)
def test_options_supply_what_the_table_lacks(reading, header, cells, options):
    found = reading(f"from,to,{header}\nx,y,{cells}", **options)
    assert found.draft.network.links[0].failure == pytest.approx(TENTH_A_YEAR, rel=1e-12)
    assert not found.warnings


@pytest.mark.parametrize(("header", "cells"), [("failure rate,repair time", "0.1,12"), ("MTBF (y),MTTR", "10,12")])
def test_a_unit_that_is_assumed_is_told(reading, header, cells):
    found = reading(f"from,to,{header}\na,b,{cells}")
    assert found.draft.network.links[0].failure == pytest.approx(TENTH_A_YEAR)
    assert "is taken as" in found.warnings[0]
    assert "--units" in found.warnings[0]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("nines", 4),
        ("Availability (nines)", 4),
        ("downtime (min/yr)", 52.56),
        ("Annual outage (h)", 0.876),
        ("downtime (min per 30 days)", 4.32),
    ],
)
def test_nines_and_downtime_are_probabilities(reading, header, cell):
    assert reading(f"from,to,{header}\na,b,{cell}").draft.network.links[0].failure == pytest.approx(1e-4)


@pytest.mark.parametrize("header", ["Rate (Gbit/s)", "line rate", "frequency per hour", "outage cost per year", "year"])
def test_other_rates_are_not_failures(reading, header):
    found = reading(f"from,to,cost,{header},MTTR (h)\na,b,1,10,4")
    assert (found.draft.network.links[0].failure, found.warnings) == (None, [])


def test_a_stated_probability_wins_row_by_row(reading):
    network = reading("from,to,failure,MTBF (h),MTTR (h)\na,b,0.5,9,1\nb,c,,9,1").draft.network
    assert [link.failure for link in network.links] == pytest.approx([0.5, 0.1])


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("failures per year\na,b,0.1", {}, "is a rate.*--repair-hours"),
        ("failures per year\na,b,0.1", {"failure_column": "failures per year"}, "is a rate"),
        ("failure per km\na,b,0.1", {"failure_column": "failure per km"}, "is a rate"),
        ("lambda,MTTR (h)\na,b,1e-6,4", {}, "unit of the column 'lambda'"),
        ("MTBF (h),MTTR (m)\na,b,900,4", {}, "unit of the column 'MTTR"),
        ("MTBF,MTTR\na,b,0,4", {}, "line 2, column 'MTBF'"),
        ("MTBF,MTTR\na,b,9,4\nb,c,9,", {}, "line 3, column 'MTTR'.*missing"),
        ("MTBF,MTTR\na,b,9,4 kg", {}, "no unit of time"),
        ("MTBF,MTTR\na,b,9,-4", {}, "line 2, column 'MTTR'"),
        ("nines\na,b,99.99", {}, "count of nines"),
        ("km\na,b,9", {"cuts_per_km_year": 1}, "--repair-hours"),
        ("MTBF,MTTR\na,b,9,4", {"units": {"MTFB": "h"}}, "Did you mean 'MTBF'"),
        ("MTBF,MTTR\na,b,9,4", {"units": {"MTBF": "eons"}}, "no unit"),
    ],
)
def test_a_rate_or_time_that_gives_no_probability_is_refused(reading, text, options, message):
    with pytest.raises(InputError, match=message):
        reading(f"from,to,{text}", **options)


def test_an_mtbf_alone_is_refused_only_where_the_links_would_never_fail(saved):
    path = saved("from,to,cost,MTBF (h)\na,b,1,900")
    assert "--repair-hours" in read(path, ReadOptions()).warnings[0]
    with pytest.raises(InputError, match="--repair-hours"):
        read(path, ReadOptions(), {"nodes": 0.1})


@pytest.mark.parametrize(
    ("header", "cells", "options"),
    [
        ("km,cost per km", "2,3", {}),
        ("km,Cost (€/km)", "2,3", {}),
        ("km,EUR/km", "2,3", {}),
        ("km,price_per_metre", "2,0.003", {}),
        ("km,weight,cost/100km", "2,1,300", {}),
        ("km,cost per 500 m", "2,1.5", {}),
        ("length (100 m)", "20", {"cost_per_km": 3}),
        ("km,cost_km", "2,3", {}),
        ("km,cost_km", "2,6", {"cost_column": "cost_km"}),
        ("km,rent/km", "2,3", {"cost_column": "rent/km"}),
        ("km,cost,cost per km", "2,6,5", {}),
        ("length", "2000", {"cost_per_km": 3, "length_unit": "m"}),
        ("osmid,length", "7,2000", {"cost_per_km": 3}),
        ("length", "2000 m", {"cost_per_km": 3}),
        ("Length [meter]", "2000", {"cost_per_km": 3}),
        ("km,Distance (km)", "2,2", {"cost_per_km": 3}),
    ],
)
def test_a_cost_per_length_is_multiplied_by_the_length(reading, header, cells, options):
    assert reading(f"from,to,{header}\na,b,{cells}", **options).draft.network.links[0].cost == pytest.approx(6)


def test_bare_lengths_that_no_link_has_in_km_are_doubted(reading):
    assert "--length-unit" in reading("from,to,length\na,b,45000", cost_per_km=1).warnings[0]


def test_a_cost_per_km_without_lengths_is_not_minimised(reading):
    assert "cost per length" in reading("from,to,cost per km\na,b,3").cost_doubt


def test_a_weight_does_not_silently_beat_a_cost(reading):
    assert "'Fibre cost'" in reading("from,to,weight,Fibre cost\na,b,1,5").warnings[0]


def test_bare_lengths_in_metres_are_told_by_the_map(reading, saved):
    nodes = saved("node,lon,lat\na,0,0\nb,0,0.01", "nodes")
    found = reading("from,to,length\na,b,1300", nodes=nodes, failure_per_km=0.1)
    assert found.draft.network.links[0].failure == pytest.approx(1 - math.exp(-0.13))
    assert "taken as metres" in found.warnings[0]


@pytest.mark.parametrize(
    ("nodes", "options", "cost", "warning"),
    [
        ("node,x,y\na,0.1,0.5\nb,0.4,0.9", {}, 0.5, None),
        ("node,x,y\na,7.1,50.5\nb,7.4,50.9", {}, 0.5, "look like degrees"),
        ("node,x,y\na,7.1,50.5\nb,7.4,50.9", {"coordinates": "plane", "cost_per_km": 1}, 0.5, None),
        ("node,x,y\na,500000,0\nb,503000,4000", {"cost_per_km": 1}, 5000, "--length-unit m"),
        ("node,x,y\na,500000,0\nb,503000,4000", {"cost_per_km": 1, "length_unit": "m"}, 5, None),
        ("node,x (m),y (m)\na,500000,0\nb,503000,4000", {"cost_per_km": 1}, 5, None),
    ],
)
def test_plane_distances_are_not_silently_taken_for_km(reading, saved, nodes, options, cost, warning):
    found = reading("from,to\na,b", nodes=saved(nodes, "nodes"), **options)
    assert found.draft.network.links[0].cost == pytest.approx(cost)
    assert warning in found.warnings[0] if warning else not found.warnings


def test_a_missing_length_is_filled_and_the_known_ones_are_kept(reading):
    text = "from,to,Length (m)\na,b,2000\nb,c,"
    with pytest.raises(InputError, match=r"line 3.*--missing-length"):
        reading(text)
    assert [link.cost for link in reading(text, missing_length=7).draft.network.links] == [2, 7]


@pytest.mark.parametrize(
    ("cells", "capacities", "is_doubted"),
    [
        (("0", "5"), [None, 5], False),
        (("10G", "400 Mbps"), [10, 0.4], False),
        (("10 MW", "5 MW"), [10, 5], False),
        (("10G", "5"), [None, None], True),
        (("STM-16", "5"), [None, None], True),
    ],
)
def test_no_capacity_stops_the_reading(reading, cells, capacities, is_doubted):
    found = reading("from,to,capacity\na,b,{}\nb,c,{}".format(*cells))
    assert ([link.capacity for link in found.draft.network.links], bool(found.warnings)) == (capacities, is_doubted)
