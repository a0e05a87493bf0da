import pytest

import relinet
from relinet.errors import InputError
from relinet.generators.anisi import Parameters, generate
from relinet.validation import validate


def test_networks_follow_the_papers_description():
    draft = generate(Parameters(nodes=20, scenarios=5))
    links, scenarios = draft.network.links, draft.fields["scenarios"]
    assert len({(link.tail, link.head) for link in links}) == len(links) == 190
    assert {number for link in links for number in (link.cost, link.capacity, link.failure_cost)} <= set(range(1, 101))
    assert draft.fields["terminals"] == ["1", "20"]
    assert [scenario["remaining"] for scenario in scenarios] == [0.2, 0.5, 0.4, 0.8, 0.2]
    assert {len(scenario["failed"]) for scenario in scenarios} == {48}
    assert 0.8 <= draft.fields["demand"] / draft.facts["least_cut"] <= 0.9


def test_the_least_cut_is_the_largest_demand_that_can_be_met():
    draft = generate(Parameters(nodes=10, seed=3))
    everything, most = [link.id for link in draft.network.links], draft.facts["least_cut"]
    assert relinet.check(relinet.pose(draft, demand=most), everything).feasible
    verdict = relinet.check(relinet.pose(draft, demand=most + 0.01), everything)
    assert verdict.reason.startswith(f"scenarios[{draft.facts['weakest_scenario']}]")


def test_the_seed_alone_selects_the_instance():
    first, again, other = (generate(Parameters(nodes=8, seed=seed)) for seed in (1, 1, 2))
    assert first == again
    assert first.network != other.network


def test_impossible_settings_are_explained():
    with pytest.raises(InputError, match="let fewer arcs fail"):
        generate(Parameters(nodes=3, scenarios=1, failing=1, losses=[1]))
    with pytest.raises(InputError, match="least_load is above most_load"):
        validate(Parameters, {"nodes": 5, "least_load": 0.95})
