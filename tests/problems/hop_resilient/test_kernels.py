"""The kernels for short paths and their cuts, against lists of all paths and all sets of links."""

import itertools
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from relinet.kernels.graph import build_graph
from relinet.mip.model import cover_row
from relinet.mip.rounding import rounded_row
from relinet.problems.hop_resilient.kernels.light_cut import FOUND, NONE, light_cut
from relinet.problems.hop_resilient.kernels.minimal_cut import minimal_cut
from relinet.problems.hop_resilient.kernels.short_paths import cheapest_short_path
from relinet.problems.hop_resilient.kernels.violated_cuts import Effort, violated_cuts
from relinet.problems.hop_resilient.paper.arcs import arcs_of
from relinet.problems.hop_resilient.paper.cut_model import solve_by_mip
from relinet.problems.hop_resilient.paper.separation_problem import packing_suffices, solve_by_branching
from relinet.problems.hop_resilient.requirements import Candidates, Requirement
from relinet.search import Search

SIZE, LINKS = 7, 13
SUBSETS = np.array(list(itertools.product([0.0, 1.0], repeat=LINKS)))


def random_case(seed):
    """A random stream, a graph, a route, and the short paths as rows of flags."""
    rng = np.random.default_rng(seed)
    tails = np.append(np.arange(SIZE - 1), rng.integers(SIZE - 1, size=LINKS - SIZE + 1))
    heads = np.minimum(tails + np.append(np.ones(SIZE - 1, int), rng.integers(0, 4, LINKS - SIZE + 1)), SIZE - 1)
    directed, hops = seed % 2 == 0, int(rng.integers(3, SIZE))
    reference = nx.MultiDiGraph() if directed else nx.MultiGraph()
    reference.add_edges_from(zip(tails.tolist(), heads.tolist(), range(LINKS), strict=True))
    paths = [[link for *_, link in path] for path in nx.all_simple_edge_paths(reference, 0, SIZE - 1, hops)]
    flags = np.array([np.isin(np.arange(LINKS), path) for path in paths], dtype=float).reshape(-1, LINKS)
    return rng, build_graph(SIZE, tails, heads, directed), (0, SIZE - 1, hops), flags


def is_cut(paths, links):
    return bool(paths[:, links].any(axis=1).all())


def test_a_cut_is_found_exactly_if_one_fits_the_budget():
    for seed in range(80):
        rng, graph, route, paths = random_case(seed)
        weights = rng.choice([0.0, 1, 1, 2, 3, 5, 1000], LINKS)
        lightest = (SUBSETS @ weights)[(SUBSETS @ paths.T).all(axis=1)].min()
        budget, absent = min(lightest, 999.0), np.flatnonzero(weights == 0)
        weights[weights == 1000] = np.inf
        verdict, cut = light_cut(graph, weights, *route, budget, 10**6)
        assert verdict == (FOUND if lightest < 1000 else NONE)
        assert verdict == NONE or (weights[cut].sum() <= budget and is_cut(paths, np.append(cut, absent)))
        assert not lightest or light_cut(graph, weights, *route, budget - 0.5, 10**6)[0] == NONE


@pytest.mark.parametrize("solve", [solve_by_branching, solve_by_mip])
def test_both_separators_find_the_lightest_resilient_cut(solve):
    outcomes = Counter()
    for seed in range(90):
        rng, graph, route, paths = random_case(seed)
        weights = rng.choice([0, 0.3, 0.45, 0.6, 0.9, np.inf, np.inf, np.inf], LINKS, p=[0.02, *[0.14] * 7])
        values = rng.choice([0, 0.1, 0.25, 0.5, 0.8, 1] if seed % 3 else [0.8, 1, 1], LINKS)
        weights[rng.random(LINKS) < (0 if seed % 3 else 0.7)] = np.inf
        if not (paths @ (values == 0) == 0).any():
            continue
        cuts = SUBSETS[(SUBSETS @ paths.T).all(axis=1)]
        cuts = cuts[((cuts @ paths.T == 1) @ paths >= cuts).all(axis=1)]  # The minimal ones.
        lightest = ((cuts * values) @ (1 - SUBSETS[SUBSETS @ np.minimum(weights, 2) <= 1]).T).min()
        arcs = arcs_of(Candidates(graph, np.arange(LINKS), np.ones(LINKS), weights, 1.0), Requirement(*route, True))
        removal, proved = solve(arcs, values[arcs.columns], arcs.weights, Search(None), capped=False)
        assert proved
        assert (removal is None) == (lightest > 0.999)
        assert removal is None or not packing_suffices(arcs, values[arcs.columns], arcs.weights)
        if removal is not None:
            cut, failed = arcs.columns[removal.cut], arcs.columns[removal.failed]
            assert is_cut(paths, np.concatenate([cut, failed, np.flatnonzero(values == 0)]))
            assert weights[failed].sum() <= 1
            assert values[cut].sum() == pytest.approx(lightest)
        outcomes["none" if removal is None else "free" if lightest == 0 else "paid"] += 1
    assert min(outcomes[kind] for kind in ("none", "free", "paid")) >= 5


def test_a_minimal_cut_has_no_link_to_spare():
    for seed in range(40):
        rng, graph, route, paths = random_case(seed)
        cut = minimal_cut(graph, np.zeros(LINKS), rng.permutation(LINKS), *route)
        assert is_cut(paths, cut)
        assert not any(is_cut(paths, cut[cut != link]) for link in cut)


def test_the_cheapest_short_path_is_the_cheapest_of_all():
    for seed in range(40):
        rng, graph, route, paths = random_case(seed)
        prices = rng.choice([0.0, 1, 2, 9], LINKS)
        path = cheapest_short_path(graph, prices, *route)
        if not len(paths):
            assert not len(path)
            continue
        assert np.isin(np.arange(LINKS), path).tolist() in paths.tolist()
        assert prices[path].sum() == pytest.approx((paths @ prices).min())


def test_thin_cuts_are_violated_and_hold_for_every_resilient_design():
    after_failures = 0
    for seed in range(60):
        rng, graph, route, paths = random_case(seed)
        weights, point = rng.choice([0.3, 0.45, 0.6, 0.9, np.inf, np.inf], LINKS), rng.choice([0.5, 1, 1, 1], LINKS)
        resilient = SUBSETS
        for failed in SUBSETS[SUBSETS @ np.minimum(weights, 2) <= 1]:
            resilient = resilient[((1 - resilient * (1 - failed)) @ paths.T == 0).any(axis=1)]
        for cut, left, level in violated_cuts(
            graph, point, weights, 1.0, np.argsort(-point), route, Effort(0.98, 99, 99), 5
        ):
            row = rounded_row(cut, weights, left, level) if level > 1 else cover_row(cut)
            assert row.violation(point) > 0
            assert np.all(resilient[:, row.columns] @ row.coefficients >= row.lower)
            after_failures += left < 1 and len(resilient) > 0
    assert after_failures
