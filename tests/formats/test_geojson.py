"""GeoJSON, read and written."""

import json

import pytest

from relinet import InputError, read_network
from relinet.formats.geometry import great_circle
from relinet.formats.writers.design_file import design_of
from relinet.formats.writers.geojson import to_geojson
from tests.formats.samples import GEOJSON

DEGREE_KM = great_circle((0, 0), (1, 0))


def collection(*features, **members):
    kinds = {False: "Point", True: "LineString"}
    listed = [
        {
            "type": "Feature",
            "properties": cells,
            "geometry": {"type": kinds[isinstance(at[0], list)], "coordinates": at},
        }
        for cells, at in features
    ]
    return json.dumps({"type": "FeatureCollection", "features": listed, **members})


def test_lines_meet_at_their_ends_and_are_named_by_near_points(reading):
    draft = reading(GEOJSON).draft
    assert [link[1:4] for link in draft.network.links] == [("Köln", "8 50", 4), ("8 50", "9 51", 5)]
    assert draft.network.positions == {"Köln": (7, 51), "8 50": (8, 50), "9 51": (9, 51)}
    assert (draft.network.existing, draft.fields) == ({"e1"}, {"failure_model": {"nodes": {"Köln": 0.001}}})


def test_the_length_is_measured_along_the_line_and_the_line_is_written_again(reading):
    route = [[0, 0], [1, 0], [1, 1]]
    draft = reading(collection(({"from": "a", "to": "b"}, route))).draft
    assert draft.network.links[0].cost == pytest.approx(2 * DEGREE_KM)
    assert read_network(draft, cost_per_km=2).network.links[0].cost == pytest.approx(4 * DEGREE_KM)
    *_, line = json.loads(to_geojson(design_of(draft, ["e0"], {})))["features"]
    assert line["geometry"] == {"type": "LineString", "coordinates": route}
    assert (line["properties"]["status"], line["properties"]["length_km"]) == ("added", pytest.approx(2 * DEGREE_KM))


def test_a_line_may_be_drawn_against_its_ends(reading):
    text = collection(({"from": "a", "to": "b"}, [[1, 0], [0, 0]]), ({"from": "b", "to": "c"}, [[1, 0], [2, 0]]))
    assert reading(text).draft.network.positions == {"a": (0, 0), "b": (1, 0), "c": (2, 0)}


def test_points_are_matched_by_the_property_that_the_lines_use(reading):
    points = ({"name": "Ash", "code": 0.0}, [5, 5]), ({"name": "Birch", "code": 1}, [6, 5])
    network = reading(collection(*points, ({"u": 0, "v": 1}, [[5, 5], [6, 5]]))).draft.network
    assert network.positions == {"0": (5, 5), "1": (6, 5)}


@pytest.mark.parametrize("end", [[1, 0], [2.00001, 0]], ids=["in the middle", "a metre off"])
def test_lines_that_touch_without_a_common_end_are_doubted(reading, end):
    assert "not joined" in reading(collection(({}, [[0, 0], [1, 0], [2, 0]]), ({}, [[1, 1], end]))).warnings[0]


def test_projected_coordinates_are_refused_until_named(reading):
    text = collection(
        ({}, [[0, 0], [30, 40]]), crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}
    )
    with pytest.raises(InputError, match="EPSG:4326"):
        reading(text)
    assert reading(text, coordinates="plane", length_unit="m").draft.network.links[0].cost == pytest.approx(0.05)
    assert reading(text.replace("25832", "4326")).draft.network.geographic


def test_a_design_without_links_keeps_its_nodes(reading):
    design = design_of(read_network("topohub:sndlib/polska"), [], {})
    assert reading(to_geojson(design)).draft.network == design.network


@pytest.mark.parametrize("name", ["polska", "atlanta"])
def test_a_written_network_is_read_back_whole(reading, name):
    draft = read_network(f"topohub:sndlib/{name}", directed=True, failure=0.01)
    again = reading(to_geojson(draft))
    assert (again.draft.network.digest, again.warnings) == (draft.network.digest, [])
