from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from matplotlib.quiver import Quiver

from relinet import read_network
from relinet.analysis.plots import fonts
from relinet.analysis.plots.drawing import NOT_TO_SCALE, design_figure, draw_design, node_map_figure
from relinet.analysis.plots.layout import place_nodes, spread_out, uncrowded
from relinet.analysis.plots.style import svg_text
from relinet.errors import InputError
from relinet.network import Link, Network
from tests.analysis.made_up import AWKWARD


def network(pairs, **more):
    return Network([Link(f"e{at}", str(tail), str(head)) for at, (tail, head) in enumerate(pairs)], **more)


@pytest.mark.parametrize(("suffix", "start"), [(".png", b"\x89PNG"), (".SVG", b"<?xml"), (".pdf", b"%PDF")])
def test_each_format_is_written_with_names_as_text(tmp_path, suffix, start):
    path = tmp_path / f"design{suffix}"
    chain = network(pairwise(AWKWARD), directed=True)
    draw_design(chain, ["e0"], path, terminals=AWKWARD[:2], title=" ".join(AWKWARD))
    assert path.read_bytes().startswith(start)
    assert b"<script" not in path.read_bytes()


@pytest.mark.parametrize(
    "odd",
    [
        network([]),
        network([], nodes=["a", "b", "c"], directed=True),
        network(["aa"], directed=True),
        network(["ab", "bc"], positions=dict.fromkeys("abc", (1.0, 1.0))),
        network(["ab", "bc"], positions={"a": (0, 0), "b": (0, 0), "c": (0, 5)}, directed=True),
    ],
)
def test_degenerate_networks_are_drawn(tmp_path, odd):
    draw_design(odd, [link.id for link in odd.links], tmp_path / "design.svg")
    assert np.isfinite(place_nodes(odd)).all()
    assert (tmp_path / "design.svg").stat().st_size


def test_parallel_links_are_apart_and_arrows_point_to_the_head(tmp_path, figures):
    bundle = network(["st", "st", "ts"], directed=True, positions={"s": (0, 0), "t": (4, 0)})
    draw_design(bundle, ["e0", "e1", "e2"], tmp_path / "design.png")
    (arrows,) = figures[0].findobj(Quiver)
    assert np.sign(arrows.U).tolist() == [1, 1, -1]
    assert np.diff(np.sort(arrows.Y)).min() > 0.05


def test_known_positions_are_kept_and_the_others_placed_nearby():
    known = {"a": (10, 10), "b": (30, 10), "c": (30, 20)}
    a, b, c, d = place_nodes(network(["ab", "bc", "bd"], positions=known))
    assert np.linalg.norm(b - a) == pytest.approx(2 * np.linalg.norm(c - b))
    assert 0 < np.linalg.norm(d - b) < 0.1


def test_names_in_a_cluster_give_way_to_the_terminal_and_do_not_overlap(tmp_path, figures):
    cluster = {f"node {at}": (at / 100, 0.0) for at in range(12)}
    crowded = network(pairwise([*cluster, "far"]), positions={**cluster, "far": (100.0, 50.0)})
    draw_design(crowded, [], tmp_path / "design.png", terminals=["node 11"])
    figures[0].draw_without_rendering()
    boxes = {text.get_text(): text.get_window_extent() for text in figures[0].axes[0].texts}
    assert {"node 11", "far"} <= set(boxes)
    assert not any(one.overlaps(other) for one, other in combinations(boxes.values(), 2))


