import math

import pytest

from relinet import InputError, Link, Network
from relinet.generators.barrera import Settings, prepare
from relinet.instance import Draft

TRIANGLE = Draft(Network([Link("a", "u", "v", 1), Link("b", "v", "w", 2), Link("c", "u", "w", 6)]))


def test_rates_follow_the_costs_and_the_budget_the_spanning_tree():
    draft = prepare(TRIANGLE, Settings(mean_rate=0.3, budget_ratio=2))
    assert draft.network.failures == pytest.approx([1 - math.exp(-rate) for rate in (0.1, 0.2, 0.6)])
    assert draft.fields == {"budget": 6, "terminals": None}


def test_terminals_lie_far_apart():
    assert prepare(TRIANGLE, Settings(terminal_count=2, budget_ratio=1)).fields == {
        "budget": 3,
        "terminals": ["u", "w"],
    }


def test_a_network_in_pieces_is_refused():
    with pytest.raises(InputError, match="does not reach every other"):
        prepare(Draft(Network(TRIANGLE.network.links, nodes=["u", "alone"])), Settings())
