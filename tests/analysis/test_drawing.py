from itertools import combinations, pairwise

import networkx as nx
import numpy as np
import pytest
from matplotlib.quiver import Quiver

from relinet.analysis.plots.drawing import draw_design
from relinet.analysis.plots.layout import place_nodes, spread_out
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