def key(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def test_every_node_of_geant_is_named_clear_of_the_other_names_and_of_the_nodes():
    geant = read_network("topohub:sndlib/geant").network
    figure = design_figure(geant, [link.id for link in geant.links])
    figure.draw_without_rendering()
    (axes,) = figure.axes
    boxes = {text.get_text(): text.get_window_extent() for text in axes.texts}
    nodes = axes.transData.transform(axes.collections[2].get_offsets())
    assert set(boxes) == set(geant.nodes)
    assert not any(one.overlaps(other) for one, other in combinations(boxes.values(), 2))
    assert not any(box.count_contains(nodes) for box in boxes.values())
    assert min(np.linalg.norm(one - other) for one, other in combinations(nodes, 2)) > 0.25 * figure.dpi
    assert figure.legends[0].get_title().get_text() == NOT_TO_SCALE


def test_nodes_that_have_room_stay_to_scale():
    points = np.array([[0.0, 0], [1, 0], [0.9, 0.1]])
    assert uncrowded(points) is points


def test_additions_stand_out_from_the_links_that_exist():
    figure = design_figure(network(["ab", "bc", "ca", "cd"], existing=["e0", "e1"]), ["e2"])
    unbuilt, existing, added = figure.axes[0].collections[:3]
    assert key(figure) == ["not built", "existing", "added"]
    assert [len(lines.get_segments()) for lines in (unbuilt, existing, added)] == [1, 2, 1]
    assert added.get_linewidth()[0] > 2 * existing.get_linewidth()[0]


def test_demands_and_the_source_are_marked():
    line = network(["ab", "bc"], directed=True, positions={"a": (0, 0), "b": (1, 0), "c": (2, 0)})
    assert key(design_figure(line, ["e0", "e1"], terminals="ac")) == ["built", "source", "terminal"]
    figure = design_figure(line, ["e0", "e1"], demands=[("a", "c")])
    (demand,) = figure.axes[0].collections[-2].get_segments()
    assert key(figure) == ["built", "terminal", "demand"]
    assert demand[[0, -1]] == pytest.approx(np.array([[0, 0], [1, 0]]))


def test_a_map_of_values_is_logarithmic_and_keeps_zero_apart():
    figure = node_map_figure(network(["ab", "bc", "cd", "de"]), {"a": 0, "b": 1, "c": 10, "d": 100}, label="Minutes")
    (marks,) = (marks for marks in figure.axes[0].collections if marks.colorbar)
    assert marks.norm(marks.get_array()).tolist() == pytest.approx([0, 0.5, 1])
    assert (key(figure), figure.axes[1].get_ylabel()) == (["no value", "0"], "Minutes")
    assert {"a (0)", "d (100)", "e"} <= {text.get_text() for text in figure.axes[0].texts}


@pytest.mark.parametrize("values", [{}, {"a": 0.0}, {"a": 5.0, "b": 5.0}])
def test_a_map_without_a_range_of_values_is_drawn(values):
    assert svg_text(node_map_figure(network(["ab"]), values, label="Minutes")).startswith("<svg")


def test_a_name_that_no_font_has_gets_a_warning_or_the_viewers_fonts(tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(fonts, "_family_of", lambda character: fonts.FAMILY if character.isascii() else None)
    figure = design_figure(network([("東京", "<script>")]), [])
    assert ">東京</text>" in svg_text(figure)
    assert "<script" not in svg_text(figure)
    assert not caplog.messages
    draw_design(network([("東京", "大阪")]), [], tmp_path / "design.png")
    (warning,) = caplog.messages
    assert "'東京'" in warning


def test_spreading_keeps_the_order_of_the_nodes():
    assert spread_out(np.array([[0.0, 5], [100, 5], [1, 7]])).tolist() == [[0, 0], [1, 0], [0.5, 1]]


def test_a_map_is_not_stretched():
    corner = network(["ab", "bc"], positions={"a": (0, 60), "b": (2, 60), "c": (2, 61)}, geographic=True)
    assert np.ptp(place_nodes(corner), axis=0) == pytest.approx([1, 1], abs=0.02)


@pytest.mark.parametrize("side", [5, 20])
def test_a_grid_without_positions_is_unfolded_the_same_way_each_time(side):
    grid = network(nx.grid_2d_graph(side, side).edges)
    points = place_nodes(grid)
    assert np.array_equal(points, place_nodes(grid))
    assert np.ptp(points, axis=0).min() > 0.8
    assert np.linalg.norm(points[grid.tails] - points[grid.heads], axis=1).max() < 2.5 / side


@pytest.mark.parametrize(
    ("links", "name", "message"),
    [
        ([], "design.jpg", "unknown kind of picture"),
        (["e9"], "design.svg", "unknown link id"),
        ([], "file/d.svg", "place"),
    ],
)
def test_bad_requests_get_a_message(tmp_path, links, name, message):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=message):
        draw_design(network(["ab"]), links, tmp_path / name)
