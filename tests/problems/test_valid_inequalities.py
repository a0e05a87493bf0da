"""No inequality that any separator returns cuts off a minimal feasible design of a small instance."""

import copy
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, seed, settings

import relinet
from relinet.mip import resolve_loop
from relinet.mip.formulation import Node
from relinet.mip.highs import Program
from relinet.problems.registry import PACKAGES, find_problem
from tests.problems.test_every_method import examples_of, variants

FAMILIES = {
    "chance-constrained": {
        "attachment",
        "benders",
        "bridge",
        "cover",
        "double",
        "outage",
        "partition",
        "probabilistic",
    },
    "edge-connected": {"cut"},
    "hop-resilient": {"cover", "dead-end", "rounded"},
    "max-reliability": {"scenario"},
    "min-cost-reliable": {"cover", "knapsack", "rounded"},
    "survivable-flow": {"capacity", "dead-end", "residual", "rounded"},
}


def designs_to_keep(instance):
    """The minimal feasible designs with their objectives; where more links are better, all feasible ones."""
    links = instance.network.links
    subsets = (frozenset(s) for size in range(len(links) + 1) for s in combinations(range(len(links)), size))
    verdicts = {subset: relinet.check(instance, [links[at].id for at in subset]) for subset in subsets}
    feasible = {subset: verdict.objective for subset, verdict in verdicts.items() if verdict.feasible}
    if find_problem(instance.problem).maximise:
        return dict(sorted(feasible.items(), key=lambda item: -item[1])[:10])
    return {subset: value for subset, value in feasible.items() if not any(subset - {at} in feasible for at in subset)}


def separated(formulation, rng):
    """What the separator returns on the way to the optima of random objectives, of the LP and of the MIP."""
    found = []
    for relax in True, True, False:
        model = copy.copy(formulation.model)
        model.costs = rng.random(len(model.costs)) * (model.costs > 0)
        program = Program(model, relax=relax)
        for round_ in range(6):
            if (point := program.solve().point) is None:
                break
            integral = model.is_integral(point)
            point = model.rounded(point) if integral else point
            rows = list(formulation.separate(point, Node(integral, 0, 1, round_, 0.0, program.reduced_costs)))
            if not rows:
                break
            program.add_rows(rows)
            found += rows
    return found


def assert_keeps(instance, designs, formulation, rows):
    links = np.arange(len(instance.network.links)) if formulation.links is None else formulation.links
    program = Program(formulation.model)
    program.add_rows(rows)
    for design, objective in designs.items():
        # Each component of a hop-resilient instance has a model of its own. Elsewhere other links were ruled out.
        if instance.problem == "hop-resilient" or design <= set(links.tolist()):
            built = np.isin(links, list(design))
            program.set_bounds(np.arange(len(links)), built, built)
            solution = program.solve()
            assert solution.status == "optimal", sorted(design)
            assert not formulation.model.maximise or solution.objective >= objective - 1e-6, sorted(design)


@pytest.mark.parametrize("problem", PACKAGES)
def test_no_separator_cuts_off_a_minimal_design(problem, monkeypatch):
    families, formulations, rng = Counter(), [], np.random.default_rng(0)

    def keep(formulation, *_):
        formulations.append(formulation)
        return relinet.Outcome.COMPLETE

    monkeypatch.setattr(resolve_loop, "_solve_stage", keep)

    @settings(max_examples=60)
    @given(examples_of(problem).documents())
    def probe(document):
        if problem == "min-cost-reliable":
            document["risk"] *= 0.9863  # Tight cutsets are cases whose models hold only some of the designs.
        instance = relinet.load(document)
        designs = designs_to_keep(instance)
        for method, options in variants(problem):
            if options.get("solver") == "highs" or (problem, options) == ("survivable-flow", {}):
                formulations.clear()
                relinet.solve(instance, method, options=options)
                for formulation in formulations:
                    rows = separated(formulation, rng) if formulation.separate else []
                    families.update(row.family for row in rows)
                    assert_keeps(instance, designs, formulation, rows)

    # Some families are rare on small instances.
    for batch in range(6):
        seed(batch)(probe)()
        if families.keys() >= FAMILIES[problem]:
            break
    assert families.keys() >= FAMILIES[problem]
